import { CapacityError, type Handle } from '@syncraft/core';
import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { contains, type Equality, type Queue } from '../queue.js';

/** What `SharedQueue` and `SharedSpscQueue` have in common. */
export abstract class BoundedQueue<T> implements Queue<T> {
  abstract readonly handle: Handle;
  abstract readonly capacity: number;
  abstract readonly size: number;
  abstract tryPush(item: T): boolean;
  abstract shift(): T | undefined;
  abstract shift<E>(ifEmpty: E): T | E;
  abstract shiftMany(max?: number): T[];
  /**
   * Up to `max` items from the front, left in place.
   *
   * @internal
   */
  protected abstract front(max: number): T[];

  /**
   * Adds an item at the back.
   * @throws `CapacityError` if the queue is full. `tryPush` answers false instead.
   */
  push(item: T): void {
    if (this.tryPush(item)) return;
    throw new CapacityError(`${this.handle.kind} is full at its capacity of ${this.capacity}`);
  }

  /** The front item, or `ifEmpty`. Any thread may call it. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.front(1)[0] ?? ifEmpty;
  }

  /** Whether an item matches. Records come back as copies, so they need `equals`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** Removes every item, as `shiftMany` does. */
  clear(): void {
    this.shiftMany();
  }

  /** The items, front first. Any thread may call it. It may leave out those that come or go meanwhile. */
  toArray(): T[] {
    return this.front(this.capacity);
  }

  /** The items, front first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks a copy, front first. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no handle, and debuggers and mocking tools read its tag too.
    return this.handle?.kind ?? this.constructor.name;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const items = this.toArray();
    return show(`${this.handle.kind}(${items.length}/${this.capacity})`, items, args);
  }
}
