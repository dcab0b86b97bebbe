import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { type Attempt, exponentialDelay, PENDING, POLL, spinUntil } from '@syncraft/core/internal';
import { LockFutex, type WaitStrategy } from '../shared/wait-strategy.js';

/** The longest sleep between two looks, in ms, which bounds how late a waiter is. */
const LONGEST_SLEEP_MS = 1;

const delayOf = (round: number): number => exponentialDelay(round, LONGEST_SLEEP_MS);

/**
 * Waiting by polling, so there is no wake-up to lose. Async calls use a futex for its queue and
 * its timer, and only a release in their own thread wakes them early.
 */
export class SpinWait implements WaitStrategy {
  readonly #futex: LockFutex;

  constructor(words: Int32Array, index: number) {
    this.#futex = new LockFutex(words, index);
  }

  get queued(): number {
    return this.#futex.queued;
  }

  wait<T>(attempt: Attempt<T>, options?: WaitOptions): Promise<T> {
    return this.#futex.wait<T>((parking) => {
      const result = attempt(parking);
      return parking && result === PENDING ? POLL : result;
    }, options);
  }

  waitSync<T>(attempt: Attempt<T>, options?: SyncWaitOptions): T {
    const tryOnce = (round: number): T | undefined => {
      const result = attempt(delayOf(round) > 0);
      return result === PENDING || result === POLL ? undefined : result;
    };
    return spinUntil(tryOnce, delayOf, options);
  }

  wake(): void {
    if (this.#futex.queued !== 0) this.#futex.wake();
  }

  forceWake(): void {
    this.#futex.forceWake();
  }
}
