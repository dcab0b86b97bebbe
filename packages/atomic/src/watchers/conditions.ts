import type { WaitOptions } from '@syncraft/core';
import { type Attempt, type FutexWaiter, PENDING, WaitQueue } from '@syncraft/core/internal';

/** The one-thread counterpart of a futex whose waiters each have their own condition. */
export class Conditions {
  readonly #queue = new WaitQueue<unknown, Attempt<unknown>>();

  watch<T>(
    attempt: Attempt<T>,
    resolve: (value: T) => void,
    reject: (reason: unknown) => void,
    options?: WaitOptions,
  ): FutexWaiter {
    const waiter = this.#queue.add(attempt, resolve as (value: unknown) => void, reject, options);
    this.#try(waiter);
    return waiter;
  }

  unwatch(waiter: FutexWaiter): void {
    this.#queue.remove(waiter);
  }

  /** Tries every waiter before it returns, in order of arrival. */
  wake(): void {
    if (this.#queue.size === 0) return;
    for (const waiter of this.#queue.toArray()) if (this.#queue.has(waiter)) this.#try(waiter);
  }

  #try(waiter: FutexWaiter): void {
    try {
      const result = waiter.data(true);
      if (result !== PENDING) this.#queue.resolve(waiter, result);
    } catch (error) {
      this.#queue.reject(waiter, error);
    }
  }
}
