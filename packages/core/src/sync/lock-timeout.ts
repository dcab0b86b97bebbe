import { pause } from '../backoff/spin.js';
import { TimeoutError } from '../errors/errors.js';
import { threadId } from '../threads/thread.js';
import { now } from '../waiting/clock.js';
import { type LabelledWait, type SyncWaitOptions, timedOut } from '../waiting/options.js';
import { canBlock } from './blocking.js';

/*
 * Calls such as `map.set` and `heap.pop` hold a lock for a moment, and have no async form. If the
 * holder has died, the thread that now waits may be the very one that must run `recoverOnExit`. So
 * the main thread gives up after a while, and returns to its event loop.
 */

/** Milliseconds that the main thread waits. A live holder leaves in microseconds. */
const MAIN_THREAD_MS = 5000;
/** The wait is timed in slices of this many ms, so that a suspended process does not use it all up. */
const SLICE_MS = 1000;
/** Pauses between two tries on a thread that cannot sleep: about as long as one operation takes. */
const SPIN_PAUSES = 8;

export interface TimedLock {
  tryLock(): boolean;
  /** Throws `TimeoutError` once the timeout is over. */
  lockSync(options: SyncWaitOptions): unknown;
}

/** Milliseconds that this thread waits for a briefly held lock. */
export function defaultLockTimeout(): number {
  return threadId === 0 || !canBlock() ? MAIN_THREAD_MS : Infinity;
}

/** Takes the lock, asleep or, where blocking is forbidden, spinning. False if the time ran out. */
export function lockWithin(lock: TimedLock, timeout: number = defaultLockTimeout()): boolean {
  if (timeout === Infinity) return acquireWithin(lock, Infinity);
  for (let left = timeout; left > 0; left -= SLICE_MS) {
    if (acquireWithin(lock, Math.min(left, SLICE_MS))) return true;
  }
  return false;
}

/** The error for when `lockWithin` gives false. `wait` names the call and the holder. */
export function lockTimedOut(
  timeout: number = defaultLockTimeout(),
  wait?: LabelledWait,
): TimeoutError {
  const error = timedOut({ ...wait, timeout });
  error.message += '. If the holder has died, call recover(threadId)';
  return error;
}

function acquireWithin(lock: TimedLock, timeout: number): boolean {
  if (!canBlock()) {
    for (const end = now() + timeout; !lock.tryLock(); pause(SPIN_PAUSES)) {
      if (now() >= end) return false;
    }
    return true;
  }
  try {
    lock.lockSync({ timeout });
    return true;
  } catch (error) {
    if (error instanceof TimeoutError) return false;
    throw error;
  }
}
