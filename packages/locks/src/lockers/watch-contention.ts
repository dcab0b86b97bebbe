import { ClosedError, TimeoutError } from '@syncraft/core';
import {
  checkDuration,
  checkFunction,
  checkObject,
  checkWait,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { checkDelay, sleep } from '../cancel/sleep.js';
import { releaseAll } from './in-order.js';
import type { Locker } from './locker.js';

/** Milliseconds between samples: rare enough to add no contention of its own. */
const DEFAULT_INTERVAL_MS = 1000;

/** How `watchContention` samples. */
export interface WatchContentionOptions {
  /** Milliseconds from one sample to the start of the next. The default is 1,000. */
  interval?: number | undefined;
  /** A sample gives up after this many ms and reports that number, so that a stuck lock shows. */
  max?: number | undefined;
  /** Ends the watch: the iteration then throws `signal.reason`. */
  signal?: AbortSignal | undefined;
}

async function* sample(
  lock: Locker,
  interval: number,
  max: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<number, void> {
  for (;;) {
    // The global clock, which a test may fake together with the timers behind `max` and `interval`.
    const start = performance.now();
    let waited = max;
    try {
      const guard = await lock.lock({ signal, timeout: max });
      waited = Math.min(performance.now() - start, max);
      await releaseAll([guard], true);
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof ClosedError) return;
      if (!(error instanceof TimeoutError)) throw error;
    }
    yield waited;
    await sleep(interval, { signal });
  }
}

/**
 * Takes and releases the lock at once and then at intervals, and yields how many ms each try
 * waited. The lock's other users pay nothing in between. It ends when the lock is closed.
 */
export function watchContention(
  lock: Locker,
  options: WatchContentionOptions = {},
): AsyncIterableIterator<number> {
  checkFunction('lock.lock', lock?.lock);
  warnUnknownOptions('watchContention', options, ['interval', 'max', 'signal']);
  const {
    interval = DEFAULT_INTERVAL_MS,
    max = Infinity,
    signal,
  } = checkObject('options', options);
  // An aborted signal is reported by the iteration, like one that aborts later.
  if (signal?.aborted !== true) checkWait({ signal });
  return sample(lock, checkDelay('interval', interval), checkDuration('max', max), signal);
}
