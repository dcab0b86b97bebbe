import { TimeoutError } from '@syncraft/core';

/**
 * Seconds after which a call that cannot wait gives up on a lock. A live holder leaves in
 * microseconds, and a dead one may be waiting for this very thread to recover it. Each second is
 * timed apart, so that a suspended process does not use them all up.
 */
const STALL_SECONDS = 5;

/** Repeats `acquire`, which throws `TimeoutError` when its `timeout` is over. */
export function outlastHolder<R>(acquire: (options: { timeout: number }) => R): R {
  for (let second = 0; second < STALL_SECONDS; second++) {
    try {
      return acquire({ timeout: 1000 });
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
    }
  }
  throw new TimeoutError(
    `Another thread has been inside a channel operation for ${STALL_SECONDS} s. ` +
      'If it has died, call recover() with its id',
  );
}
