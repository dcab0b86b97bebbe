import {
  checkInteger,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
} from '@syncraft/core/internal';
import { labelPlain, withGuard } from '../guards/guard.js';
import { checkPriorityWait, type PriorityOptions } from '../mutex/priority-options.js';
import { checkPermits, type Permit, PermitGuard, type PermitOptions } from './permit.js';
import { PermitQueue } from './permit-queue.js';

/** Limits how many async tasks, or how much weight, may be at work at once. */
export class Semaphore {
  /** How many permits there are in all. */
  readonly capacity: number;
  readonly #permits: PermitQueue<Permit>;

  /** @param permits From 1 to `Number.MAX_SAFE_INTEGER`. */
  constructor(permits: number) {
    this.capacity = checkInteger('permits', permits, 1);
    this.#permits = new PermitQueue<Permit>(
      permits,
      (count) => new PermitGuard(this.#permits, count),
    );
  }

  /** How many permits nobody holds. */
  get available(): number {
    return this.#permits.available;
  }

  /** How many calls wait for permits. */
  get waiting(): number {
    return this.#permits.size;
  }

  /**
   * Waits for permits, by priority and then in arrival order: a small request does not pass a large
   * one. A cancelled call holds nothing. Rejects with `CapacityError` for more than `capacity`.
   */
  acquire(options?: PermitOptions & PriorityOptions): Promise<Permit> {
    let count = 1;
    let priority = 0;
    if (options !== undefined) {
      try {
        priority = checkPriorityWait(options);
        count = checkPermits(options, this.capacity);
      } catch (error) {
        return Promise.reject(error);
      }
    }
    const permits = this.#permits;
    if (!permits.canTake(count, priority)) {
      return permits.wait(count, labelWait(options, 'Semaphore.acquire'), priority);
    }
    const granted = Promise.resolve(new PermitGuard(permits, count));
    permits.available -= count;
    return granted;
  }

  /** Takes permits if they are free and no waiter is ahead. Throws `CapacityError` as `acquire` does. */
  tryAcquire(options?: PermitOptions): Permit | undefined {
    const count = checkPermits(options, this.capacity);
    if (!this.#permits.canTake(count, 0)) return undefined;
    const permit = new PermitGuard(this.#permits, count);
    this.#permits.available -= count;
    return permit;
  }

  /** Waits as `acquire` does, runs `fn`, and releases when its result has settled. */
  withPermit<R>(
    fn: (permit: Permit) => R | PromiseLike<R>,
    options?: PermitOptions & PriorityOptions,
  ): Promise<R> {
    return withGuard(() => this.acquire(labelPlain(options, 'Semaphore.withPermit')), fn);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Semaphore';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { capacity, available, waiting } = this;
    return show('Semaphore', { capacity, available, waiting }, args);
  }
}
