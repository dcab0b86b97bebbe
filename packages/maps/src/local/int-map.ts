import { isInt32 } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import { badNumber, checkJSON } from '@syncraft/core/internal';
import { initialPairs } from '../arguments.js';
import { MapBase } from '../collection.js';

/** Marks a free slot while keys take four bytes. Storing this key, or one that needs eight, widens them. */
const NARROW_FREE = -(2 ** 31);
/** Marks a free slot from then on. */
const WIDE_FREE = 0.5;
const MIN_SLOTS = 8;
/** V8 stores a longer array as a dictionary. */
const MAX_SLOTS = 2 ** 25;
/** The share of slots in use at which the table doubles. A miss then looks at about six. */
const MAX_LOAD = 0.7;
/** The share at which it halves: low enough that a size which wavers does not resize each time. */
const MIN_LOAD = 0.1;
/** 2^32 divided by the golden ratio. */
const GOLDEN = 0x9e3779b1 | 0;

const checkKey = (key: number): number => {
  if (Number.isSafeInteger(key)) return key;
  throw badNumber('key', 'a safe integer', key);
};

function createValues<V>(slots: number): (V | undefined)[] {
  const values = new Array(slots);
  // One store settles V8's layout for the array, as filling it would.
  values[0] = undefined;
  return values;
}

/**
 * A map from safe integers to any values, in no useful order. It probes linearly in one flat table,
 * and closes the gap when a key is deleted, so churn leaves nothing behind.
 */
export class IntMap<V> extends MapBase<number, V> {
  #keys: Int32Array | Float64Array = new Int32Array(MIN_SLOTS).fill(NARROW_FREE);
  #free = NARROW_FREE;
  /**
   * The values, until one is not an int32; from then on they are in `#values`. Filling a large map costs
   * mostly the first touch of its memory, and these take half as much and need no garbage collection.
   */
  #ints: Int32Array | undefined = new Int32Array(MIN_SLOTS);
  #values: (V | undefined)[] = [];
  #shift = Math.clz32(MIN_SLOTS - 1);
  #size = 0;
  /** Differs between maps. Else copying one to another in table order would take quadratic time. */
  readonly #multiplier = (Math.random() * 2 ** 30) | 1;

  constructor(entries?: Iterable<readonly [number, V]> | null) {
    super();
    for (const [key, value] of initialPairs(entries)) this.set(key, value);
  }

  /** Opens parsed `toJSON` output. */
  static fromJSON<V>(json: readonly (readonly [number, V])[]): IntMap<V> {
    return new IntMap(checkJSON(json));
  }

  get [Symbol.toStringTag](): string {
    return 'IntMap';
  }

  /** How many entries there are. */
  get size(): number {
    return this.#size;
  }

  /** The key's value, or `undefined`. */
  get(key: number): V | undefined {
    // Not `#slotOf`: with fewer instructions, more lookups wait for memory at the same time.
    const keys = this.#keys;
    const free = this.#free;
    for (let slot = this.#homeOf(checkKey(key)); ; slot = (slot + 1) & (keys.length - 1)) {
      const found = keys[slot];
      if (found === free) return undefined;
      if (found === key) return this.#valueAt(slot);
    }
  }

  /** Whether the key is there. */
  has(key: number): boolean {
    return this.#keys[this.#slotOf(key)] !== this.#free;
  }

