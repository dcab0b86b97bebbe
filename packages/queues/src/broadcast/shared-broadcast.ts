import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import type { Scratch } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkObject,
  INSPECT,
  type InspectArguments,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { createRingStore } from '../containers/shared/ring-store.js';
import { BroadcastStore } from './broadcast-store.js';
import {
  type BroadcastJSON,
  checkHistoryJSON,
  checkListener,
  checkStart,
  type EvictionListener,
  positionToSend,
  type RetainedItems,
} from './history.js';
import { HistoryReader, type SubscribeOptions } from './history-reader.js';
import { SharedSubscription } from './shared-subscription.js';

// broadcast-store.ts has the memory layout, the path of a send, and the reason why no wake-up is lost.
const LAYOUT = { kind: 'SharedBroadcast', version: 2 } as const;
const ATTACH_OPTIONS = ['value', 'onEvict'];
const OPTIONS = ['capacity', 'start', 'maxBytes', 'value', 'onEvict'];

export interface SharedBroadcastOptions<T = unknown, S = CodecFor<T>> {
  /** How many items the history retains: from 1 to 2^24. */
  capacity: number;
  /** The position of the first item; 0 by default. */
  start?: number | undefined;
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /** The most shared memory that the history may take: 256 MiB by default, 1 GiB at most. */
  maxBytes?: number | undefined;
  /**
   * Called at the end of a `send` through this object that evicted an item. If it throws, the send
   * still stands.
   */
  onEvict?: EvictionListener<T> | undefined;
}

type AttachOptions<T, S> = Pick<SharedBroadcastOptions<T, S>, 'value' | 'onEvict'>;

export interface SharedBroadcastHandle<T = unknown> extends Handle<'SharedBroadcast'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedBroadcast<T = unknown> extends HistoryReader<T> {
  /** Pass it to `SharedBroadcast.from` in another thread. */
  readonly handle: SharedBroadcastHandle<T>;
  /** How many items the history retains. */
  readonly capacity: number;
  readonly #store: BroadcastStore<T>;
  readonly #value: unknown;
  readonly #onEvict: EvictionListener<T> | undefined;

  constructor(options: SharedBroadcastOptions<T, unknown>, attached?: AttachOptions<T, unknown>) {
    super();
    this.handle = options instanceof Attachment ? options.handle : createRingStore(LAYOUT, options);
    warnUnknownOptions('SharedBroadcast', attached ?? options, attached ? ATTACH_OPTIONS : OPTIONS);
    this.#value = (attached ?? options).value;
    this.#store = new BroadcastStore(this.handle, this.#value);
    this.#onEvict = checkListener((attached ?? options).onEvict);
    this.capacity = this.#store.capacity;
    if (!(options instanceof Attachment)) this.#store.begin(checkStart(options.start));
  }

  static from<T>(
    handle: SharedBroadcastHandle<T>,
    options: AttachOptions<T, unknown> = {},
  ): SharedBroadcast<T> {
    const attachment = new Attachment(LAYOUT, handle) as never;
    return new SharedBroadcast(attachment, checkObject('options', options));
  }

  static fromJSON<T>(
    json: BroadcastJSON<T>,
    options: SharedBroadcastOptions<T, unknown>,
  ): SharedBroadcast<T> {
    const { start, items } = checkHistoryJSON(json);
    const broadcast = new SharedBroadcast<T>({ ...options, start });
    for (const item of items) broadcast.send(item);
    return broadcast;
  }

  /** The number of retained items. It takes no lock. */
  get size(): number {
    return this.#store.size;
  }

  /** Whether any thread has called `close`. It takes no lock. */
  get isClosed(): boolean {
    return this.#store.isSeenClosed;
  }

  /**
   * Sends an item, and returns its position.
   * @throws `ClosedError` once closed, or `CapacityError` if it would pass `maxBytes`.
   */
  send(item: T): number {
    const store = this.#store;
    const bytes = store.coder.encode(item);
    let evicted: Scratch | undefined;
    const position = store.locked(() => {
      const next = positionToSend(store);
      if (this.#onEvict && next - store.firstPosition === this.capacity)
        evicted = store.copyOldest();
      store.pushEncoded(bytes);
      return next;
    }, 'send');
    try {
      bytes.release();
    } catch {
      // The stack is full. The item is sent, and the collector takes the scratch.
    }
    if (evicted) {
      this.#onEvict?.(store.coder.decode(evicted, 0, evicted.length), position - this.capacity);
      evicted.release();
    }
    return position;
  }

  /** Subscribes to the items from now on, or from an earlier position. */
  subscribe(options?: SubscribeOptions): SharedSubscription<T> {
    return new SharedSubscription(this.startOf(options), this.#store);
  }

  /** Refuses further sends. Subscribers still get what is retained. A second call is harmless. */
  close(): void {
    this.#store.close();
  }

  /** Frees the lock if a dead thread held it, and says whether. Its last send is whole or undone. */
  recover(threadId: number): boolean {
    return this.#store.recover(threadId);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedBroadcast';
  }

  /** @internal */
  [ATTACH](handle: SharedBroadcastHandle<T>): SharedBroadcast<T> {
    return SharedBroadcast.from(handle, { value: this.#value, onEvict: this.#onEvict });
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.#store.show(() => this.toJSON(), args);
  }

  /** @internal */
  protected view<R>(look: (history: RetainedItems<T>) => R): R {
    return this.#store.locked(() => look(this.#store));
  }
}

interface SharedBroadcastConstructor {
  new <const S extends CodecSpec>(
    options: SharedBroadcastOptions<CodecValue<S>, S> & { value: S },
  ): SharedBroadcast<CodecValue<S>>;
  new <T = unknown>(options: SharedBroadcastOptions<T>): SharedBroadcast<T>;
  /** Attaches to another thread's broadcast. A custom codec must be passed again. */
  from<T>(
    handle: SharedBroadcastHandle<T>,
    options?: AttachOptions<T, CodecFor<T>>,
  ): SharedBroadcast<T>;
  /** Opens parsed `toJSON` output as a new broadcast, with each item at its old position. */
  fromJSON<T>(
    json: BroadcastJSON<T>,
    options: Omit<SharedBroadcastOptions<T>, 'start'>,
  ): SharedBroadcast<T>;
  readonly prototype: SharedBroadcast<unknown>;
}

/**
 * Sends each item to every subscriber in every thread, at a numbered position. A sender never waits
 * for a subscriber: one that falls more than `capacity` behind is told how much it missed.
 *
 * Sending, subscribing and reading the history hold a lock for a moment, and block while another
 * thread has it. The main thread gives up after 5 s with `TimeoutError`. A worker waits without limit,
 * so one that must recover others should use only a subscription's `receive`, which never blocks.
 *
 * @class
 */
const Typed = SharedBroadcast as SharedBroadcastConstructor;
type Typed<T = unknown> = SharedBroadcast<T>;

export { Typed as SharedBroadcast };
