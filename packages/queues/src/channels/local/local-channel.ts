import type { WaitOptions } from '@syncraft/core';
import {
  checkIterable,
  checkLimit,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  PENDING,
  show,
} from '@syncraft/core/internal';
import { RESOLVED } from '../../stack-overflow.js';
import { BaseChannel, label } from '../base-channel.js';
import { ChannelIterator } from '../channel-iterator.js';
import { endBatch } from '../errors.js';
import { SELECTABLE, type Selectable } from '../selectable.js';
import { type ChannelCore, ONE, type SendRequest, toSendRequest } from './channel-core.js';

/** The methods of a channel within one thread: argument checks and promises round a `ChannelCore`. */
export abstract class LocalChannel<T> extends BaseChannel<T> {
  readonly #core: ChannelCore<T>;

  /** @internal */
  constructor(core: ChannelCore<T>) {
    super();
    this.#core = core;
  }

  get capacity(): number {
    return this.#core.capacity;
  }

  get size(): number {
    return this.#core.buffer.size;
  }

  get isClosed(): boolean {
    return this.#core.isClosed;
  }

  get isDrained(): boolean {
    return this.isClosed && this.size === 0;
  }

  /** @internal */
  get [SELECTABLE](): Selectable<T> {
    return this.#core;
  }

  send(item: T, options?: WaitOptions): Promise<void> {
    const core = this.#core;
    try {
      if (options !== undefined) checkWait(options);
      const entry = core.toEntry(item);
      return core.put(entry) ? RESOLVED : this.#sendLater(toSendRequest([entry]), options, 'send');
    } catch (error) {
      return Promise.reject(error);
    }
  }

  trySend(item: T): boolean {
    return this.#core.put(this.#core.toEntry(item));
  }

  async sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number> {
    const request = this.#toRequest(items);
    checkWait(options);
    try {
      if (!this.#core.putMany(request)) await this.#sendLater(request, options, 'sendMany');
      return request.sent;
    } catch (error) {
      // The error may be a stack overflow, and the count must reach the caller.
      await RESOLVED;
      return endBatch(error, request.sent, options);
    }
  }

  trySendMany(items: Iterable<T>): number {
    const request = this.#toRequest(items);
    try {
      this.#core.putMany(request);
    } catch (error) {
      if (request.sent === 0) throw error;
    }
    return request.sent;
  }

  receive(options?: WaitOptions): Promise<T> {
    try {
      if (options !== undefined) checkWait(options);
      const item = this.#core.take(PENDING);
      return item === PENDING ? this.#receiveLater(ONE, options, 'receive') : Promise.resolve(item);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  tryReceive(ifEmpty?: unknown): unknown {
    return this.#core.take(ifEmpty);
  }

  receiveMany(max = Infinity, options?: WaitOptions): Promise<T[]> {
    try {
      checkWait(options);
      const items = this.#core.takeMany(checkLimit('max', max, 1));
      if (items.length > 0) return Promise.resolve(items);
      return this.#receiveLater(max, options, 'receiveMany');
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tryReceiveMany(max = Infinity): T[] {
    return this.#core.takeMany(checkLimit('max', max, 0));
  }

  async peek(options?: WaitOptions): Promise<T> {
    checkWait(options);
    const item = this.#core.peek(PENDING);
    return item === PENDING ? this.#core.queuePeek(this.#label(options, 'peek')) : item;
  }

  tryPeek(): T | undefined;
  tryPeek<E>(ifEmpty: E): T | E;
  tryPeek(ifEmpty?: unknown): unknown {
    return this.#core.peek(ifEmpty);
  }

  toArray(): T[] {
    return this.#core.buffer.toArray();
  }

  clear(): T[] {
    return this.#core.clear();
  }

  close(error?: unknown): void {
    this.#core.close(error);
  }

  reopen(): void {
    this.#core.reopen();
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const core = this.#core;
    return new ChannelIterator(core.receiving(), () => core.take(PENDING));
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(label(this), this.toArray(), args);
  }

  #toRequest(items: Iterable<T>): SendRequest {
    const copy = [...checkIterable('items', items)];
    return toSendRequest(copy.map((item) => this.#core.toEntry(item)));
  }

  #label(options: WaitOptions | undefined, method: string): WaitOptions | undefined {
    return options && labelWait(options, `${this[Symbol.toStringTag]}.${method}`);
  }

  #sendLater(request: SendRequest, options: WaitOptions | undefined, method: string) {
    return new Promise<void>((resolve, reject) => {
      this.#core.queueSend(request, resolve, reject, this.#label(options, method));
    });
  }

  #receiveLater<R>(max: number, options: WaitOptions | undefined, method: string): Promise<R> {
    return new Promise<unknown>((resolve, reject) => {
      this.#core.queueReceive(max, resolve, reject, this.#label(options, method));
    }) as Promise<R>;
  }
}
