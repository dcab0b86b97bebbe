import type { ValueStore } from '@syncraft/codec/internal';
import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkIterable, INSPECT, type InspectArguments } from '@syncraft/core/internal';
import { contains, type Equality } from '../queue.js';

/** What `SharedStack` and `SharedRingBuffer` have in common. */
export abstract class StoredContainer<T> implements Iterable<T> {
  readonly #store: ValueStore<T>;

  /** @internal */
  constructor(store: ValueStore<T>) {
    this.#store = store;
  }

  /** The number of items. It takes no lock. */
  get size(): number {
    return this.#store.size;
  }

  /** The item that is next to leave, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#store.peek(ifEmpty);
  }

  /** Removes every item, in constant time. */
  clear(): void {
    this.#store.clear();
  }

  /**
   * Runs a synchronous `batch` of calls on this collection, with no other thread's call in between.
   * If it throws or its thread dies, the calls that it completed stand.
   *
   * A thread's calls get the lock in order. A cancelled call has not run `batch`, and rejects with
   * `signal.reason` or `TimeoutError`.
   */
  withLock<R>(batch: () => R, options?: WaitOptions): Promise<R> {
    return this.#store.withLock(batch, options);
  }

  /** `withLock`, blocking the thread. */
  withLockSync<R>(batch: () => R, options?: SyncWaitOptions): R {
    return this.#store.withLockSync(batch, options);
  }

  /** Frees the lock if a dead thread held it, and says whether. Its last call is whole or undone. */
  recover(threadId: number): boolean {
    return this.#store.recover(threadId);
  }

  abstract toArray(): T[];

  /** Walks a copy in the order of `toArray`, so the collection keeps its items. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  /**
   * Adds the newest item.
   * @throws `CapacityError` if it would pass `maxBytes`.
   */
  push(item: T): void {
    this.#store.push(item);
  }

  /**
   * Pushes items in order under one lock: all of them, or none.
   * @throws `CapacityError` if they would pass `maxBytes`.
   */
  pushMany(items: Iterable<T>): void {
    this.#store.pushMany([...checkIterable('items', items)]);
  }

  /** Whether an item matches. Items come back as copies, so objects need `equals`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** The items, oldest first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.#store.show(() => this.toArray(), args);
  }
}
