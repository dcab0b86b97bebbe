import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkSync, checkWait, PENDING } from '@syncraft/core/internal';
import { endBatch, SENT } from '../outcomes.js';
import type { Signals } from './signals.js';
import { type Batch, BRIEF, EXACT, type Mode, type Parcel, release, type Store } from './store.js';
import { blockFor, type Step, waitFor } from './waiting.js';

/**
 * The sending calls of a shared channel: each is one attempt on the store, repeated on a futex if it
 * must wait. Closures are made in separate methods, so a send that need not wait allocates nothing.
 */
export class Sending<T> {
  readonly #store: Store<T>;
  readonly #signals: Signals;
  /** A rendezvous send stands in shared memory while it waits, which only a batch keeps track of. */
  readonly #isRendezvous: boolean;

  constructor(store: Store<T>) {
    this.#store = store;
    this.#signals = store.signals;
    this.#isRendezvous = store.capacity === 0;
  }

  one(item: T, options: WaitOptions | undefined): Promise<void> {
    if (this.#isRendezvous) return this.many([item], options).then(() => {});
    try {
      if (options !== undefined) checkWait(options);
      const parcel = this.#store.pack(item);
      if (this.#put(parcel, BRIEF)) return SENT;
      return waitFor(this.#store, this.#signals.senders, this.#putStep(parcel), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  oneSync(item: T, options: SyncWaitOptions | undefined): void {
    checkSync(options);
    if (this.#isRendezvous) {
      this.manySync([item], options);
      return;
    }
    const parcel = this.#store.pack(item);
    if (!this.#put(parcel, BRIEF)) this.#block(this.#putStep(parcel), options);
  }

  tryOne(item: T): boolean {
    const parcel = this.#store.pack(item);
    if (this.#put(parcel, EXACT)) return true;
    release(parcel);
    return false;
  }

  async many(items: Iterable<T>, options: WaitOptions | undefined): Promise<number> {
    const store = this.#store;
    const batch = store.packMany(items);
    checkWait(options);
    try {
      if (!this.#putMany(batch, BRIEF)) {
        const withdraw = (): void => store.withdrawSend?.(batch);
        await waitFor(store, this.#signals.senders, this.#putManyStep(batch), options, withdraw);
      }
      return batch.sent;
    } catch (error) {
      return this.#endBatch(error, batch, options);
    } finally {
      batch.release();
    }
  }

  manySync(items: Iterable<T>, options: SyncWaitOptions | undefined): number {
    checkSync(options);
    const batch = this.#store.packMany(items);
    try {
      if (!this.#putMany(batch, BRIEF)) this.#block(this.#putManyStep(batch), options);
      return batch.sent;
    } catch (error) {
      return this.#endBatch(error, batch, options);
    } finally {
      batch.release();
    }
  }

  tryMany(items: Iterable<T>): number {
    const batch = this.#store.packMany(items);
    this.#putMany(batch, EXACT);
    batch.release();
    return batch.sent;
  }

  /** Whether a new send would overtake none of this thread's waiting ones. */
  #hasTurn(): boolean {
    const { senders } = this.#signals;
    if (senders.queued === 0) return true;
    senders.serve();
    return senders.queued === 0;
  }

  #put(parcel: Parcel, mode: Mode): boolean {
    if (!this.#hasTurn() || !this.#store.put(parcel, mode)) return false;
    release(parcel);
    this.#signals.serveReceivers();
    return true;
  }

  #putMany(batch: Batch, mode: Mode): boolean {
    if (batch.count > 0 && !this.#hasTurn()) return false;
    const isDone = this.#store.putMany(batch, mode);
    this.#signals.serveReceivers();
    return isDone;
  }

  #putStep(parcel: Parcel): Step<void> {
    return (mode) => (this.#store.put(parcel, mode) ? release(parcel) : PENDING);
  }

  #putManyStep(batch: Batch): Step<void> {
    return (mode) => (this.#store.putMany(batch, mode) ? undefined : PENDING);
  }

  #endBatch(error: unknown, batch: Batch, options: WaitOptions | undefined): number {
    this.#store.withdrawSend?.(batch);
    const isWhole = batch.sent > 0 && batch.sent === batch.count;
    return isWhole ? batch.sent : endBatch(error, batch.sent, options);
  }

  #block(step: Step<void>, options: SyncWaitOptions | undefined): void {
    this.#store.checkNotInside();
    const inTurn: Step<void> = (mode) => {
      this.#signals.serveReceivers();
      return this.#hasTurn() ? step(mode) : PENDING;
    };
    blockFor(this.#store, this.#signals.senders, this.#signals.receivers, inTurn, options);
  }
}
