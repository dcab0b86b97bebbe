import type { WaitOptions } from './options.js';

/** Milliseconds that a loop fed by other threads may keep timers and I/O waiting: under a frame. */
const BUSY_MS = 10;
/** Steps between two looks at the clock, which costs as much as a step. */
const STEPS_PER_LOOK = 64;

/** Tells a loop whose every step is ready at once when to let the event loop turn. */
export class YieldBudget {
  #steps = 0;
  #since = performance.now();
  #breath: Promise<void> | undefined;

  /** Counts a step, and says whether to `yield`. Steps that come during a breath join it, in order. */
  isDue(): boolean {
    if (++this.#steps < STEPS_PER_LOOK) return false;
    if (this.#breath !== undefined || performance.now() - this.#since > BUSY_MS) return true;
    this.#steps = 0;
    return false;
  }

  yield(): Promise<void> {
    this.#breath ??= new Promise((resolve) => {
      (globalThis.setImmediate ?? setTimeout)(() => {
        this.#breath = undefined;
        this.#steps = 0;
        this.#since = performance.now();
        resolve();
      });
    });
    return this.#breath;
  }

  /**
   * Now and then holds back the result of a call that has a signal. Whatever would abort a loop of
   * such calls needs the event loop. The call itself is not delayed, so it keeps its turn.
   */
  pace<R>(result: Promise<R>, options: WaitOptions | undefined): Promise<R> {
    if (options?.signal === undefined || !this.isDue()) return result;
    const breath = this.yield();
    return result.then((value) => breath.then(() => value));
  }
}
