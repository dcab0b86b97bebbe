import { checkIterable, INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { checkJSON, contains, countToTake, type Equality, offsetOf, type Queue } from './queue.js';

/** Slots in a new ring: few, because most queues stay short. Ring sizes are powers of two. */
const INITIAL_SLOTS = 8;
/** Slots that a ring may keep however empty it is. Shrinking it would cost more than its 8 KB. */
const KEPT_SLOTS = 1024;
/** Keeps a running count among the integers that V8 stores unboxed. */
const ORIGIN_MASK = 0x3fff_ffff;

/**
 * A double-ended queue in a ring that doubles when full and halves when under a quarter full.
 * Both ends take amortized constant time.
 */
export class Deque<T> implements Queue<T> {
  #ring: (T | undefined)[] = new Array(INITIAL_SLOTS);
  #head = 0;
  #size = 0;
  /** Items shifted less items unshifted, modulo 2^30: how an iterator keeps its place. */
  #origin = 0;

  constructor(items?: Iterable<T>) {
    if (items !== undefined) this.pushMany(items);
  }

  /** Opens parsed `toJSON` output. */
  static fromJSON<T>(json: readonly T[]): Deque<T> {
    return new Deque(checkJSON(json));
  }

  /** The number of items. */
  get size(): number {
    return this.#size;
  }

  /** Adds an item at the back. */
  push(item: T): void {
    const size = this.#size;
    if (size === this.#ring.length) this.#resize(2 * size);
    const ring = this.#ring;
    ring[(this.#head + size) & (ring.length - 1)] = item;
    this.#size = size + 1;
  }

  /** Adds items at the back, in order. If the iterable throws, none is added. */
  pushMany(items: Iterable<T>): void {
    for (const item of [...checkIterable('items', items)]) this.push(item);
  }

  /** Adds an item at the front. */
  unshift(item: T): void {
    if (this.#size === this.#ring.length) this.#resize(2 * this.#size);
    this.#head = (this.#head - 1) & (this.#ring.length - 1);
    this.#ring[this.#head] = item;
    this.#size++;
    this.#origin = (this.#origin - 1) & ORIGIN_MASK;
  }

  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    if (this.#size === 0) return ifEmpty;
    const head = this.#head;
    this.#head = (head + 1) & (this.#ring.length - 1);
    this.#origin = (this.#origin + 1) & ORIGIN_MASK;
    return this.#vacate(head);
  }

  /** Removes and returns up to `max` items from the front; by default, all. */
  shiftMany(max = Infinity): T[] {
    const items = new Array<T>(countToTake(max, this.#size));
    for (let i = 0; i < items.length; i++) items[i] = this.shift() as T;
    return items;
  }

  /** Removes and returns the back item, or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    return this.#size === 0 ? ifEmpty : this.#vacate(this.#slot(this.#size - 1));
  }

  /** The front item, or `ifEmpty`. The back item is `at(-1)`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#size === 0 ? ifEmpty : this.#ring[this.#head];
  }

  /** The item at an index from the front, or from the back if negative, in constant time. */
  at(index: number): T | undefined {
    const offset = offsetOf(index, this.#size);
    return offset < 0 ? undefined : this.#ring[this.#slot(offset)];
  }

  /** Whether an item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** Removes every item. */
  clear(): void {
    this.#origin = (this.#origin + this.#size) & ORIGIN_MASK;
    this.#ring = new Array(INITIAL_SLOTS);
    this.#head = this.#size = 0;
  }

  /** A deque with the same items. */
  clone(): Deque<T> {
    return new Deque(this.toArray());
  }

  /** The items, front first. */
  toArray(): T[] {
    return this.#copy(this.#size);
  }

  /** The items, front first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks from front to back. It keeps its place, and sees pushed items, if the deque changes. */
  *[Symbol.iterator](): IterableIterator<T> {
    let origin = this.#origin;
    for (let offset = 0; offset < this.#size; origin = this.#origin) {
      yield this.#ring[this.#slot(offset)] as T;
      offset = Math.max(0, offset + 1 - (((this.#origin - origin) << 2) >> 2));
    }
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`Deque(${this.#size})`, this.toArray(), args);
  }

  #slot(offset: number): number {
    return (this.#head + offset) & (this.#ring.length - 1);
  }

  #vacate(slot: number): T | undefined {
    const ring = this.#ring;
    const item = ring[slot];
    ring[slot] = undefined;
    if (--this.#size < ring.length >> 2 && ring.length > KEPT_SLOTS) this.#resize(ring.length >> 1);
    return item;
  }

  #resize(slots: number): void {
    this.#ring = this.#copy(slots);
    this.#head = 0;
  }

  #copy(length: number): T[] {
    const ring = this.#ring;
    const head = this.#head;
    const mask = ring.length - 1;
    const copy = new Array<T>(length);
    for (let i = 0, size = this.#size; i < size; i++) copy[i] = ring[(head + i) & mask] as T;
    return copy;
  }
}
