import { TimeoutError } from '../errors.js';
import type { SyncWaitOptions } from '../waiting/options.js';
import { canBlock } from './blocking.js';
import { pause } from './spin.js';
import { threadId } from './thread.js';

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

export interface BriefLock {
  tryLock(): boolean;
  /** Throws `TimeoutError` once the timeout is over. */
  lockSync(options: SyncWaitOptions): unknown;
}

/** Milliseconds that this thread waits for a briefly held lock. */
export function defaultPatience(): number {
  return threadId === 0 || !canBlock() ? MAIN_THREAD_MS : Infinity;
}

/** Takes the lock, asleep or, where blocking is forbidden, spinning. False if patience ran out. */
export function outlastHolder(lock: BriefLock, patience: number = defaultPatience()): boolean {
  if (patience === Infinity) return acquireWithin(lock, Infinity);
  for (let left = patience; left > 0; left -= SLICE_MS) {
    if (acquireWithin(lock, Math.min(left, SLICE_MS))) return true;
  }
  return false;
}

/** The error for when `outlastHolder` gives false. */
export function stalled(patience: number = defaultPatience()): TimeoutError {
  return new TimeoutError(
    `Another thread has held the lock for ${patience} ms. If it has died, call recover(threadId)`,
  );
}

function acquireWithin(lock: BriefLock, timeout: number): boolean {
  if (!canBlock()) {
    for (const end = performance.now() + timeout; !lock.tryLock(); pause(SPIN_PAUSES)) {
      if (performance.now() >= end) return false;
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
