import type { PENDING } from '@syncraft/core/internal';
import type { Signals } from './signals.js';

/** Waits out another thread's operation, so that a failure means full or empty. */
export const EXACT = 0;
/** May also fail because another thread is in the way. The caller tries again. */
export const BRIEF = 1;
/** As `BRIEF`, and a failure arranges for a futex to be woken once the answer may differ. */
export const PARKING = 2;

/** How an attempt on a store behaves when it cannot go ahead. */
export type Mode = typeof EXACT | typeof BRIEF | typeof PARKING;

/** One checked and encoded item. */
export type Parcel = number | { release(): void };

export function release(parcel: Parcel): void {
  if (typeof parcel !== 'number') parcel.release();
}

/** The checked and encoded items of one call, and how many have gone. */
export interface Batch {
  readonly count: number;
  sent: number;
  release(): void;
}

/**
 * The shared state of a channel. No method waits for an item or for room. On a closed channel the
 * `put` methods throw, and so do the taking ones once it is drained, except in `EXACT` mode.
 */
export interface Store<T> {
  readonly signals: Signals;
  readonly capacity: number;
  readonly size: number;
  readonly isClosed: boolean;
  readonly isDrained: boolean;
  /** Whether the last failure was of a kind that no wake-up follows. */
  readonly mustPoll?: boolean;
  pack(item: T): Parcel;
  packMany(items: Iterable<T>): Batch;
  put(parcel: Parcel, mode: Mode): boolean;
  /** Sends what it can, and says whether that was all. */
  putMany(batch: Batch, mode: Mode): boolean;
  take(mode: Mode): T | typeof PENDING;
  /** At least one item, and at most `max`. */
  takeMany(max: number, mode: Mode): T[] | typeof PENDING;
  /** The next item, which is taken only if `accept` is given and returns true. */
  peek(mode: Mode, accept?: (item: T) => boolean): T | typeof PENDING;
  /** What a receiver gets once the channel is drained. */
  drainedError(): unknown;
  /** Whether another thread keeps `toArray` from starting now. */
  isHeld(): boolean;
  toArray(): T[];
  clear(): T[];
  close(reason: unknown): void;
  reopen(): void;
  recover(threadId: number): boolean;
  /** Makes the next change of size wake a futex. */
  markObserved(): void;
  /** Throws if this thread is inside an operation, where blocking would never end. */
  checkNotInside(): void;
  /** Undoes what a sender that gives up has left behind. It may find that one more item was sent. */
  withdrawSend?(batch: Batch): void;
  /** Undoes what a receiver that gives up has left behind. */
  withdrawReceive?(): void;
}
