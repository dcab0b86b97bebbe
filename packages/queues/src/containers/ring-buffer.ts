import {
  checkInteger,
  checkIterable,
  checkJSON,
  checkObject,
  INSPECT,
  type InspectArguments,
  show,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { Deque } from './deque.js';
import type { Equality, Queue } from './queue.js';

export interface RingBufferOptions {
  /** How many items it keeps: 1 or more. */
  capacity: number;
}

/** A queue of the latest `capacity` items: a push into a full one overwrites the oldest. */
export class RingBuffer<T> implements Queue<T> {
  /** How many items it keeps. */
  readonly capacity: number;
  readonly #items = new Deque<T>();
  #dropped = 0;

  constructor(options: RingBufferOptions) {
    this.capacity = checkInteger('capacity', checkObject('options', options).capacity, 1);
    warnUnknownOptions('RingBuffer', options, ['capacity']);
  }

  /** Opens parsed `toJSON` output, keeping the last `capacity` items. */
  static fromJSON<T>(json: readonly T[], options: RingBufferOptions): RingBuffer<T> {
    const ring = new RingBuffer<T>(options);
    ring.pushMany(checkJSON(json));
    return ring;
  }

  /** The number of items. */
  get size(): number {
    return this.#items.size;
  }

  /** How many items have been overwritten. */
  get dropped(): number {
    return this.#dropped;
  }

  /** Adds the newest item, overwriting the oldest if the ring is full. */
  push(item: T): void {
    if (this.#items.size === this.capacity) {
      this.#items.shift();
      this.#dropped++;
    }
    this.#items.push(item);
  }

  /** Pushes items in order. If the iterable throws, none is added. */
  pushMany(items: Iterable<T>): void {
    for (const item of [...checkIterable('items', items)]) this.push(item);
  }

  /** Removes and returns the oldest item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    return this.#items.shift(ifEmpty);
  }

  /** Removes and returns up to `max` of the oldest items; by default, all. */
  shiftMany(max?: number): T[] {
    return this.#items.shiftMany(max);
  }

  /** The oldest item, or `ifEmpty`. The newest is `at(-1)`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#items.peek(ifEmpty);
  }

  /** The item at an index from the oldest, or from the newest if negative. */
  at(index: number): T | undefined {
    return this.#items.at(index);
  }

  /** Whether an item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return this.#items.includes(item, equals);
  }

  /** Removes every item. They do not count as dropped. */
  clear(): void {
    this.#items.clear();
  }

  /** The items, oldest first. */
  toArray(): T[] {
    return this.#items.toArray();
  }

  /** The items, oldest first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks from oldest to newest. It keeps its place, and sees pushed items, if the ring changes. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.#items[Symbol.iterator]();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'RingBuffer';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`RingBuffer(${this.size}/${this.capacity})`, this.toArray(), args);
  }
}
