import { now } from '../waiting/clock.js';
import { type LabelledWait, timedOut } from '../waiting/options.js';
import { pause } from './spin.js';

/** Rounds spent on the core, each twice as long as the last: about 20 µs in all, or one wake-up. */
const SPIN_ROUNDS = 10;
/** The first of those rounds, about 5 µs in all: time for another thread's short read or write. */
export const BRIEF_SPIN_ROUNDS = 8;
/** The first sleep, in ms. The operating system grants hardly any shorter one. */
const FIRST_SLEEP_MS = 0.05;

/** Milliseconds to sleep in a round, counted from 0. While it is 0, the thread spins instead. */
export function exponentialDelay(round: number, longest: number): number {
  return round < SPIN_ROUNDS ? 0 : Math.min(FIRST_SLEEP_MS * 2 ** (round - SPIN_ROUNDS), longest);
}

/** A word that nobody notifies. */
let sleepWord: Int32Array | undefined;

/** Sits one round out: asleep for `delay` ms, or on the core if that is 0. */
export function backOff(round: number, delay: number): void {
  if (delay === 0) {
    pause(1 << Math.min(round, SPIN_ROUNDS - 1));
    return;
  }
  sleepWord ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(sleepWord, 0, 0, delay);
}

/** Backs off until `attempt` gives something other than `undefined`, or the time is up. */
export function spinUntil<T>(
  attempt: (round: number) => T | undefined,
  delayOf: (round: number) => number,
  options?: LabelledWait,
): T {
  const timeout = options?.timeout ?? Infinity;
  const deadline = timeout === Infinity ? Infinity : now() + timeout;
  for (let round = 0; ; round++) {
    const result = attempt(round);
    if (result !== undefined) return result;
    const left = deadline === Infinity ? Infinity : deadline - now();
    if (left <= 0) throw timedOut(options as LabelledWait, timeout);
    backOff(round, Math.min(delayOf(round), left));
  }
}
