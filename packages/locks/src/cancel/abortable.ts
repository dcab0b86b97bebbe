import type { WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkDuration,
  checkFunction,
  checkWait,
  labelWait,
} from '@syncraft/core/internal';

function race<R>(
  fn: (signal: AbortSignal) => R | PromiseLike<R>,
  options: WaitOptions,
): Promise<R> {
  return new Promise((resolve, reject) => {
    checkFunction('fn', fn);
    checkWait(options);
    const controller = new AbortController();
    const cancellation = new Cancellation(options, (reason) => {
      reject(reason);
      controller.abort(reason);
    });
    const run = async (): Promise<R> => {
      try {
        return await fn(controller.signal);
      } finally {
        cancellation.stop();
      }
    };
    run().then(resolve, reject);
  });
}

/**
 * Calls `fn`, and rejects with `TimeoutError` if it has not settled within `timeout` ms. Nothing
 * can stop a function from outside: `fn` should heed the signal it gets, and what it returns or
 * throws too late is dropped.
 */
export async function withTimeout<R>(
  fn: (signal: AbortSignal) => R | PromiseLike<R>,
  timeout: number,
): Promise<R> {
  return await race(fn, labelWait({ timeout: checkDuration('timeout', timeout) }, 'withTimeout'));
}

/**
 * Calls `fn`, and rejects with `signal.reason` as soon as the signal aborts. If it has already
 * aborted, `fn` is not called. What `fn` returns or throws too late is dropped.
 */
export function abortable<R>(
  fn: (signal: AbortSignal) => R | PromiseLike<R>,
  signal: AbortSignal | undefined,
): Promise<R> {
  return race(fn, { signal });
}
