import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  show,
} from '@syncraft/core/internal';
import { contains, countToTake, type Equality, offsetOf, type Queue } from './queue.js';

/** Slots in a new ring: few, because most queues stay short. Ring sizes are powers of two. */
const INITIAL_SLOTS = 8;
/** Slots below which a ring does not shrink: 2 KB, up to which bursts cause no resizing. */
const KEPT_SLOTS = 256;
/** Slots in the largest ring that a deque holds on to during a run of bursts: 128 KB. */
const BURST_SLOTS = 16_384;
/** Positions wrap around at 2^30, so that V8 stores them unboxed. */
const WRAP = 0x3fff_ffff;

type Ring<T> = (T | undefined)[];

/** A `removeAt`, in a list that iterators follow in order to keep their place. */
interface Removal {
  readonly position: number;
  /** Whether the items before it moved to close the gap, and not those after it. */
  readonly movedFront: boolean;
  next?: Removal;
}

/** How far position `a` is after `b`; negative if it is before. */
function distance(a: number, b: number): number {
  return ((a - b) << 2) >> 2;
}

/**
 * One empty ring of each size that some deque has left, for the next that needs it. Those up to
 * `BURST_SLOTS` come to 256 KB in all; the collector may take the larger ones.
 */
const spares = new Map<number, Ring<unknown> | WeakRef<Ring<unknown>>>();

function createRing<T>(slots: number): Ring<T> {
  const ring = new Array(slots);
  // So that V8 gives every ring one layout from the start, whatever its items will be.
  ring[0] = undefined;
  return ring;
}

function takeRing<T>(slots: number): Ring<T> {
  const spare = spares.get(slots);
  spares.delete(slots);
  return ((Array.isArray(spare) ? spare : spare?.deref()) ?? createRing(slots)) as Ring<T>;
}

/**
 * A double-ended queue in a ring that doubles when full and halves when under a quarter full.
 * Both ends take amortized constant time.
 *
 * A deque that has to grow again after shrinking is taken to work in bursts. It then keeps a ring of
 * up to 16,384 slots until under 64 items remain, and gives it up in one step. A thread keeps up to
 * 256 KB of empty rings for all its deques to reuse.
 */
export class Deque<T> implements Queue<T> {
  #ring: Ring<T> = createRing(INITIAL_SLOTS);
  #mask = INITIAL_SLOTS - 1;
  /** The front item's position. An item keeps its position, and is in that slot modulo the ring. */
  #head = 0;
  /** The position after the back item. With no count to share, `push` and `shift` can overlap. */
  #tail = 0;
  /** The size below which the ring shrinks. */
  #low = 0;
  /** Slots in the ring that it last shrank from, or 0. */
  #shrunkFrom = 0;
  #hasRegrown = false;
  /** The end of the list of removals, which is kept only once there has been an iterator. */
  #lastRemoval: Removal | undefined;

  constructor(items?: Iterable<T>) {
    if (items !== undefined) this.pushMany(items);
  }

  /** Opens parsed `toJSON` output. */
  static fromJSON<T>(json: readonly T[]): Deque<T> {
    return new Deque(checkJSON(json));
  }

