import {
  checkLimit,
  checkObject,
  INSPECT,
  type InspectArguments,
  show,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { Deque } from '../containers/deque.js';
import { RESOLVED } from '../stack-overflow.js';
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
import { LocalSubscription } from './local-subscription.js';
import type { Subscription } from './subscription.js';

export interface BroadcastOptions<T = unknown> {
  /** How many items the history retains: 1 or more, or `Infinity`. */
  capacity: number;
  /** The position of the first item; 0 by default. */
  start?: number | undefined;
  /** Called at the end of a `send` that evicted an item. If it throws, the send still stands. */
  onEvict?: EvictionListener<T> | undefined;
}

class LocalHistory<T> implements RetainedItems<T> {
  readonly items = new Deque<T>();
  readonly start: number;
  nextPosition: number;
  isClosed = false;

  constructor(start: number) {
    this.start = this.nextPosition = start;
  }

  get firstPosition(): number {
    return this.nextPosition - this.items.size;
  }

  itemAt(position: number): T {
    return this.items.at(position - this.nextPosition) as T;
  }
}

/**
 * Sends each item to every subscriber, at a numbered position. The sender never waits: a subscriber
 * that falls more than `capacity` behind is told how much it missed.
 */
export class Broadcast<T> extends HistoryReader<T> {
  /** How many items the history retains. */
  readonly capacity: number;
  readonly #history: LocalHistory<T>;
  readonly #waiting = new Set<LocalSubscription<T>>();
  readonly #onEvict: EvictionListener<T> | undefined;

  constructor(options: BroadcastOptions<T>) {
    super();
    const { capacity, start, onEvict } = checkObject('options', options);
    warnUnknownOptions('Broadcast', options, ['capacity', 'start', 'onEvict']);
    this.capacity = checkLimit('capacity', capacity, 1);
    this.#history = new LocalHistory(checkStart(start));
    this.#onEvict = checkListener(onEvict);
  }

  /** Opens parsed `toJSON` output, with each item at its old position. */
  static fromJSON<T>(
    json: BroadcastJSON<T>,
    options: Omit<BroadcastOptions<T>, 'start'>,
  ): Broadcast<T> {
    const { start, items } = checkHistoryJSON(json);
    const broadcast = new Broadcast<T>({ ...options, start });
    for (const item of items) broadcast.send(item);
    return broadcast;
  }

  /** The number of retained items. */
  get size(): number {
    return this.#history.items.size;
  }

  /** Whether `close` has been called. */
  get isClosed(): boolean {
    return this.#history.isClosed;
  }

  /**
   * Sends an item, and returns its position.
   * @throws `ClosedError` once closed.
   */
  send(item: T): number {
    const history = this.#history;
    const position = positionToSend(history);
    const isFull = history.items.size === this.capacity;
    const evicted = isFull ? history.items.shift() : undefined;
    history.items.push(item);
    history.nextPosition++;
    try {
      this.#wake();
    } catch {
      RESOLVED.then(this.#wake);
    }
    if (isFull) this.#onEvict?.(evicted as T, position - this.capacity);
    return position;
  }

  /** Subscribes to the items from now on, or from an earlier position. */
  subscribe(options?: SubscribeOptions): Subscription<T> {
    return new LocalSubscription(this.startOf(options), this.#history, this.#waiting);
  }

  /** Refuses further sends. Subscribers still get what is retained. A second call is harmless. */
  close(): void {
    this.#history.isClosed = true;
    try {
      this.#wake();
    } catch {
      RESOLVED.then(this.#wake);
    }
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Broadcast';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`Broadcast(${this.size})`, this.toJSON(), args);
  }

  /** @internal */
  protected view<R>(look: (history: RetainedItems<T>) => R): R {
    return look(this.#history);
  }

  readonly #wake = (): void => {
    if (this.#waiting.size > 0) for (const subscription of this.#waiting) subscription.wake();
  };
}
