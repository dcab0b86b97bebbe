import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { type Attempt, type Futex, PENDING, POLL } from '@syncraft/core/internal';
import { BRIEF, type Mode, PARKING, type Store } from './store.js';

/** One try at an operation on a store. */
export type Step<R> = (mode: Mode) => R | typeof PENDING;

export function toAttempt<T, R>(store: Store<T>, step: Step<R>): Attempt<R> {
  return (parking) => {
    const result = step(parking ? PARKING : BRIEF);
    return result === PENDING && parking && store.mustPoll ? POLL : result;
  };
}

/**
 * `Futex.waitSync`. No event loop will run this thread's calls that wait on the `opposite` side,
 * and they may be all that can end this wait. So `step` must serve them, and while any is left the
 * thread polls: their wake-up goes to the other futex.
 */
export function blockFor<T, R>(
  store: Store<T>,
  futex: Futex,
  opposite: Futex,
  step: Step<R>,
  options: SyncWaitOptions | undefined,
): R {
  const attempt = toAttempt(store, step);
  return futex.waitSync((parking) => {
    const result = attempt(parking);
    return result === PENDING && parking && opposite.queued > 0 ? POLL : result;
  }, options);
}

/** `Futex.wait`, with `withdraw` run in the very step that fails or cancels the call. */
export function waitFor<T, R>(
  store: Store<T>,
  futex: Futex,
  step: Step<R>,
  options: WaitOptions | undefined,
  withdraw?: () => void,
): Promise<R> {
  return new Promise((resolve, reject) => {
    const attempt = toAttempt(store, step);
    const result = futex.spin(attempt);
    if (result !== PENDING) return resolve(result);
    const fail = (reason: unknown): void => {
      try {
        withdraw?.();
        reject(reason);
      } catch (error) {
        reject(error);
      }
    };
    futex.watch(attempt, resolve, fail, options);
    // At capacity 0, beginning to wait is itself what lets the other side go on.
    if (store.capacity === 0) store.signals.serve();
  });
}
