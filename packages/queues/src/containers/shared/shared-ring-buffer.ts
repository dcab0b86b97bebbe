import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import type { Handle } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkJSON,
  checkObject,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { offsetOf, type Queue } from '../queue.js';
import { createRingStore, RingStore } from './ring-store.js';
import { StoredContainer } from './stored-container.js';

// A `ValueStore` with a ring of slots (ring-store.ts). The codec package's value-store.ts has the
// path of a push, and the reason why a death tears nothing. Threads wait only for its lock.
const LAYOUT = { kind: 'SharedRingBuffer', version: 2 } as const;

export interface SharedRingBufferOptions<T = unknown, S = CodecFor<T>> {
  /** How many items it keeps: from 1 to 2^24. */
  capacity: number;
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /** The most shared memory that its items may take: 256 MiB by default, 1 GiB at most. */
  maxBytes?: number | undefined;
}

export interface SharedRingBufferHandle<T = unknown> extends Handle<'SharedRingBuffer'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedRingBuffer<T = unknown> extends StoredContainer<T> implements Queue<T> {
  /** Pass it to `SharedRingBuffer.from` in another thread. */
  readonly handle: SharedRingBufferHandle<T>;
  /** How many items it keeps. */
  readonly capacity: number;
  readonly #store: RingStore<T>;
  readonly #value: unknown;

  constructor(options: SharedRingBufferOptions<T, unknown>, attached?: { value?: unknown }) {
    const handle =
      options instanceof Attachment ? options.handle : createRingStore(LAYOUT, options);
    const store = new RingStore<T>(handle, (attached ?? options).value);
    super(store);
    this.handle = handle;
    this.capacity = store.capacity;
    this.#store = store;
    this.#value = (attached ?? options).value;
    warnUnknownOptions(
      'SharedRingBuffer',
      attached ?? options,
      attached ? ['value'] : ['capacity', 'value', 'maxBytes'],
    );
  }

  static from<T>(
    handle: SharedRingBufferHandle<T>,
    options: { value?: unknown } = {},
  ): SharedRingBuffer<T> {
    const attachment = new Attachment(LAYOUT, handle) as never;
    return new SharedRingBuffer(attachment, checkObject('options', options));
  }

  static fromJSON<T>(
    json: readonly T[],
    options: SharedRingBufferOptions<T, unknown>,
  ): SharedRingBuffer<T> {
    const ring = new SharedRingBuffer<T>(options);
    ring.pushMany(checkJSON(json));
    return ring;
  }

  /** How many items have been overwritten, by all threads. */
  get dropped(): number {
    return this.#store.locked(() => this.#store.dropped, 'dropped');
  }

  /** Removes and returns the oldest item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    return this.#store.pop(ifEmpty);
  }

  /** Removes and returns up to `max` of the oldest items under one lock; by default, all. */
  shiftMany(max = Infinity): T[] {
    return this.#store.popMany(max);
  }

  /** The item at an index from the oldest, or from the newest if negative. */
  at(index: number): T | undefined {
    return this.#store.locked(() => {
      const offset = offsetOf(index, this.size);
      return offset < 0 ? undefined : this.#store.at(offset);
    }, 'at');
  }

  /** The items, oldest first. */
  toArray(): T[] {
    return this.#store.toArray();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedRingBuffer';
  }

  /** @internal */
  [ATTACH](handle: SharedRingBufferHandle<T>): SharedRingBuffer<T> {
    return SharedRingBuffer.from(handle, { value: this.#value });
  }
}

interface SharedRingBufferConstructor {
  new <const S extends CodecSpec>(
    options: SharedRingBufferOptions<CodecValue<S>, S> & { value: S },
  ): SharedRingBuffer<CodecValue<S>>;
  new <T = unknown>(options: SharedRingBufferOptions<T>): SharedRingBuffer<T>;
  /** Attaches to another thread's ring. A custom codec must be passed again. */
  from<T>(
    handle: SharedRingBufferHandle<T>,
    options?: { value?: CodecFor<T> },
  ): SharedRingBuffer<T>;
  /** Opens parsed `toJSON` output as a new ring, keeping the last `capacity` items. */
  fromJSON<T>(json: readonly T[], options: SharedRingBufferOptions<T>): SharedRingBuffer<T>;
  readonly prototype: SharedRingBuffer<unknown>;
}

/**
 * A queue of the latest `capacity` items, for threads: a push into a full one overwrites the oldest.
 *
 * Each call but `size` holds a lock for a moment, and blocks while another thread has it. The main
 * thread gives up after 5 s with `TimeoutError`; `withLock` waits without blocking. A worker waits
 * without limit, so one that must recover others should use `withLock`.
 *
 * @class
 */
const Typed = SharedRingBuffer as SharedRingBufferConstructor;
type Typed<T = unknown> = SharedRingBuffer<T>;

export { Typed as SharedRingBuffer };
