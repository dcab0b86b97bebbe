import type { WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkFunction,
  checkInteger,
  checkObject,
  checkWait,
  MAX_TIMER_MS,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { withDeadline } from '../cancel/deadline.js';
import { labelPlain } from '../guards/guard.js';
import { Mutex } from '../mutex/mutex.js';
import { type CreateLock, type ExternalLock, Lease, type LeaseGuard } from './lease.js';
import type { Locker } from './locker.js';

/** How an adapted lock is named, and how long its lease lasts. */
export interface AdaptLockOptions {
  /** The lock's name on its server. Without it, `lockAll` can deadlock between processes. */
  name?: string | undefined;
  /**
   * Milliseconds for which the server keeps the lock after an `acquire` or a `renew`. The adapter then
   * calls `renew` four times in that span, and aborts `guard.signal` if none has succeeded in 80% of
   * it. Without it, a holder whose connection stalls is never told that its lease has run out.
   */
  leaseTime?: number | undefined;
}

/** Rejects as soon as the caller gives up. The next call asks only when the attempt has ended. */
function acquireLease(
  create: CreateLock,
  lease: Lease,
  deadline: WaitOptions,
): Promise<LeaseGuard> {
  return new Promise((resolve, reject) => {
    const attempt = new AbortController();
    const cancellation = new Cancellation(deadline, (reason) => {
      reject(reason);
      attempt.abort(reason);
    });
    lease.acquire(create, attempt.signal).then(
      () => {
        cancellation.stop();
        // Nobody is left to hear of a failed release, and a lease runs out by itself.
        if (attempt.signal.aborted) lease.release().catch(() => {});
        else resolve(lease);
      },
      (error: unknown) => {
        cancellation.stop();
        reject(error);
      },
    );
  });
}

/** One outage can fail both `fn` and the release, and the caller needs to hear of its own work. */
async function withLease<R>(
  lease: LeaseGuard,
  fn: (guard: LeaseGuard) => R | PromiseLike<R>,
): Promise<R> {
  let result: R;
  try {
    result = await fn(lease);
  } catch (error) {
    await lease.release().catch(() => {});
    throw error;
  }
  await lease.release();
  return result;
}

/**
 * Makes any acquire-and-release lock a `Locker`. Calls on the result queue in this thread in
 * arrival order, and only the first asks the lock. A cancelled call rejects at once. If both the
 * callback of `withLock` and the release fail, it rejects with the callback's error.
 *
 * @param create Gives the lock for one acquisition, and arranges for `onLost` to be called if the
 * lock learns that its lease is lost. Set `leaseTime` too, as it cannot learn that from a silent server.
 */
export function adaptLock(
  create: (onLost: (reason?: unknown) => void) => ExternalLock,
  options: AdaptLockOptions = {},
): Locker<LeaseGuard> {
  checkFunction('create', create);
  const { name, leaseTime } = checkObject('options', options);
  warnUnknownOptions('adaptLock', options, ['name', 'leaseTime']);
  if (leaseTime !== undefined) checkInteger('leaseTime', leaseTime, 1, MAX_TIMER_MS);
  if (name !== undefined && typeof name !== 'string') {
    throw new TypeError(mismatch('name', 'a string', name));
  }
  const local = new Mutex();
  const lock = (waitOptions?: WaitOptions): Promise<LeaseGuard> =>
    withDeadline(waitOptions, 'adaptLock.lock', async (deadline) => {
      const guard = await local.lock(deadline);
      if (deadline.signal?.aborted) guard.release();
      checkWait(deadline);
      return await acquireLease(create, new Lease(guard, leaseTime), deadline);
    });
  return {
    orderKey: name === undefined ? undefined : `external:${name}`,
    lock,
    async withLock(fn, waitOptions) {
      checkFunction('fn', fn);
      return await withLease(await lock(labelPlain(waitOptions, 'adaptLock.withLock')), fn);
    },
  };
}
