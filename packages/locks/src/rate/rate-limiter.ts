import type { WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import { checkPermits, type PermitOptions } from '../permits/permit.js';
import { checkRate, type RateLimiterOptions, ROUNDING } from './rate-options.js';

/**
 * Limits how often async tasks may do something. It is a token bucket, as in Go's `x/time/rate`: in
 * any span of time it grants at most `burst` permits, plus what `rate` adds in that span.
 *
 * It reads the global `performance` and `setTimeout`, so it follows fake timers. If a test fakes only
 * `setTimeout`, waiting calls follow that, and `tryAcquire` and `available` follow the real clock.
 */
export class RateLimiter {
  /** Permits that are added in each span of `per` ms. */
  readonly rate: number;
  /** The length of that span in ms. */
  readonly per: number;
  /** The most permits that can be saved up. */
  readonly burst: number;
  readonly #permitsPerMs: number;
  readonly #queue = new WaitQueue<void, number>({ onCancel: () => this.#serve() });
  /** What the bucket held at `#time`. */
  #permits: number;
  #time = performance.now();
  /** Runs until there are enough permits for `#timed`, the request that is first in the queue. */
  #timer: Cancellation | undefined;
  #timed: unknown;

  constructor(options: RateLimiterOptions) {
    const { rate, per, burst } = checkRate('RateLimiter', options, Number.MAX_SAFE_INTEGER);
    this.rate = rate;
    this.per = per;
    this.burst = burst;
    this.#permitsPerMs = Math.min(rate / per, Number.MAX_VALUE);
    this.#permits = burst;
  }

  /** How many whole permits the bucket holds now. Waiting calls have first claim on them. */
  get available(): number {
    return Math.floor(this.#refill() + ROUNDING);
  }

  /** How many calls wait for permits. */
  get waiting(): number {
    return this.#queue.size;
  }

  /**
   * Waits for permits, in arrival order: a small request does not pass a large one. They are used
   * up, so there is nothing to release. A cancelled call uses none. Rejects with `CapacityError` for
   * more than `burst`.
   *
   * Timers tick once a millisecond at best. To reach a high rate, let `burst` hold a few ms of it.
   */
  acquire(options?: PermitOptions & WaitOptions): Promise<void> {
    try {
      checkWait(options);
      const count = checkPermits(options, this.burst, 'burst');
      if (this.#tryTake(count)) return Promise.resolve();
      const granted = this.#queue.wait(count, labelWait(options, 'RateLimiter.acquire'));
      this.#serve();
      return granted;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Takes permits if they are there and no call waits. Throws `CapacityError` as `acquire` does. */
  tryAcquire(options?: PermitOptions): boolean {
    return this.#tryTake(checkPermits(options, this.burst, 'burst'));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'RateLimiter';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { rate, per, burst, available, waiting } = this;
    return show('RateLimiter', { rate, per, burst, available, waiting }, args);
  }

  #refill(): number {
    const time = performance.now();
    // The clock jumps back when a test fakes it.
    if (time > this.#time) {
      this.#permits = Math.min(
        this.#permits + (time - this.#time) * this.#permitsPerMs,
        this.burst,
      );
    }
    this.#time = time;
    return this.#permits;
  }

  #tryTake(count: number): boolean {
    if (this.#queue.size !== 0 || this.#refill() + ROUNDING < count) return false;
    this.#permits -= count;
    return true;
  }

  /** Grants what there are permits for, and keeps a timer for the first call that is left. */
  #serve(): void {
    const queue = this.#queue;
    this.#refill();
    let { first } = queue;
    for (; first !== undefined && first.data <= this.#permits + ROUNDING; first = queue.first) {
      this.#permits -= first.data;
      queue.resolve(first, undefined);
    }
    if (first === this.#timed) return;
    this.#timer?.stop();
    this.#timed = undefined;
    if (first === undefined) return;
    const before = this.#permits;
    // A little short, so that rounding cannot turn a delay of 100 ms into a timer of 101.
    const delay = Math.ceil(((first.data - before) / this.#permitsPerMs) * (1 - 1e-12));
    this.#timer = new Cancellation({ timeout: delay }, () => {
      // The timer is never early, so its delay has passed, even if only on a faked `setTimeout`.
      const due = Math.min(before + delay * this.#permitsPerMs, this.burst);
      this.#permits = Math.max(this.#refill(), due);
      this.#timed = undefined;
      this.#serve();
    });
    this.#timed = first;
  }
}
