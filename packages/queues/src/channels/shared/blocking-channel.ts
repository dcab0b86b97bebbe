import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkLimit,
  checkStack,
  checkSync,
  checkWait,
  type Futex,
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
import type { SharedReceiver, SharedSender } from '../sides.js';
import { type ChannelFutexes, type Mode, type Step, TRY_LOCK, WAIT_FOR_LOCK } from './futexes.js';
import { SharedSelectable } from './shared-selectable.js';
import type { Batch, ChannelStorage, EncodedItem } from './storage.js';

/** An overflow is told by its name, since `instanceof` could need the stack that is lacking. */
type MaybeOverflow = { name?: string } | undefined;

/**
 * The methods of a channel between threads, over any `ChannelStorage`.
 *
 * Each call makes one attempt on the storage, unless earlier calls of this thread wait. If that
 * fails, a `try` method returns, and the others have `ChannelFutexes` repeat it. Closures are made in
 * separate methods, so that a call which need not wait allocates none.
 *
 * A `catch` with nothing in it follows an operation that has happened. Only a stack overflow gets
 * there, and the calls that went unserved are still woken through the event loop.
 */
export abstract class BlockingChannel<T>
  extends BaseChannel<T, SharedSender<T>, SharedReceiver<T>>
  implements SharedSender<T>, SharedReceiver<T>
{
  readonly #storage: ChannelStorage<T>;
  readonly #futexes: ChannelFutexes;
  readonly #selectable: Selectable<T>;
  /** Such a send leaves its item on offer while it waits, which only a batch keeps track of. */
  readonly #isRendezvous: boolean;

  /** @internal */
  constructor(storage: ChannelStorage<T>) {
    super();
    this.#storage = storage;
    this.#futexes = storage.futexes;
    this.#selectable = new SharedSelectable(storage);
    this.#isRendezvous = storage.capacity === 0;
  }

  get capacity(): number {
    return this.#storage.capacity;
  }

  get size(): number {
    return this.#storage.size;
  }

  get isClosed(): boolean {
    return this.#storage.isClosed;
  }

  get isDrained(): boolean {
    return this.#storage.isDrained;
  }

  /** @internal */
  get [SELECTABLE](): Selectable<T> {
    return this.#selectable;
  }

  send(item: T, options?: WaitOptions): Promise<void> {
    if (this.#isRendezvous) return this.#sendBatch([item], options, 'send').then(() => {});
    try {
      if (options !== undefined) checkWait(options);
      const turn = this.#futexes.yieldBudget.dueTurn(options);
      const encoded = this.#encode(item);
      const sent = this.#put(encoded, TRY_LOCK) ? RESOLVED : this.#waitToSend(encoded, options);
      return turn === undefined ? sent : sent.then(() => turn);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  sendSync(item: T, options?: SyncWaitOptions): void {
    checkSync(options);
    if (this.#isRendezvous) {
      this.#sendBatchSync([item], options, 'sendSync');
      return;
    }
    const encoded = this.#encode(item);
    if (!this.#put(encoded, TRY_LOCK)) this.#blockToSend(encoded, options);
  }

  trySend(item: T): boolean {
    const encoded = this.#encode(item);
    this.#futexes.method = 'trySend';
    if (this.#put(encoded, WAIT_FOR_LOCK)) return true;
    if (typeof encoded !== 'number') encoded.release();
    return false;
  }

  sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number> {
    return this.#sendBatch(items, options, 'sendMany');
  }

  sendManySync(items: Iterable<T>, options?: SyncWaitOptions): number {
    checkSync(options);
    return this.#sendBatchSync(items, options, 'sendManySync');
  }

  trySendMany(items: Iterable<T>): number {
    const batch = this.#storage.encodeMany(items);
    this.#futexes.method = 'trySendMany';
    try {
      this.#putMany(batch, WAIT_FOR_LOCK);
      batch.release();
    } catch (error) {
      if (batch.sent === 0) throw error;
    }
    return batch.sent;
  }

  receive(options?: WaitOptions): Promise<T> {
    try {
      if (options !== undefined) checkWait(options);
      const turn = this.#futexes.yieldBudget.dueTurn(options);
      const item = this.#takeUnlessQueued();
      const taken =
        item === PENDING
          ? this.#waitToReceive(this.#takeStep, options, 'receive')
          : Promise.resolve(item);
      return turn === undefined ? taken : taken.then(() => turn).then(() => taken);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveSync(options?: SyncWaitOptions): T {
    checkSync(options);
    const futexes = this.#futexes;
    const isInTurn = !futexes.mayHaveWaiters || futexes.serve(futexes.receivers);
    const item = isInTurn ? this.#take(TRY_LOCK) : PENDING;
    return item === PENDING ? this.#blockToReceive(this.#takeStep, options, 'receiveSync') : item;
  }

  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  tryReceive(ifEmpty?: unknown): unknown {
    const futexes = this.#futexes;
    if (!futexes.serve(futexes.receivers)) return ifEmpty;
    futexes.method = 'tryReceive';
    const item = this.#take(WAIT_FOR_LOCK);
    return item === PENDING ? ifEmpty : item;
  }

  receiveMany(max = Infinity, options?: WaitOptions): Promise<T[]> {
    try {
      return this.receiveBy(this.#takeManyStep(max), options, 'receiveMany');
    } catch (error) {
      return Promise.reject(error);
    }
  }

  receiveManySync(max = Infinity, options?: SyncWaitOptions): T[] {
    return this.receiveSyncBy(this.#takeManyStep(max), options, 'receiveManySync');
  }

  tryReceiveMany(max = Infinity): T[] {
    if (checkLimit('max', max, 0) === 0) return [];
    return this.tryReceiveBy(this.#takeManyStep(max), [], 'tryReceiveMany');
  }

  async peek(options?: WaitOptions): Promise<T> {
    checkWait(options);
    const futexes = this.#futexes;
    const item = this.#peekStep(TRY_LOCK);
    if (item !== PENDING) return item;
    return futexes.wait(futexes.arrivals, this.#peekStep, this.#label(options, 'peek'));
  }

  peekSync(options?: SyncWaitOptions): T {
    checkSync(options);
    const item = this.#peekStep(TRY_LOCK);
    if (item !== PENDING) return item;
    return this.#block(this.#futexes.arrivals, this.#peekStep, options, 'peekSync');
  }

  tryPeek(): T | undefined;
  tryPeek<E>(ifEmpty: E): T | E;
  tryPeek(ifEmpty?: unknown): unknown {
    this.#futexes.method = 'tryPeek';
    const item = this.#storage.peek(WAIT_FOR_LOCK);
    return item === PENDING ? ifEmpty : item;
  }

  toArray(): T[] {
    this.#futexes.method = 'toArray';
    return this.#storage.toArray();
  }

  clear(): T[] {
    return this.#change('clear', () => this.#storage.clear());
  }

  close(error?: unknown): void {
    this.#change('close', () => this.#storage.close(error));
  }

  reopen(): void {
    this.#change('reopen', () => this.#storage.reopen());
  }

  reset(): void {
    this.#change('reset', () => this.#storage.reset());
  }

  /**
   * Frees what a dead thread held, and says whether it held anything. The send or receive that it
   * was in has then happened wholly or not at all. Items that it had received are gone with it, and
   * a batch that was waiting for room stays part sent. If it died inside `turnout`, one item may be
   * in both the input and an output.
   *
   * Until then, waiting calls that need the dead thread's lock wait, and `close()` and the state
   * properties work. Any other call that needs it, such as `trySend` or `close(error)`, blocks: in a
   * worker until the recovery, and on the main thread for 5 s, after which it throws `TimeoutError`.
   * So await `worker.terminate()` before making one. Cancelling a send at capacity 0 is such a
   * call, and if it gives up, the item stays on offer.
   */
  recover(threadId: number): boolean {
    return this.#storage.recover(threadId);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new ChannelIterator(this.#selectable.receiving(), () => this.#takeUnlessQueued());
  }

  /**
   * Printing must not wait for a lock that a dead thread holds.
   *
   * @internal
   */
  [INSPECT](...args: InspectArguments): string {
    if (this.#storage.isLocked()) return `${label(this)} <locked>`;
    return show(label(this), this.toArray(), args);
  }

  /**
   * The async form of a receiving call. It throws for bad options.
   *
   * @internal
   */
  protected receiveBy<R>(step: Step<R>, options: WaitOptions | undefined, method: string) {
    checkWait(options);
    const turn = this.#futexes.yieldBudget.dueTurn(options);
    const result = this.#futexes.receivers.queued > 0 ? PENDING : this.#takeBy(step, TRY_LOCK);
    const taken =
      result === PENDING ? this.#waitToReceive(step, options, method) : Promise.resolve<R>(result);
    return turn === undefined ? taken : taken.then(() => turn).then(() => taken);
  }

  /** @internal */
  protected receiveSyncBy<R>(step: Step<R>, options: SyncWaitOptions | undefined, method: string) {
    checkSync(options);
    const futexes = this.#futexes;
    const result = futexes.serve(futexes.receivers) ? this.#takeBy(step, TRY_LOCK) : PENDING;
    return result === PENDING ? this.#blockToReceive(step, options, method) : result;
  }

  /** @internal */
  protected tryReceiveBy<R>(step: Step<R>, ifEmpty: R, method: string): R {
    const futexes = this.#futexes;
    if (!futexes.serve(futexes.receivers)) return ifEmpty;
    futexes.method = method;
    const result = this.#takeBy(step, WAIT_FOR_LOCK);
    return result === PENDING ? ifEmpty : result;
  }

  /** Serving this thread's waiting calls may run the user's code, which could change the item. */
  #encode(item: T): EncodedItem {
    const encoded = this.#storage.encode(item);
    if (typeof encoded === 'number' || this.#futexes.senders.queued === 0) return encoded;
    return this.#storage.retain(encoded);
  }

  #put(item: EncodedItem, mode: Mode): boolean {
    const futexes = this.#futexes;
    if (futexes.mayHaveWaiters && !futexes.serve(futexes.senders)) return false;
    if (!this.#storage.put(item, mode)) return false;
    try {
      if (typeof item !== 'number') item.release();
      if (futexes.mayHaveWaiters && futexes.hasWaiters) futexes.serveReceivers();
    } catch {}
    return true;
  }

  #putStep(item: EncodedItem): Step<void> {
    return (mode) => {
      if (!this.#storage.put(item, mode)) return PENDING;
      try {
        if (typeof item !== 'number') item.release();
      } catch {}
      return undefined;
    };
  }

  #waitToSend(item: EncodedItem, options: WaitOptions | undefined): Promise<void> {
    const step = this.#putStep(this.#storage.retain(item));
    return this.#futexes.wait(this.#futexes.senders, step, this.#label(options, 'send'));
  }

  #blockToSend(item: EncodedItem, options: SyncWaitOptions | undefined): void {
    // A blocked thread runs none of the user's code, except in serving its own async calls.
    const kept = this.#futexes.hasWaiters ? this.#storage.retain(item) : item;
    this.#block(this.#futexes.senders, this.#putStep(kept), options, 'sendSync');
  }

  #putMany(batch: Batch, mode: Mode): boolean {
    const futexes = this.#futexes;
    if (batch.count > 0 && !futexes.serve(futexes.senders)) return false;
    const isDone = this.#storage.putMany(batch, mode);
    try {
      futexes.serveReceivers();
    } catch {}
    return isDone;
  }

  #putManyStep(batch: Batch): Step<void> {
    return (mode) => (this.#storage.putMany(batch, mode) ? undefined : PENDING);
  }

  async #sendBatch(items: Iterable<T>, options: WaitOptions | undefined, method: string) {
    const futexes = this.#futexes;
    const batch = this.#storage.encodeMany(items);
    checkWait(options);
    batch.signal = options?.signal;
    const turn = futexes.yieldBudget.dueTurn(options);
    const withdraw = (): void => {
      futexes.method = method;
      this.#storage.withdrawSend?.(batch);
    };
    try {
      if (!this.#putMany(batch, TRY_LOCK)) {
        const step = this.#putManyStep(batch);
        await futexes.wait(futexes.senders, step, this.#label(options, method), withdraw);
      }
      batch.release();
    } catch (error) {
      // The error may be a stack overflow, and the rest needs a fresh stack.
      await RESOLVED;
      withdraw();
      if (batch.sent === 0 || batch.sent < batch.count) return endBatch(error, batch.sent, options);
    }
    if (turn !== undefined) await turn;
    return batch.sent;
  }

  #sendBatchSync(items: Iterable<T>, options: SyncWaitOptions | undefined, method: string): number {
    const storage = this.#storage;
    const batch = storage.encodeMany(items);
    try {
      if (!this.#putMany(batch, TRY_LOCK)) {
        this.#block(this.#futexes.senders, this.#putManyStep(batch), options, method);
      }
      batch.release();
      return batch.sent;
    } catch (error) {
      const { offeredAt } = batch;
      try {
        this.#futexes.method = method;
        if (offeredAt !== undefined) storage.withdrawSend?.(batch);
      } catch (failure) {
        if ((failure as MaybeOverflow)?.name !== 'RangeError') throw failure;
        // A receiver may take the item at any moment, so the only true answer is that it was sent.
        batch.sent++;
        RESOLVED.then(() => storage.confirmOffer?.(offeredAt as number));
      }
      const isCounted =
        batch.sent === batch.count || (error as MaybeOverflow)?.name === 'RangeError';
      return batch.sent > 0 && isCounted ? batch.sent : endBatch(error, batch.sent, options);
    }
  }

  readonly #takeStep: Step<T> = (mode) => this.#storage.take(mode);

  readonly #peekStep: Step<T> = (mode) => this.#storage.peek(mode);

  #takeManyStep(max: number): Step<T[]> {
    checkLimit('max', max, 1);
    return (mode) => this.#storage.takeMany(max, mode);
  }

  /** `#takeBy` for one item, with no call through a closure. */
  #take(mode: Mode): T | typeof PENDING {
    const item = this.#storage.take(mode);
    const futexes = this.#futexes;
    try {
      if (futexes.mayHaveWaiters && item !== PENDING && futexes.hasWaiters) {
        futexes.serve(futexes.senders);
      }
    } catch {}
    return item;
  }

  /** An async call does not pass this thread's earlier ones. */
  #takeUnlessQueued(): T | typeof PENDING {
    const futexes = this.#futexes;
    return futexes.mayHaveWaiters && futexes.receivers.queued > 0 ? PENDING : this.#take(TRY_LOCK);
  }

  #takeBy<R>(step: Step<R>, mode: Mode): R | typeof PENDING {
    const result = step(mode);
    try {
      if (result !== PENDING) this.#futexes.serve(this.#futexes.senders);
    } catch {}
    return result;
  }

  readonly #withdrawReceive = (): void => this.#storage.withdrawReceive?.();

  #waitToReceive<R>(step: Step<R>, options: WaitOptions | undefined, method: string): Promise<R> {
    const futexes = this.#futexes;
    const labelled = this.#label(options, method);
    return futexes.wait(futexes.receivers, step, labelled, this.#withdrawReceive);
  }

  #blockToReceive<R>(step: Step<R>, options: SyncWaitOptions | undefined, method: string): R {
    try {
      return this.#block(this.#futexes.receivers, step, options, method);
    } catch (error) {
      try {
        this.#withdrawReceive();
      } catch {
        RESOLVED.then(this.#withdrawReceive);
      }
      throw error;
    }
  }

  #block<R>(futex: Futex, step: Step<R>, options: SyncWaitOptions | undefined, method: string): R {
    this.#storage.checkNotInside();
    return this.#futexes.block(futex, step, this.#label(options, method));
  }

  /** For the rare calls that change the whole channel. */
  #change<R>(method: string, change: () => R): R {
    checkStack();
    this.#futexes.method = method;
    const result = change();
    try {
      this.#futexes.serveAll();
    } catch {}
    return result;
  }

  #label(options: WaitOptions | undefined, method: string): WaitOptions | undefined {
    return options && labelWait(options, `${this[Symbol.toStringTag]}.${method}`);
  }
}
