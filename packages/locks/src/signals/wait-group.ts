import type { WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import {
  addToCount,
  allowsNegative,
  checkDelta,
  checkTasks,
  TaskErrors,
  type WaitGroupOptions,
} from './task-count.js';

/** Counts unfinished async tasks, and lets others wait until there are none. It can be used again. */
export class WaitGroup {
  readonly #allowNegative: boolean;
  readonly #waiters = new WaitQueue<void>();
  readonly #adders = new WaitQueue<void, number>();
  readonly #errors = new TaskErrors();
  #count = 0;
  #resets = 0;

  constructor(options: WaitGroupOptions = {}) {
    this.#allowNegative = allowsNegative('WaitGroup', options);
  }

  /** How many tasks are unfinished. */
  get count(): number {
    return this.#count;
  }

  /** Changes the count. Throws `RangeError`, and changes nothing, if it would leave 0 to 2^31 - 1. */
  add(delta = 1): void {
    const count = addToCount(this.#count, checkDelta(delta), this.#allowNegative);
    if (count > 0 && delta > 0) this.#errors.forgetReported();
    this.#count = count;
    if (count <= 0) this.#finish();
  }

  /** Takes one off the count, as `add(-1)` does. */
  done(): void {
    this.add(-1);
  }

  /** Calls `fn` now, and counts it until its result has settled. `wait` reports its failure. */
  go(fn: () => unknown): void {
    checkFunction('fn', fn);
    this.add(1);
    const resets = this.#resets;
    const done = (): void => {
      if (resets === this.#resets) this.done();
    };
    try {
      this.#errors.run(fn, done);
    } catch (error) {
      // The stack has overflowed before `fn` was called.
      Promise.resolve().then(done);
      throw error;
    }
  }

  /**
   * Waits until the count reaches zero, however briefly. Waiters go on in arrival order, and a
   * cancelled one has had no effect. If tasks from `go` failed, it then rejects with the error, or
   * with an `AggregateError` of several, as do later calls until more work is added.
   */
  async wait(options?: WaitOptions): Promise<void> {
    checkWait(options);
    if (this.#count > 0) await this.#waiters.wait(undefined, labelWait(options, 'WaitGroup.wait'));
    else this.#errors.report();
  }

  /**
   * Waits until the count is zero and adds to it in the same step, so that batches of work never
   * overlap. Calls are served in order. A cancelled call has added nothing.
   */
  async addWhenZero(count = 1, options?: WaitOptions): Promise<void> {
    checkWait(options);
    checkTasks(count);
    if (this.#count > 0)
      await this.#adders.wait(count, labelWait(options, 'WaitGroup.addWhenZero'));
    else this.add(count);
  }

  /** Sets the count to zero and forgets errors. Running tasks from `go` no longer count. */
  reset(): void {
    this.#count = 0;
    this.#resets++;
    this.#errors.clear();
    this.#finish();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'WaitGroup';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('WaitGroup', { count: this.#count }, args);
  }

  #finish(): void {
    try {
      if (this.#waiters.size > 0) this.#errors.report();
      this.#waiters.resolveAll();
    } catch (error) {
      this.#waiters.rejectAll(error);
    }
    for (let adder = this.#adders.first; adder && this.#count <= 0; adder = this.#adders.first) {
      this.#count += adder.data;
      this.#errors.forgetReported();
      this.#adders.resolve(adder, undefined);
    }
  }
}
