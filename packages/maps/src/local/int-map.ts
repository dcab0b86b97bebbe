import { CapacityError } from '@syncraft/core';
import { badNumber } from '@syncraft/core/internal';
import { checkJSON, initialPairs } from '../arguments.js';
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

/**
 * A map from safe integers to any values, in no useful order. It probes linearly in one flat table,
 * and closes the gap when a key is deleted, so churn leaves nothing behind.
 */
export class IntMap<V> extends MapBase<number, V> {
  #keys: Int32Array | Float64Array = new Int32Array(MIN_SLOTS).fill(NARROW_FREE);
  #free = NARROW_FREE;
  #values: (V | undefined)[] = new Array(MIN_SLOTS).fill(undefined);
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
    return this.#values[this.#slotOf(key)];
  }

  /** Whether the key is there. */
  has(key: number): boolean {
    return this.#keys[this.#slotOf(key)] !== this.#free;
  }

  /** Stores `value`. Throws `CapacityError` past 23 million entries. */
  set(key: number, value: V): this {
    let slot = this.#slotOf(key);
    if (this.#keys[slot] === this.#free) {
      const slots = this.#keys.length;
      const isFull = this.#size >= slots * MAX_LOAD;
      const free = (key | 0) === key && key !== NARROW_FREE ? this.#free : WIDE_FREE;
      if (isFull || free !== this.#free) {
        this.#resize(isFull ? 2 * slots : slots, free);
        slot = this.#slotOf(key);
      }
      // Adding 0 turns -0 into 0.
      this.#keys[slot] = key + 0;
      this.#size++;
    }
    this.#values[slot] = value;
    return this;
  }

  /** Removes the key, and says whether it was there. */
  delete(key: number): boolean {
    const keys = this.#keys;
    const values = this.#values;
    const mask = keys.length - 1;
    let gap = this.#slotOf(key);
    if (keys[gap] === this.#free) return false;
    for (let slot = (gap + 1) & mask; keys[slot] !== this.#free; slot = (slot + 1) & mask) {
      // A key may move back into the gap unless that would put it before its home.
      if (((slot - this.#homeOf(keys[slot])) & mask) < ((slot - gap) & mask)) continue;
      keys[gap] = keys[slot];
      values[gap] = values[slot];
      gap = slot;
    }
    keys[gap] = this.#free;
    values[gap] = undefined;
    if (--this.#size < keys.length * MIN_LOAD && keys.length > MIN_SLOTS) {
      this.#resize(keys.length / 2, this.#free);
    }
    return true;
  }

  /** Removes every entry, and frees the table. */
  clear(): void {
    this.#allocate(MIN_SLOTS, NARROW_FREE);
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
      if (this.#keys[slot] !== this.#free) yield [key, this.#values[slot] as V];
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
    if (!Number.isSafeInteger(key)) throw badNumber('key', 'a safe integer', key);
    const keys = this.#keys;
    const mask = keys.length - 1;
    const free = this.#free;
    let slot = this.#homeOf(key);
    while (keys[slot] !== key && keys[slot] !== free) slot = (slot + 1) & mask;
    return slot;
  }

  #allocate(slots: number, free: number): void {
    this.#keys = new (free === WIDE_FREE ? Float64Array : Int32Array)(slots).fill(free);
    this.#free = free;
    this.#values = new Array(slots).fill(undefined);
    this.#shift = Math.clz32(slots - 1);
  }

  #resize(slots: number, free: number): void {
    if (slots > MAX_SLOTS) throw new CapacityError(`An IntMap holds at most ${this.#size} entries`);
    const keys = this.#keys;
    const values = this.#values;
    const oldFree = this.#free;
    this.#allocate(slots, free);
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] === oldFree) continue;
      const slot = this.#slotOf(keys[i]);
      this.#keys[slot] = keys[i];
      this.#values[slot] = values[i];
    }
  }
}
