import type { PENDING } from '@syncraft/core/internal';
import type { WaitingCall } from '../../waiting-call.js';
import type { Borrower } from '../selectable.js';
import type { ChannelFutexes, Mode } from './futexes.js';

/** One item that has been checked, and is ready to be copied in. */
export type EncodedItem = number | { release(): void };

/** The encoded items of one call, and how many have gone. */
export interface Batch {
  readonly count: number;
  sent: number;
  /** At capacity 0: the position of the item that is on offer, waiting to be taken. */
  offeredAt?: number | undefined;
  /** At capacity 0: the call's signal, which withdraws the offer as soon as it has aborted. */
  signal?: AbortSignal | undefined;
  release(): void;
}

/**
 * What a shared channel keeps in shared memory: a ring or a heap. No method waits for an item or for
 * room. On a closed channel the `put` methods throw, and so do the taking ones once it is drained,
 * except in the mode `WAIT_FOR_LOCK`.
 */
export interface ChannelStorage<T> {
  readonly futexes: ChannelFutexes;
  readonly capacity: number;
  readonly size: number;
  readonly isClosed: boolean;
  readonly isDrained: boolean;
  /** May run the user's code. The result may still refer to the item's own bytes: see `retain`. */
  encode(item: T): EncodedItem;
  /** Gives an encoded item that later changes to the original cannot reach. */
  retain(item: EncodedItem): EncodedItem;
  encodeMany(items: Iterable<T>): Batch;
  put(item: EncodedItem, mode: Mode): boolean;
  /** Sends what it can, and says whether that was all. */
  putMany(batch: Batch, mode: Mode): boolean;
  /** Leaves the item if its codec has ended `call`. */
  take(mode: Mode, call?: WaitingCall): T | typeof PENDING;
  /** At least one item, and at most `max`. */
  takeMany(max: number, mode: Mode): T[] | typeof PENDING;
  /** The next item, which is taken only if `accept` is given and returns true. */
  peek(mode: Mode, accept?: Borrower<T>): T | typeof PENDING;
  /** What a receiver gets once the channel is drained. */
  drainedError(): unknown;
  /** Whether another thread keeps `toArray` from starting now. */
  isLocked(): boolean;
  toArray(): T[];
  clear(): T[];
  close(reason: unknown): void;
  reopen(): void;
  reset(): void;
  recover(threadId: number): boolean;
  /** Makes the next change of size wake a futex. */
  markObserved(): void;
  /** Call before blocking. It throws if this thread is inside an operation, and would never wake. */
  checkNotInside(): void;
  /** Takes back the offer of a sender that gives up. It may find that the item was sent. */
  withdrawSend?(batch: Batch): void;
  /** Makes an offer an item like any other, if it is still there. */
  confirmOffer?(position: number): void;
  /** Undoes what a receiver that gives up has left behind. */
  withdrawReceive?(): void;
}
