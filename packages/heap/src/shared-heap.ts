import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import { createStore } from '@syncraft/codec/internal';
import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkIterable,
  checkNumber,
  checkObject,
  INSPECT,
  type InspectArguments,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { HeapStore } from './heap-store.js';
import {
  checkEntry,
  entriesFromJSON,
  entriesToJSON,
  type PriorityEntry,
  type PriorityEntryJSON,
} from './json.js';

// A value store arranged as a binary heap. The codec package's store/value-store.ts has the memory
// layout, the invariant and the path of a `push`, and heap-store.ts the heap. Threads wait only for
// the store's lock.
const LAYOUT = { kind: 'SharedHeap', version: 2 } as const;

export interface SharedHeapOptions<T = unknown, S = CodecFor<T>> {
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /** The most shared memory that the heap may grow to: 256 MiB by default, 1 GiB at most. */
  maxBytes?: number | undefined;
}

export interface SharedHeapHandle<T = unknown> extends Handle<'SharedHeap'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedHeap<T = unknown> implements Iterable<T> {
  /** Pass it to `SharedHeap.from` in another thread. */
  readonly handle: SharedHeapHandle<T>;
  readonly #store: HeapStore<T>;
  readonly #codec: unknown;

  constructor(options: SharedHeapOptions<T, unknown> = {}, attached?: { value?: unknown }) {
    warnUnknownOptions('SharedHeap', attached ?? options, ['value', 'maxBytes']);
    this.handle = options instanceof Attachment ? options.handle : createStore(LAYOUT, options);
    this.#codec = (attached ?? options).value;
    this.#store = new HeapStore<T>(this.handle, this.#codec);
  }

  static from<T>(handle: SharedHeapHandle<T>, options: { value?: unknown } = {}): SharedHeap<T> {
    return new SharedHeap(new Attachment(LAYOUT, handle) as never, checkObject('options', options));
  }

  static fromJSON<T>(
    json: readonly PriorityEntryJSON<T>[],
    options?: SharedHeapOptions<T, unknown>,
  ): SharedHeap<T> {
    const entries = entriesFromJSON(json);
    const heap = new SharedHeap<T>(options);
    heap.pushMany(entries);
    return heap;
  }

  /** The number of items. It waits for no lock. */
  get size(): number {
    return this.#store.size;
  }

  /**
   * Adds an item in O(log n). The priority is any number but NaN.
   * @throws `CapacityError` if it would pass `maxBytes`.
   */
  push(item: T, priority: number): void {
    this.#store.push(item, checkNumber('priority', priority));
  }

  /**
   * Adds `[item, priority]` pairs under one lock: all of them, or none.
   * @throws `CapacityError` if they would pass `maxBytes`.
   */
  pushMany(entries: Iterable<Readonly<PriorityEntry<T>>>): void {
    const checked = Array.from(checkIterable('entries', entries), checkEntry);
    this.#store.pushMany(
      checked.map(([item]) => item),
      checked.map(([, priority]) => priority),
    );
  }

  /**
   * Removes and returns the item of lowest priority in O(log n), or returns `ifEmpty`. If a custom
   * codec's `decode` throws, so does this, and that item is gone, so that it blocks no others.
   */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    return this.#store.pop(ifEmpty);
  }

  /** `pop`, with the item's priority. */
  popEntry(): PriorityEntry<T> | undefined {
    return this.#store.locked(() => {
      const priority = this.peekPriority();
      return priority === undefined ? undefined : [this.pop() as T, priority];
    }, 'popEntry');
  }

  /** Removes and returns up to `max` items under one lock, lowest first; by default, all. */
  popMany(max = Infinity): T[] {
    return this.#store.popMany(max);
  }

  /** The item of lowest priority, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#store.peek(ifEmpty);
  }

  /** The lowest priority, or `undefined` if the heap is empty. */
  peekPriority(): number | undefined {
    return this.#store.peekPriority();
  }

  /** Removes every item, in constant time. */
  clear(): void {
    this.#store.clear();
  }

  /**
   * Runs a synchronous `batch` of calls on this heap, with no other thread's call in between.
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

  /** Walks a copy's `[item, priority]` pairs, lowest priority first. */
  entries(): IterableIterator<PriorityEntry<T>> {
    return this.#store.entries().values();
  }

  /** The items, lowest priority first. */
  toArray(): T[] {
    return this.#store.toArray();
  }

  /** The sorted `[item, priority]` pairs. An infinite priority is written as a string. */
  toJSON(): PriorityEntryJSON<T>[] {
    return entriesToJSON(this.entries());
  }

  /** Walks a copy, lowest priority first, so the heap keeps its items. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  /** @internal */
  [ATTACH](handle: SharedHeapHandle<T>): SharedHeap<T> {
    return SharedHeap.from(handle, { value: this.#codec });
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedHeap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.#store.show(() => this.#store.entries(), args);
  }
}

interface SharedHeapConstructor {
  new <const S extends CodecSpec>(
    options: SharedHeapOptions<CodecValue<S>, S> & { value: S },
  ): SharedHeap<CodecValue<S>>;
  new <T = unknown>(options?: SharedHeapOptions<T>): SharedHeap<T>;
  /** Attaches to another thread's heap. A custom codec must be passed again. */
  from<T>(handle: SharedHeapHandle<T>, options?: { value?: CodecFor<T> }): SharedHeap<T>;
  /** Opens parsed `toJSON` output as a new heap. */
  fromJSON<T>(json: readonly PriorityEntryJSON<T>[], options?: SharedHeapOptions<T>): SharedHeap<T>;
  readonly prototype: SharedHeap<unknown>;
}

/**
 * A growing priority queue for threads: the lowest number first, and ties in arrival order.
 *
 * Each call but `size` holds a lock for a moment, and blocks while another thread has it. The main
 * thread gives up after 5 s with `TimeoutError`; `withLock` waits without blocking.
 *
 * @class
 */
const Typed = SharedHeap as SharedHeapConstructor;
type Typed<T = unknown> = SharedHeap<T>;

export { Typed as SharedHeap };
