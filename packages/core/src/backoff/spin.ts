import { type Attempt, PENDING, POLL } from '../sync/attempt.js';

/** The longest spin, in ms. It outlasts a sleeping peer's wake-up, which takes 10 to 55 µs. */
const MAX_SPIN_MS = 0.08;
/** The shortest spin, in ms: enough for a running peer to finish one operation. */
const MIN_SPIN_MS = 0.002;
/** Every so many failed spins, one runs at full length. Else two sleeping peers never pair up again. */
const PROBE_EVERY = 32;
/** Ends a spin where the clock is coarse or faked. */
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

/** Spins for longer where spinning has paid off, and hardly at all where it has not. */
export class AdaptiveSpin {
  #budget = MAX_SPIN_MS / 4;
  #failures = 0;

  run<T>(attempt: Attempt<T>): T | typeof PENDING {
    const probing = this.#failures % PROBE_EVERY === PROBE_EVERY - 1;
    const budget = probing ? MAX_SPIN_MS : this.#budget;
    const end = performance.now() + budget;
    for (let round = 1; round <= MAX_ROUNDS; round++) {
      pause(Math.min(round, MAX_PAUSES));
      const result = attempt(false);
      if (result === POLL) return PENDING;
      if (result !== PENDING) {
        this.#budget = Math.min(budget * 2, MAX_SPIN_MS);
        this.#failures = 0;
        return result;
      }
      if (performance.now() >= end) break;
    }
    this.#budget = Math.max(this.#budget / 2, MIN_SPIN_MS);
    this.#failures++;
    return PENDING;
  }
}
