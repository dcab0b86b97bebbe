import type { Cancellation } from './cancellation.js';

/** `Waiter.place` of a waiter in the first-in-first-out list. */
export const LISTED = -1;
/** `Waiter.place` of a waiter that has left its queue. */
export const GONE = -2;

/** One pending call. Only its `WaitQueue` writes to it. */
export interface Waiter<T, D = undefined> {
  /** What the call asked for, such as a number of permits or an item to send. */
  readonly data: D;
  readonly priority: number;
  readonly resolve: (value: T) => void;
  readonly reject: (reason: unknown) => void;
  cancellation: Cancellation | undefined;
  /** `LISTED`, `GONE`, or an index into the heap. */
  place: number;
  /** Arrival number among the heap's waiters, which breaks ties. */
  arrival: number;
  previous: Waiter<T, D> | undefined;
  next: Waiter<T, D> | undefined;
}
