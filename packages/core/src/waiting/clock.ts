import { builtinModule } from '../threads/builtins.js';

/** Fake timers replace the global `performance` or its own `now`, but not the module's prototype. */
function findClock(): { timeOrigin: number; now: () => number } {
  const clock = builtinModule('node:perf_hooks')?.performance ?? globalThis.performance;
  // An audio worklet has no `performance`.
  if (clock === undefined) return { timeOrigin: 0, now: Date.now };
  const read: () => number = Object.getPrototypeOf(clock).now ?? clock.now;
  return { timeOrigin: clock.timeOrigin, now: read.bind(clock) };
}

const clock = /* @__PURE__ */ findClock();

/** Real milliseconds on this thread's monotonic clock, whatever a test has faked. */
export function now(): number {
  return clock.now();
}

/**
 * `now`, counted from a moment that all threads agree on, so that it can go in shared memory. A
 * change of the system time never moves it. Node has one origin for the whole process. Bun and Deno
 * read a worker's origin from the system time as it starts, so there two threads that started on
 * either side of such a change disagree by that much.
 */
export function sharedNow(): number {
  return clock.timeOrigin + clock.now();
}
