import type { WaitOptions } from '@syncraft/core';
import { checkIterable, checkLimit, checkWait, PENDING } from '@syncraft/core/internal';
import { BaseChannel } from '../base-channel.js';
import { ChannelIterator } from '../channel-iterator.js';
import { endBatch, SENT } from '../outcomes.js';
import { PORT, type Port } from '../port.js';
import { type Exchange, ONE } from './exchange.js';

/** The methods of a channel within one thread: argument checks and promises round an `Exchange`. */
export abstract class LocalChannel<T> extends BaseChannel<T> {
  readonly #exchange: Exchange<T>;

  /** @internal */
  constructor(exchange: Exchange<T>) {
    super();
    this.#exchange = exchange;
  }

  get capacity(): number {
    return this.#exchange.capacity;
  }

  get size(): number {
    return this.#exchange.buffer.size;
  }

  get isClosed(): boolean {
    return this.#exchange.isClosed;
  }

  get isDrained(): boolean {
    return this.isClosed && this.size === 0;
  }

  /** @internal */
  get [PORT](): Port<T> {
    return this.#exchange;
  }

  send(item: T, options?: WaitOptions): Promise<void> {
    const exchange = this.#exchange;
    try {
      if (options !== undefined) checkWait(options);
      const entry = exchange.pack(item);
      return exchange.put(entry) ? SENT : this.#sendLater(entry, options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  trySend(item: T): boolean {
    return this.#exchange.offer(item);
  }

  async sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number> {
    const batch = { entries: this.#packMany(items), sent: 0 };
    checkWait(options);
    try {
      if (!this.#exchange.putMany(batch)) {
        await new Promise((resolve, reject) => {
          this.#exchange.queueSend(batch, resolve, reject, options);
        });
      }
      return batch.sent;
    } catch (error) {
      return endBatch(error, batch.sent, options);
    }
  }

  trySendMany(items: Iterable<T>): number {
    const batch = { entries: this.#packMany(items), sent: 0 };
    this.#exchange.putMany(batch);
    return batch.sent;
  }

  receive(options?: WaitOptions): Promise<T> {
    try {
      if (options !== undefined) checkWait(options);
      const item = this.#exchange.take(PENDING);
      return item === PENDING ? this.#receiveLater(ONE, options) : Promise.resolve(item);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  tryReceive(ifEmpty?: unknown): unknown {
    return this.#exchange.take(ifEmpty);
  }

  receiveMany(max = Infinity, options?: WaitOptions): Promise<T[]> {
    try {
      checkWait(options);
      const items = this.#exchange.takeMany(checkLimit('max', max, 1));
      return items.length === 0 ? this.#receiveLater(max, options) : Promise.resolve(items);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tryReceiveMany(max = Infinity): T[] {
    return this.#exchange.takeMany(checkLimit('max', max, 0));
  }

  async peek(options?: WaitOptions): Promise<T> {
    checkWait(options);
    const item = this.#exchange.peek(PENDING);
    return item === PENDING ? this.#exchange.queuePeek(options) : item;
  }

  tryPeek(): T | undefined;
  tryPeek<E>(ifEmpty: E): T | E;
  tryPeek(ifEmpty?: unknown): unknown {
    return this.#exchange.peek(ifEmpty);
  }

  toArray(): T[] {
    return this.#exchange.buffer.toArray();
  }

  clear(): T[] {
    return this.#exchange.replace([]);
  }

  close(error?: unknown): void {
    this.#exchange.close(error);
  }

  reopen(): void {
    this.#exchange.reopen();
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const exchange = this.#exchange;
    return new ChannelIterator(exchange.receiving(), () => exchange.take(PENDING));
  }

  #packMany(items: Iterable<T>): unknown[] {
    return [...checkIterable('items', items)].map((item) => this.#exchange.pack(item));
  }

  #sendLater(entry: unknown, options: WaitOptions | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#exchange.queueSend({ entries: [entry], sent: 0 }, resolve, reject, options);
    });
  }

  #receiveLater<R>(max: number, options: WaitOptions | undefined): Promise<R> {
    return new Promise((resolve, reject) => {
      this.#exchange.queueReceive(max, resolve as (value: unknown) => void, reject, options);
    });
  }
}
