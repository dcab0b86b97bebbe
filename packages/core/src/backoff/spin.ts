import { type Attempt, PENDING, POLL } from '../sync/attempt.js';
import { now } from '../waiting/clock.js';

/** The longest spin, in ms. It outlasts a sleeping peer's wake-up, which takes 10 to 55 µs. */
const MAX_SPIN_MS = 0.08;
/** The shortest spin, in ms: enough for a running peer to finish one operation. */
const MIN_SPIN_MS = 0.002;
/** Every so many failed spins, one runs at full length. Else two sleeping peers never pair up again. */
const PROBE_EVERY = 32;
/** The processor time, in ms, that an async call takes to sleep and be woken. */
const SLEEP_COST_MS = 0.005;
/** The spin that every async call may make, in ms. A running peer answers within it. */
const FREE_SPIN_MS = 0.0015;
/** `PROBE_EVERY` for async calls, for which probes then cost a third of a microsecond each. */
const ASYNC_PROBE_EVERY = 256;
/** Milliseconds of successful async spins, after which a call sleeps so that timers can run. */
const MAX_BUSY_MS = 1;
/** Ends a spin where the clock is coarse. */
const MAX_ROUNDS = 512;
/** The most pauses between two attempts, so that a spinner leaves the peer its cache line. */
const MAX_PAUSES = 16;
/** Steps of arithmetic that take about as long as one PAUSE instruction. */
const STEPS_PER_PAUSE = 24;

let sink = 0;

/** Idles the core for `count` pauses of about 20 ns, without touching shared memory. */
export function pause(count: number): void {
  const atomics = Atomics as { pause?: () => void };
  if (atomics.pause !== undefined) {
    for (let i = 0; i < count; i++) atomics.pause();
    return;
  }
  let state = sink;
  for (let i = count * STEPS_PER_PAUSE; i > 0; i--) state = (Math.imul(state, 3) + 1) | 0;
  sink = state & 0xff;
}

/** Repeats `attempt` until it succeeds, asks to be polled, or the clock passes `end`. */
function spinUntil<T>(attempt: Attempt<T>, end: number): ReturnType<Attempt<T>> {
  for (let round = 1; ; round++) {
    pause(Math.min(round, MAX_PAUSES));
    const result = attempt(false);
    if (result !== PENDING || round === MAX_ROUNDS || now() >= end) return result;
  }
}

/** The spin of a blocking call: longer where spinning has paid off, and short where it has not. */
export class AdaptiveSpin {
  #budget = MAX_SPIN_MS / 4;
  #failures = 0;

  run<T>(attempt: Attempt<T>): T | typeof PENDING {
    const probing = this.#failures % PROBE_EVERY === PROBE_EVERY - 1;
    const budget = probing ? MAX_SPIN_MS : this.#budget;
    const result = spinUntil(attempt, now() + budget);
    if (result === POLL) return PENDING;
    if (result === PENDING) {
      this.#budget = Math.max(this.#budget / 2, MIN_SPIN_MS);
      this.#failures++;
    } else {
      this.#budget = Math.min(budget * 2, MAX_SPIN_MS);
      this.#failures = 0;
    }
    return result;
  }
}

/**
 * The spin of an async call, which keeps the event loop from other work. Beyond a first microsecond
 * it spends only what earlier spins have saved by not sleeping. So two threads that answer each
 * other at once stay awake, and a thread whose messages come further apart than a sleep costs sleeps.
 */
export class AsyncSpin {
  #savedMs = 0;
  #failures = 0;
  /** When the first spin since the last wake-up from the event loop began. */
  #busySince = Infinity;

  run<T>(attempt: Attempt<T>): T | typeof PENDING {
    const start = now();
    if (start < this.#busySince) this.#busySince = start;
    if (start - this.#busySince > MAX_BUSY_MS) return PENDING;
    const probing = this.#failures % ASYNC_PROBE_EVERY === ASYNC_PROBE_EVERY - 1;
    const budget = probing ? MAX_SPIN_MS : FREE_SPIN_MS + this.#savedMs;
    const result = spinUntil(attempt, start + budget);
    if (result === POLL) return PENDING;
    const saved = this.#savedMs + (result === PENDING ? 0 : SLEEP_COST_MS) - (now() - start);
    this.#savedMs = Math.min(Math.max(saved, 0), MAX_SPIN_MS);
    this.#failures = result === PENDING || probing ? this.#failures + 1 : 0;
    return result;
  }

  /** Call on a wake-up from the event loop, which has then had its turn. */
  renew(): void {
    this.#busySince = Infinity;
  }
}
