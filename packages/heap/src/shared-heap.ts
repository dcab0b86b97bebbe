import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import type { CodecForm } from '@syncraft/codec/internal';
import { createStore, StoredCollection } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  Attachment,
  checkIterable,
  checkNumber,
  checkObject,
  INSPECT,
  type InspectArguments,
} from '@syncraft/core/internal';
import { HeapStore } from './heap-store.js';
import {
  checkEntry,
  entriesFromJSON,
  entriesToJSON,
  type PriorityEntry,
  type PriorityEntryJSON,
} from './json.js';

// The memory is a store's (shared/layout.ts) in the shape of a heap (shared/heap-store.ts). Threads
// wait only for its lock.
const LAYOUT = { kind: 'SharedHeap', version: 1 } as const;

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

class SharedHeap<T = unknown> extends StoredCollection<T> {
  /** Pass it to `SharedHeap.from` in another thread. */
  readonly handle: SharedHeapHandle<T>;
  readonly #store: HeapStore<T>;

  constructor(options: SharedHeapOptions<T, unknown> = {}, attached?: { value?: unknown }) {
    const handle = options instanceof Attachment ? options.handle : createStore(LAYOUT, options);
    const store = new HeapStore<T>(handle, (attached ?? options).value);
    super(store);
    this.handle = handle;
    this.#store = store;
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

  /** Removes and returns the item of lowest priority in O(log n), or returns `ifEmpty`. */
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
    });
  }

  /** Removes and returns up to `max` items under one lock, lowest first; by default, all. */
  popMany(max = Infinity): T[] {
    return this.#store.popMany(max);
  }

  /** The lowest priority, or `undefined` if the heap is empty. */
  peekPriority(): number | undefined {
    return this.#store.peekPriority();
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