  /** Stores `value`. Throws `CapacityError` past 23 million entries. */
  set(key: number, value: V): this {
    let slot = this.#slotOf(key);
    const isNew = this.#keys[slot] === this.#free;
    if (isNew) {
      const slots = this.#keys.length;
      const isFull = this.#size >= slots * MAX_LOAD;
      const free = (key | 0) === key && key !== NARROW_FREE ? this.#free : WIDE_FREE;
      if (isFull || free !== this.#free) {
        this.#resize(isFull ? 2 * slots : slots, free);
        slot = this.#slotOf(key);
      }
    }
    if (this.#ints !== undefined && !isInt32(value)) this.#widenValues(this.#ints);
    this.#put(slot, value);
    // The key comes after the last call, which could overflow the stack. Adding 0 turns -0 into 0.
    if (isNew) {
      this.#keys[slot] = key + 0;
      this.#size++;
    }
    return this;
  }

  /** Removes the key, and says whether it was there. */
  delete(key: number): boolean {
    const keys = this.#keys;
    const mask = keys.length - 1;
    let gap = this.#slotOf(key);
    if (keys[gap] === this.#free) return false;
    for (let slot = (gap + 1) & mask; keys[slot] !== this.#free; slot = (slot + 1) & mask) {
      // A key may move back into the gap unless that would put it before its home.
      if (((slot - this.#homeOf(keys[slot])) & mask) < ((slot - gap) & mask)) continue;
      this.#put(gap, this.#valueAt(slot));
      keys[gap] = keys[slot];
      gap = slot;
    }
    keys[gap] = this.#free;
    if (this.#ints === undefined) this.#values[gap] = undefined;
    if (--this.#size < keys.length * MIN_LOAD && keys.length > MIN_SLOTS) {
      this.#resize(keys.length / 2, this.#free);
    }
    return true;
  }

  /** Removes every entry, and frees the table. */
  clear(): void {
    this.#allocate(MIN_SLOTS, NARROW_FREE, true);
    this.#size = 0;
  }

  /**
   * Yields the entries that were there when it began and still are, each once. It starts by copying
   * the keys, since a write moves others.
   */
  *entries(): MapIterator<[number, V]> {
    const keys = this.#keys.slice();
    const free = this.#free;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      if (key === free) continue;
      const slot = this.#keys[i] === key ? i : this.#slotOf(key);
      if (this.#keys[slot] !== this.#free) yield [key, this.#valueAt(slot)];
    }
  }

  #homeOf(key: number): number {
    const low = key | 0;
    const word = low === key ? low : low ^ Math.imul((key - low) / 2 ** 32, this.#multiplier);
    const mixed = Math.imul(word, this.#multiplier);
    return Math.imul(mixed ^ (mixed >>> 15), GOLDEN) >>> this.#shift;
  }

  /** The key's slot, or the free one where it belongs. */
  #slotOf(key: number): number {
    const keys = this.#keys;
    const mask = keys.length - 1;
    const free = this.#free;
    let slot = this.#homeOf(checkKey(key));
    while (keys[slot] !== key && keys[slot] !== free) slot = (slot + 1) & mask;
    return slot;
  }

  #valueAt(slot: number): V {
    return (this.#ints === undefined ? this.#values[slot] : this.#ints[slot]) as V;
  }

  #put(slot: number, value: V): void {
    if (this.#ints === undefined) this.#values[slot] = value;
    else this.#ints[slot] = value as number;
  }

  #widenValues(ints: Int32Array): void {
    this.#values = createValues(ints.length);
    this.#ints = undefined;
    for (let i = 0; i < ints.length; i++) this.#values[i] = ints[i] as V;
  }

  #allocate(slots: number, free: number, holdsInts: boolean): void {
    // The typed arrays come first, so that a failure to allocate one changes nothing.
    const keys = new (free === WIDE_FREE ? Float64Array : Int32Array)(slots).fill(free);
    this.#ints = holdsInts ? new Int32Array(slots) : undefined;
    this.#values = holdsInts ? [] : createValues(slots);
    this.#keys = keys;
    this.#free = free;
    this.#shift = Math.clz32(slots - 1);
  }

  #resize(slots: number, free: number): void {
    if (slots > MAX_SLOTS) throw new CapacityError(`An IntMap holds at most ${this.#size} entries`);
    const oldKeys = this.#keys;
    const oldInts = this.#ints;
    const oldValues = this.#values;
    const oldFree = this.#free;
    this.#allocate(slots, free, oldInts !== undefined);
    const keys = this.#keys;
    for (let i = 0; i < oldKeys.length; i++) {
      const key = oldKeys[i];
      if (key === oldFree) continue;
      let slot = this.#homeOf(key);
      while (keys[slot] !== free) slot = (slot + 1) & (slots - 1);
      keys[slot] = key;
      this.#put(slot, (oldInts === undefined ? oldValues[i] : oldInts[i]) as V);
    }
  }
}
