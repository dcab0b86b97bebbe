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
/** How many async calls in a row spin at full length, when they probe. */
const PROBE_RUN = 2;
/** `PROBE_EVERY` once several probes were in vain. They then cost a call under a microsecond. */
const RARE_PROBE_EVERY = 256;
/** For how many async calls a thread that has woken another counts as waiting for its answer. */
const NOTIFY_MEMORY = 8;
/** Milliseconds of successful async spins, after which a call sleeps so that timers can run. */
const MAX_BUSY_MS = 1;
/** Ends a spin where the clock is coarse. */
const MAX_ROUNDS = 512;
/** The most pauses between two attempts, so that a spinner leaves the peer its cache line. */
const MAX_PAUSES = 16;
/** Steps of arithmetic that take about as long as one PAUSE instruction. */
const STEPS_PER_PAUSE = 24;

let sink = 0;
let callsSinceNotify = NOTIFY_MEMORY;

/** Call when this thread wakes another. */
export function noteNotify(): void {
  callsSinceNotify = 0;
}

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
 * The spin of an async call, which keeps the event loop from other work. It spends what earlier
 * spins have saved by not sleeping, and little else. So two threads that answer each other at once
 * stay awake, and a thread whose messages come further apart than a sleep costs sleeps.
 */
export class AsyncSpin {
  #savedMs = 0;
  /** Calls since spinning last paid off. */
  #misses = 0;
  /** When the first spin since the last wake-up from the event loop began. */
  #busySince = Infinity;

  run<T>(attempt: Attempt<T>): T | typeof PENDING {
    const budget = this.#budget(this.#misses++);
    if (budget === 0) return PENDING;
    const start = now();
    if (start < this.#busySince) this.#busySince = start;
    if (start - this.#busySince > MAX_BUSY_MS) return PENDING;
    const result = spinUntil(attempt, start + budget);
    if (result === POLL) return PENDING;
    const saved = result === PENDING ? 0 : this.#savedMs + SLEEP_COST_MS - (now() - start);
    this.#savedMs = Math.min(Math.max(saved, 0), MAX_SPIN_MS);
    if (this.#savedMs > MAX_SPIN_MS / 2) this.#misses = 0;
    return result;
  }

  /** Call on a wake-up from the event loop, which has then had its turn. */
  renew(): void {
    this.#busySince = Infinity;
  }

  /**
   * Two sleeping peers pair up again when one outlasts the other's wake-up and the other then spins
   * at all. So a thread that wakes others probes now and then, and spins briefly in between. A
   * thread that only listens has no answer to wait for, and hardly ever spins.
   */
  #budget(misses: number): number {
    if (callsSinceNotify++ >= NOTIFY_MEMORY) {
      return this.#savedMs > 0 || misses % PROBE_EVERY === 0 ? MIN_SPIN_MS + this.#savedMs : 0;
    }
    const period = misses < RARE_PROBE_EVERY ? PROBE_EVERY : RARE_PROBE_EVERY;
    return misses % period >= period - PROBE_RUN ? MAX_SPIN_MS : MIN_SPIN_MS + this.#savedMs;
  }
}
