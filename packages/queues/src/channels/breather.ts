/** Milliseconds that a loop fed by other threads may keep timers and I/O waiting: under a frame. */
const BUSY_MS = 10;
/** Steps between two looks at the clock, which costs as much as a step. */
const STEPS_PER_LOOK = 64;

/** Tells a loop whose every step is ready at once when to let the event loop turn. */
export class Breather {
  #steps = 0;
  #since = performance.now();

  /** Counts a step, and says whether to `breathe` before it. */
  isDue(): boolean {
    if (++this.#steps < STEPS_PER_LOOK) return false;
    this.#steps = 0;
    return performance.now() - this.#since > BUSY_MS;
  }

  async breathe(): Promise<void> {
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    this.#since = performance.now();
  }
}
