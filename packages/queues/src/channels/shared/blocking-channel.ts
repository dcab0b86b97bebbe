import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkLimit,
  checkSync,
  checkWait,
  type InspectArguments,
  PENDING,
  show,
} from '@syncraft/core/internal';
import { BaseChannel, label } from '../base-channel.js';
import { ChannelIterator } from '../channel-iterator.js';
import { PORT, type Port } from '../port.js';
import type { SharedReceiver, SharedSender } from '../sides.js';
import { Receiving } from './receiving.js';
import { Sending } from './sending.js';
import { SharedPort } from './shared-port.js';
import { BRIEF, EXACT, type Store } from './store.js';
import { type Step, waitFor } from './waiting.js';

/** The methods of a channel between threads, over any `Store`. */
export abstract class BlockingChannel<T>
  extends BaseChannel<T, SharedSender<T>, SharedReceiver<T>>
  implements SharedSender<T>, SharedReceiver<T>
{
  readonly #store: Store<T>;
  readonly #sending: Sending<T>;
  readonly #receiving: Receiving<T>;
  readonly #port: Port<T>;

  /** @internal */
  constructor(store: Store<T>) {
    super();
    this.#store = store;
    this.#sending = new Sending(store);
    this.#receiving = new Receiving(store);
    this.#port = new SharedPort(store);
  }

  get capacity(): number {
    return this.#store.capacity;
  }

  get size(): number {
    return this.#store.size;
  }

  get isClosed(): boolean {
    return this.#store.isClosed;
  }

  get isDrained(): boolean {
    return this.#store.isDrained;
  }

  /** @internal */
  get [PORT](): Port<T> {
    return this.#port;
  }

  /** @internal */
  protected get receiving(): Receiving<T> {
    return this.#receiving;
  }

  send(item: T, options?: WaitOptions): Promise<void> {
    const sent = this.#sending.one(item, options);
    return options === undefined ? sent : this.#store.signals.yieldBudget.yieldAfter(sent, options);
  }

  sendSync(item: T, options?: SyncWaitOptions): void {
    this.#sending.oneSync(item, options);
  }

  trySend(item: T): boolean {
    return this.#sending.tryOne(item);
  }

  sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number> {
    return this.#store.signals.yieldBudget.yieldAfter(this.#sending.many(items, options), options);
  }

  sendManySync(items: Iterable<T>, options?: SyncWaitOptions): number {
    return this.#sending.manySync(items, options);
  }

  trySendMany(items: Iterable<T>): number {
    return this.#sending.tryMany(items);
  }

  receive(options?: WaitOptions): Promise<T> {
    const receiving = this.#receiving;
    try {
      if (options !== undefined) return receiving.run(receiving.takeOne, options);
      const item = receiving.pollOneInTurn();
      return item === PENDING ? receiving.wait(receiving.takeOne, options) : Promise.resolve(item);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveSync(options?: SyncWaitOptions): T {
    checkSync(options);
    const receiving = this.#receiving;
    const item = receiving.pollOne(BRIEF);
    return item === PENDING ? receiving.block(receiving.takeOne, options) : item;
  }

  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  tryReceive(ifEmpty?: unknown): unknown {
    const item = this.#receiving.pollOne(EXACT);
    return item === PENDING ? ifEmpty : item;
  }

  receiveMany(max = Infinity, options?: WaitOptions): Promise<T[]> {
    try {
      return this.#receiving.run(this.#takeMany(max), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveManySync(max = Infinity, options?: SyncWaitOptions): T[] {
    return this.#receiving.runSync(this.#takeMany(max), options);
  }

  tryReceiveMany(max = Infinity): T[] {
    return checkLimit('max', max, 0) === 0 ? [] : this.#receiving.tryRun(this.#takeMany(max), []);
  }

  async peek(options?: WaitOptions): Promise<T> {
    checkWait(options);
    const store = this.#store;
    return waitFor(store, store.signals.arrivals, (mode) => store.peek(mode), options);
  }

  peekSync(options?: SyncWaitOptions): T {
    return this.#receiving.runSync((mode) => this.#store.peek(mode), options);
  }

  tryPeek(): T | undefined;
  tryPeek<E>(ifEmpty: E): T | E;
  tryPeek(ifEmpty?: unknown): unknown {
    const item = this.#store.peek(EXACT);
    return item === PENDING ? ifEmpty : item;
  }

  toArray(): T[] {
    return this.#store.toArray();
  }

  clear(): T[] {
    const items = this.#store.clear();
    this.#store.signals.serve();
    return items;
  }

  close(error?: unknown): void {
    this.#store.close(error);
    this.#store.signals.serve();
  }

  reopen(): void {
    this.#store.reopen();
  }

  /**
   * Frees what a dead thread held, and says whether it held anything. The send or receive that it
   * was in has then happened wholly or not at all.
   */
  recover(threadId: number): boolean {
    return this.#store.recover(threadId);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const receiving = this.#receiving;
    return new ChannelIterator(this.#port.receiving(), () => receiving.pollOneInTurn());
  }

  /**
   * For `[INSPECT]`. Printing must not wait for a lock that a dead thread holds.
   *
   * @internal
   */
  protected print(name: string, args: InspectArguments): string {
    if (this.#store.isHeld()) return `${label(name, this)} <locked>`;
    return show(label(name, this), this.toArray(), args);
  }

  #takeMany(max: number): Step<T[]> {
    checkLimit('max', max, 1);
    return (mode) => this.#store.takeMany(max, mode);
  }
}
