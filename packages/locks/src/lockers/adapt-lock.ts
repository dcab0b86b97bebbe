import { LockStateError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkFunction,
  checkObject,
  checkWait,
  mismatch,
} from '@syncraft/core/internal';
import { withDeadline } from '../cancel/deadline.js';
import type { Guard } from '../guards/guard.js';
import { MutexState } from '../mutex/mutex-state.js';
import type { Locker } from './locker.js';

/** A lock from elsewhere, such as a `Mutex` of redis-semaphore. */
export interface ExternalLock {
  /**
   * Settles once the lock is held, and throws, rejects or gives `false` if it is not. The signal
   * aborts if the caller gives up; a lock that is won after that is released.
   */
  acquire(signal: AbortSignal): unknown;
  /** Called once after each acquisition, also if the lease was lost. It may return a promise. */
  release(): unknown;
}

/** The hold on an adapted lock. Declare it with `await using`, or await `release`. */
export interface LeaseGuard extends AsyncDisposable {
  /** Aborts if the lease is lost. Another holder may then be at work, so stop. */
  readonly signal: AbortSignal;
  /** Rejects with what the lock's own `release` throws. A second call releases nothing. */
  release(): Promise<void>;
}

/** How an adapted lock is known to `lockAll`. */
export interface AdaptLockOptions {
  /** The lock's name on its server. Without it, `lockAll` can deadlock between processes. */
  name?: string | undefined;
}

type CreateLock = (onLost: (reason?: unknown) => void) => ExternalLock;

class Lease implements LeaseGuard {
  readonly #lost = new AbortController();
  readonly #turn: Guard;
  #lock: ExternalLock | undefined;
  #releasing: Promise<void> | undefined;

  constructor(turn: Guard) {
    this.#turn = turn;
  }

  get signal(): AbortSignal {
    return this.#lost.signal;
  }

  /** If it fails, nothing is left to release. */
  async acquire(create: CreateLock, signal: AbortSignal): Promise<void> {
    try {
      const lock = create((reason = new LockStateError('The lease on the lock was lost')) => {
        if (this.#releasing === undefined) this.#lost.abort(reason);
      });
      checkFunction('create().acquire', lock?.acquire);
      checkFunction('create().release', lock.release);
      if ((await lock.acquire(signal)) === false) {
        throw new LockStateError('The lock was refused: its acquire gave false');
      }
      this.#lock = lock;
    } catch (error) {
      this.#turn.release();
      throw error;
    }
  }

  release(): Promise<void> {
    if (this.#releasing) return this.#releasing.catch(() => {});
    this.#releasing = Promise.resolve()
      .then(async () => void (await this.#lock?.release()))
      .finally(() => this.#turn.release());
    return this.#releasing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }
}

/** Rejects as soon as the caller gives up. The turn passes on only when the attempt has ended. */
function acquireLease(create: CreateLock, turn: Guard, deadline: WaitOptions): Promise<LeaseGuard> {
  return new Promise((resolve, reject) => {
    const lease = new Lease(turn);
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
 * @param create Gives the lock for one acquisition, and arranges for `onLost` to be called if its
 * lease is lost: `(onLockLost) => new RedisMutex(redis, 'jobs', { onLockLost })`.
 */
export function adaptLock(
  create: (onLost: (reason?: unknown) => void) => ExternalLock,
  options: AdaptLockOptions = {},
): Locker<LeaseGuard> {
  checkFunction('create', create);
  const { name } = checkObject('options', options);
  if (name !== undefined && typeof name !== 'string') {
    throw new TypeError(mismatch('name', 'a string', name));
  }
  const turns = new MutexState(undefined);
  const lock = (waitOptions?: WaitOptions): Promise<LeaseGuard> =>
    withDeadline(waitOptions, 'adaptLock.lock', async (deadline) => {
      const turn = await turns.lock(deadline);
      if (deadline.signal?.aborted) turn.release();
      checkWait(deadline);
      return acquireLease(create, turn, deadline);
    });
  return {
    orderKey: name === undefined ? undefined : `external:${name}`,
    lock,
    async withLock(fn, waitOptions) {
      checkFunction('fn', fn);
      return await withLease(await lock(waitOptions), fn);
    },
  };
}