  /** The number of items. */
  get size(): number {
    return (this.#tail - this.#head) & WRAP;
  }

  /** Adds an item at the back. */
  push(item: T): void {
    const tail = this.#tail;
    if (((tail - this.#head) & WRAP) > this.#mask) this.#grow();
    this.#ring[tail & this.#mask] = item;
    this.#tail = (tail + 1) & WRAP;
  }

  /** Adds items at the back, in order. If the iterable throws, none is added. */
  pushMany(items: Iterable<T>): void {
    for (const item of [...checkIterable('items', items)]) this.push(item);
  }

  /** Adds an item at the front. */
  unshift(item: T): void {
    if (this.size > this.#mask) this.#grow();
    this.#head = (this.#head - 1) & WRAP;
    this.#ring[this.#head & this.#mask] = item;
  }

  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    const head = this.#head;
    // One test for both rare cases: no item, and a ring that is about to shrink.
    if (((this.#tail - head) & WRAP) <= this.#low) return this.#shiftRarely(ifEmpty);
    const ring = this.#ring;
    const slot = head & this.#mask;
    const item = ring[slot];
    ring[slot] = undefined;
    this.#head = (head + 1) & WRAP;
    return item;
  }

  /** Removes and returns up to `max` items from the front; by default, all. */
  shiftMany(max = Infinity): T[] {
    const items = new Array<T>(countToTake(max, this.size));
    let count = 0;
    try {
      for (; count < items.length; count++) items[count] = this.shift() as T;
    } catch (error) {
      // The stack has overflowed, and the items taken so far must still reach the caller.
      if (count === 0) throw error;
      items.length = count;
    }
    return items;
  }

  /** Removes and returns the back item, or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    if (this.#head === this.#tail) return ifEmpty;
    if (this.size <= this.#low) this.#shrink();
    const item = this.#vacate(this.#tail - 1);
    this.#tail = (this.#tail - 1) & WRAP;
    return item;
  }

  /**
   * Removes and returns the item at an index from the front, or from the back if negative. Out of
   * range, it returns `ifAbsent`. The time is proportional to the distance from the nearer end.
   */
  removeAt(index: number): T | undefined;
  removeAt<E>(index: number, ifAbsent: E): T | E;
  removeAt(index: number, ifAbsent?: unknown): unknown {
    const { size } = this;
    const offset = offsetOf(index, size);
    if (offset < 0) return ifAbsent;
    if (size <= this.#low) this.#shrink();
    const ring = this.#ring;
    const mask = this.#mask;
    const position = this.#head + offset;
    const item = ring[position & mask];
    const movedFront = offset < size >> 1;
    const step = movedFront ? -1 : 1;
    const end = movedFront ? this.#head : this.#head + size - 1;
    for (let gap = position; gap !== end; gap += step) ring[gap & mask] = ring[(gap + step) & mask];
    ring[end & mask] = undefined;
    if (movedFront) this.#head = (end + 1) & WRAP;
    else this.#tail = end & WRAP;
    if (this.#lastRemoval !== undefined) {
      this.#lastRemoval.next = { position, movedFront };
      this.#lastRemoval = this.#lastRemoval.next;
    }
    return item;
  }

  /** The front item, or `ifEmpty`. The back item is `at(-1)`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.size === 0 ? ifEmpty : this.#ring[this.#slot(0)];
  }

  /** The item at an index from the front, or from the back if negative, in constant time. */
  at(index: number): T | undefined {
    const offset = offsetOf(index, this.size);
    return offset < 0 ? undefined : this.#ring[this.#slot(offset)];
  }

  /** Whether an item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** Removes every item. */
  clear(): void {
    this.#ring = createRing(INITIAL_SLOTS);
    this.#mask = INITIAL_SLOTS - 1;
    this.#low = 0;
    this.#head = this.#tail;
  }

  /** A deque with the same items. */
  clone(): Deque<T> {
    return new Deque(this.toArray());
  }

  /** The items, front first. */
  toArray(): T[] {
    const items = new Array<T>(this.size);
    for (let i = 0; i < items.length; i++) items[i] = this.#ring[this.#slot(i)] as T;
    return items;
  }

  /** The items, front first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks from front to back. It keeps its place, and sees pushed items, if the deque changes. */
  *[Symbol.iterator](): IterableIterator<T> {
    this.#lastRemoval ??= { position: 0, movedFront: false };
    let seen = this.#lastRemoval;
    for (let position = this.#head; distance(position, this.#tail) < 0; ) {
      yield this.#ring[position & this.#mask] as T;
      position = (position + 1) & WRAP;
      for (; seen.next !== undefined; seen = seen.next) {
        const isAfter = distance(position, seen.next.position) > 0;
        if (seen.next.movedFront !== isAfter) position += isAfter ? -1 : 1;
      }
      if (distance(position, this.#head) < 0) position = this.#head;
    }
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Deque';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`Deque(${this.size})`, this.toArray(), args);
  }

  #slot(offset: number): number {
    return (this.#head + offset) & this.#mask;
  }

  /** Like every change, it resizes first, so that a stack overflow there takes no item. */
  #shiftRarely(ifEmpty: unknown): unknown {
    if (this.#head === this.#tail) return ifEmpty;
    this.#shrink();
    const item = this.#vacate(this.#head);
    this.#head = (this.#head + 1) & WRAP;
    return item;
  }

  #vacate(position: number): T | undefined {
    const item = this.#ring[position & this.#mask];
    this.#ring[position & this.#mask] = undefined;
    return item;
  }

  #grow(): void {
    const slots = this.#ring.length;
    this.#hasRegrown = this.#shrunkFrom > 0;
    // Going straight back saves the copies in between, if it needs no new memory.
    const canReturn = slots === KEPT_SLOTS && spares.has(this.#shrunkFrom);
    this.#resize(canReturn ? Math.min(this.#shrunkFrom, BURST_SLOTS) : 2 * slots);
  }

  #shrink(): void {
    this.#shrunkFrom = this.#ring.length;
    this.#resize(this.#isInBurst(this.#ring.length) ? KEPT_SLOTS : this.#ring.length >> 1);
  }

  #isInBurst(slots: number): boolean {
    return this.#hasRegrown && slots <= BURST_SLOTS;
  }

  #resize(slots: number): void {
    const old = this.#ring;
    const ring = takeRing<T>(slots);
    const low = slots <= KEPT_SLOTS ? 0 : (this.#isInBurst(slots) ? KEPT_SLOTS : slots) >> 2;
    for (let position = this.#head, end = position + this.size; position < end; position++) {
      const slot = position & (old.length - 1);
      ring[position & (slots - 1)] = old[slot];
      old[slot] = undefined;
    }
    this.#ring = ring;
    this.#mask = ring.length - 1;
    this.#low = low;
    if (old.length >= KEPT_SLOTS) {
      spares.set(old.length, old.length > BURST_SLOTS ? new WeakRef(old) : old);
    }
  }
}
