import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkLimit, checkSync, checkWait, type Futex, PENDING } from '@syncraft/core/internal';
import { BaseChannel } from '../base-channel.js';
import { Breather } from '../breather.js';
import { ChannelIterator } from '../channel-iterator.js';
import { endBatch, SENT } from '../outcomes.js';
import { PORT, type Port } from '../port.js';
import type { SharedReceiver, SharedSender } from '../sides.js';
import { SharedPort } from './shared-port.js';
import type { Signals } from './signals.js';
import {
  type Batch,
  BRIEF,
  EXACT,
  type Mode,
  type Parcel,
  type Step,
  type Store,
  toAttempt,
} from './store.js';

/**
 * The methods of a channel between threads: each is one attempt on a `Store`, repeated on a futex
 * if it must wait. The closures for waiting are made in separate methods, so that a call which
 * need not wait allocates nothing.
 */
export abstract class BlockingChannel<T>
  extends BaseChannel<T, SharedSender<T>, SharedReceiver<T>>
  implements SharedSender<T>, SharedReceiver<T>
{
  readonly #store: Store<T>;
  readonly #signals: Signals;
  readonly #port: Port<T>;
  /** A rendezvous send stands in shared memory while it waits, which only a batch keeps track of. */
  readonly #sendsAsBatch: boolean;

  /** @internal */
  constructor(store: Store<T>) {
    super();
    this.#store = store;
    this.#signals = store.signals;
    this.#port = new SharedPort(store);
    this.#sendsAsBatch = store.withdrawSend !== undefined;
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

  send(item: T, options?: WaitOptions): Promise<void> {
    if (this.#sendsAsBatch) return this.sendMany([item], options).then(() => {});
    try {
      if (options !== undefined) checkWait(options);
      const parcel = this.#store.pack(item);
      return this.#put(parcel, BRIEF) ? SENT : this.#sendLater(parcel, options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  sendSync(item: T, options?: SyncWaitOptions): void {
    checkSync(options);
    if (this.#sendsAsBatch) {
      this.sendManySync([item], options);
      return;
    }
    const parcel = this.#store.pack(item);
    if (!this.#put(parcel, BRIEF)) this.#blockToSend(this.#putStep(parcel), options);
  }

  trySend(item: T): boolean {
    const parcel = this.#store.pack(item);
    if (this.#put(parcel, EXACT)) return true;
    if (typeof parcel !== 'number') parcel.release();
    return false;
  }

  async sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number> {
    const batch = this.#store.packMany(items);
    checkWait(options);
    try {
      if (!this.#putMany(batch, BRIEF)) {
        const withdraw = (): void => this.#store.withdrawSend?.(batch);
        await this.#wait(this.#signals.senders, this.#putManyStep(batch), options, withdraw);
      }
      return batch.sent;
    } catch (error) {
      return this.#endBatch(error, batch, options);
    } finally {
      batch.release();
    }
  }

  sendManySync(items: Iterable<T>, options?: SyncWaitOptions): number {
    checkSync(options);
    const batch = this.#store.packMany(items);
    try {
      if (!this.#putMany(batch, BRIEF)) this.#blockToSend(this.#putManyStep(batch), options);
      return batch.sent;
    } catch (error) {
      return this.#endBatch(error, batch, options);
    } finally {
      batch.release();
    }
  }

  trySendMany(items: Iterable<T>): number {
    const batch = this.#store.packMany(items);
    this.#putMany(batch, EXACT);
    batch.release();
    return batch.sent;
  }

  receive(options?: WaitOptions): Promise<T> {
    try {
      if (options !== undefined) checkWait(options);
      const item = this.#takeInTurn();
      if (item !== PENDING) return Promise.resolve(item);
      return this.#receiveLater(this.#takeStep(), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveSync(options?: SyncWaitOptions): T {
    checkSync(options);
    const item = this.#take(BRIEF);
    return item === PENDING ? this.#blockToReceive(this.#takeStep(), options) : item;
  }

  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  tryReceive(ifEmpty?: unknown): unknown {
    const item = this.#take(EXACT);
    return item === PENDING ? ifEmpty : item;
  }

  receiveMany(max = Infinity, options?: WaitOptions): Promise<T[]> {
    try {
      checkWait(options);
      checkLimit('max', max, 1);
      const items = this.#signals.receivers.queued > 0 ? PENDING : this.#takeMany(max, BRIEF);
      if (items !== PENDING) return Promise.resolve(items);
      return this.#receiveLater(this.#takeManyStep(max), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveManySync(max = Infinity, options?: SyncWaitOptions): T[] {
    checkSync(options);
    const items = this.#takeMany(checkLimit('max', max, 1), BRIEF);
    return items === PENDING ? this.#blockToReceive(this.#takeManyStep(max), options) : items;
  }

  tryReceiveMany(max = Infinity): T[] {
    const items = checkLimit('max', max, 0) === 0 ? PENDING : this.#takeMany(max, EXACT);
    return items === PENDING ? [] : items;
  }

  async peek(options?: WaitOptions): Promise<T> {
    checkWait(options);
    return this.#wait(this.#signals.arrivals, (mode) => this.#store.peek(mode), options);
  }

  peekSync(options?: SyncWaitOptions): T {
    checkSync(options);
    return this.#blockToReceive((mode) => this.#store.peek(mode), options);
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
    this.#signals.serve();
    return items;
  }

  close(error?: unknown): void {
    this.#store.close(error);
    this.#signals.serve();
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
    return new ChannelIterator(this, () => this.#takeInTurn(), new Breather());
  }

  /** Whether a new send would overtake none of this thread's waiting ones. */
  #isSendersTurn(): boolean {
    const { senders } = this.#signals;
    senders.serve();
    return senders.queued === 0;
  }

  #put(parcel: Parcel, mode: Mode): boolean {
    if (!this.#isSendersTurn() || !this.#store.put(parcel, mode)) return false;
    if (typeof parcel !== 'number') parcel.release();
    this.#signals.serveReceivers();
    return true;
  }

  #putMany(batch: Batch, mode: Mode): boolean {
    if (batch.count > 0 && !this.#isSendersTurn()) return false;
    const isDone = this.#store.putMany(batch, mode);
    this.#signals.serveReceivers();
    return isDone;
  }

  #take(mode: Mode): T | typeof PENDING {
    const item = this.#store.take(mode);
    if (item !== PENDING) this.#signals.senders.serve();
    return item;
  }

  #takeInTurn(): T | typeof PENDING {
    return this.#signals.receivers.queued > 0 ? PENDING : this.#take(BRIEF);
  }

  #takeMany(max: number, mode: Mode): T[] | typeof PENDING {
    const items = this.#store.takeMany(max, mode);
    if (items !== PENDING) this.#signals.senders.serve();
    return items;
  }

  #putStep(parcel: Parcel): Step<void> {
    return (mode) => {
      if (!this.#store.put(parcel, mode)) return PENDING;
      return typeof parcel === 'number' ? undefined : parcel.release();
    };
  }

  #putManyStep(batch: Batch): Step<void> {
    return (mode) => (this.#store.putMany(batch, mode) ? undefined : PENDING);
  }

  #takeStep(): Step<T> {
    return (mode) => this.#store.take(mode);
  }

  #takeManyStep(max: number): Step<T[]> {
    return (mode) => this.#store.takeMany(max, mode);
  }

  #endBatch(error: unknown, batch: Batch, options: WaitOptions | undefined): number {
    this.#store.withdrawSend?.(batch);
    const isWhole = batch.sent > 0 && batch.sent === batch.count;
    return isWhole ? batch.sent : endBatch(error, batch.sent, options);
  }

  #sendLater(parcel: Parcel, options: WaitOptions | undefined): Promise<void> {
    return this.#wait(this.#signals.senders, this.#putStep(parcel), options);
  }

  #receiveLater<R>(step: Step<R>, options: WaitOptions | undefined): Promise<R> {
    const withdraw = (): void => this.#store.withdrawReceive?.();
    return this.#wait(this.#signals.receivers, step, options, withdraw);
  }

  /** `Futex.wait`, with `withdraw` run in the very step that fails or cancels the call. */
  #wait<R>(futex: Futex, step: Step<R>, options?: WaitOptions, withdraw?: () => void): Promise<R> {
    return new Promise((resolve, reject) => {
      const attempt = toAttempt(this.#store, step);
      const result = futex.spin(attempt);
      if (result === PENDING) {
        const fail = (reason: unknown): void => {
          try {
            withdraw?.();
            reject(reason);
          } catch (error) {
            reject(error);
          }
        };
        futex.watch(attempt, resolve, fail, options);
        if (this.#sendsAsBatch) this.#signals.serve();
      } else {
        resolve(result);
      }
    });
  }

  #blockToSend(step: Step<void>, options: SyncWaitOptions | undefined): void {
    this.#store.checkNotInside();
    const inTurn: Step<void> = (mode) => {
      this.#signals.serveReceivers();
      return this.#isSendersTurn() ? step(mode) : PENDING;
    };
    this.#signals.senders.waitSync(toAttempt(this.#store, inTurn), options);
  }

  #blockToReceive<R>(step: Step<R>, options: SyncWaitOptions | undefined): R {
    this.#store.checkNotInside();
    const { senders, receivers } = this.#signals;
    // This thread's waiting sends may be the only source of items, and no event loop will run them.
    const afterSenders: Step<R> = (mode) => {
      senders.serve();
      return step(mode);
    };
    try {
      return receivers.waitSync(toAttempt(this.#store, afterSenders), options);
    } catch (error) {
      this.#store.withdrawReceive?.();
      throw error;
    }
  }
}
