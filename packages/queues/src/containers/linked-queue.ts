import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  show,
} from '@syncraft/core/internal';
import { contains, countToTake, type Equality, type Queue } from './queue.js';

interface Node<T> {
  readonly item: T;
  next: Node<T> | undefined;
}

/**
 * A queue whose `push` and `shift` take constant time even in the worst case, because it never
 * resizes. It allocates a node for each item, so `Deque` is faster on average.
 */
export class LinkedQueue<T> implements Queue<T> {
  #head: Node<T> | undefined;
  #tail: Node<T> | undefined;
  #size = 0;
  /** Items that have left: how an iterator keeps its place. */
  #departed = 0;

  constructor(items?: Iterable<T>) {
    if (items !== undefined) this.pushMany(items);
  }

  /** Opens parsed `toJSON` output. */
  static fromJSON<T>(json: readonly T[]): LinkedQueue<T> {
    return new LinkedQueue(checkJSON(json));
  }

  /** The number of items. */
  get size(): number {
    return this.#size;
  }

  /** Adds an item at the back. */
  push(item: T): void {
    const node: Node<T> = { item, next: undefined };
    if (this.#tail === undefined) this.#head = node;
    else this.#tail.next = node;
    this.#tail = node;
    this.#size++;
  }

  /** Adds items at the back, in order. If the iterable throws, none is added. */
  pushMany(items: Iterable<T>): void {
    for (const item of [...checkIterable('items', items)]) this.push(item);
  }

  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    const node = this.#head;
    if (node === undefined) return ifEmpty;
    this.#head = node.next;
    if (node.next === undefined) this.#tail = undefined;
    // A dead node in the old generation would keep all that follow it alive.
    node.next = undefined;
    this.#size--;
    this.#departed++;
    return node.item;
  }

  /** Removes and returns up to `max` items from the front; by default, all. */
  shiftMany(max = Infinity): T[] {
    return Array.from({ length: countToTake(max, this.#size) }, () => this.shift() as T);
  }

  /** The front item, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#head === undefined ? ifEmpty : this.#head.item;
  }

  /** Whether an item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** Removes every item, in constant time. */
  clear(): void {
    this.#head = this.#tail = undefined;
    this.#departed += this.#size;
    this.#size = 0;
  }

  /** A queue with the same items. */
  clone(): LinkedQueue<T> {
    return new LinkedQueue(this);
  }

  /** The items, front first. */
  toArray(): T[] {
    return [...this];
  }

  /** The items, front first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks from front to back. It keeps its place, and sees pushed items, if the queue changes. */
  *[Symbol.iterator](): IterableIterator<T> {
    let place = this.#departed;
    for (let node = this.#head; node !== undefined; place = Math.max(place + 1, this.#departed)) {
      yield node.item;
      node = place < this.#departed ? this.#head : node.next;
    }
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'LinkedQueue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`LinkedQueue(${this.#size})`, this.toArray(), args);
  }
}
