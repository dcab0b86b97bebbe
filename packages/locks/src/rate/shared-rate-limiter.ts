import { type Handle, HandleError, type SyncWaitOptions, type WaitOptions } from '@syncraft/core';
import {
  Attachment,
  type Attempt,
  afterDelay,
  checkSync,
  checkWait,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  labelWait,
  PENDING,
  POLL,
  POLL_MS,
  sharedNow,
  show,
  spinUntil,
  tagOf,
} from '@syncraft/core/internal';
import { checkPermits, type PermitOptions } from '../permits/permit.js';
import { FairAcquirer, type Resource } from '../shared/fair-acquirer.js';
import type { WaitStrategy } from '../shared/wait-strategy.js';
import { checkRate, type RateLimiterOptions, ROUNDING } from './rate-options.js';

/*
 * The region's header; two Float64 words, SPENT and ORIGIN; and Int32 words for the futex and a
 * `FairAcquirer`. The rate is in the handle.
 *
 * This is the generic cell rate algorithm, a token bucket in one word. The permits made since ORIGIN
 * follow from the clock, and SPENT counts those that were taken or overflowed the bucket. A taker
 * loads SPENT, reads the clock, and swaps in a count that is at most the permits made. So all threads
 * together never exceed the rate and the burst, and a thread that dies holds nothing.
 *
 * `acquire` asks the `FairAcquirer`, which lets the call that has waited longest go first, and sleeps
 * until the permits for that call are due. Every sleep is timed, so there is no wake-up to lose.
 */
const LAYOUT = { kind: 'SharedRateLimiter', version: 1 } as const;
const SPENT = HEADER_WORDS / 2;
const ORIGIN = SPENT + 1;
const FUTEX = 2 * (ORIGIN + 1);
const ACQUIRER = FUTEX + 1;

const MAX_BURST = 2 ** 31 - 1;
/** The longest sleep in ms, which bounds how late a waiter sees that the call ahead has left. */
const LONGEST_SLEEP_MS = 20;
/** The shortest sleep in ms. The operating system grants hardly any shorter one. */
const SHORTEST_SLEEP_MS = 0.05;

/** One number as a float and as the integer that `Atomics` can swap. */
const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** Names a `SharedRateLimiter`, for another thread. */
export interface SharedRateLimiterHandle extends Handle<'SharedRateLimiter'> {
  readonly rate: number;
  readonly per: number;
  readonly burst: number;
}

class Bucket implements Resource {
  /** Milliseconds until the request that `fits` last refused will fit, or 0 if it refused none. */
  dueIn = 0;
  readonly #words: BigInt64Array;
  readonly #origin: number;
  readonly #permitsPerMs: number;
  readonly #burst: number;

  constructor({ buffer, rate, per, burst }: SharedRateLimiterHandle) {
    this.#words = new BigInt64Array(buffer);
    this.#origin = new Float64Array(buffer)[ORIGIN];
    this.#permitsPerMs = Math.min(rate / per, Number.MAX_SAFE_INTEGER);
    this.#burst = burst;
  }

  get available(): number {
    bits[0] = Atomics.load(this.#words, SPENT);
    return Math.min(this.#made() - float[0], this.#burst) + ROUNDING;
  }

  fits(permits: number): boolean {
    this.dueIn = Math.max(permits - this.available, 0) / this.#permitsPerMs;
    return this.dueIn === 0;
  }

  take(permits: number): boolean | undefined {
    const seen = Atomics.load(this.#words, SPENT);
    bits[0] = seen;
    const made = this.#made();
    if (made - float[0] + ROUNDING < permits) return false;
    float[0] = Math.max(float[0], made - this.#burst) + permits;
    return Atomics.compareExchange(this.#words, SPENT, seen, bits[0]) === seen || undefined;
  }

  /** The permits made so far, which include the first `burst`. */
  #made(): number {
    return this.#burst + Math.max(sharedNow() - this.#origin, 0) * this.#permitsPerMs;
  }
}

/** Waiting until the bucket says that permits are due. Async calls queue in a futex. */
class TimedWait implements WaitStrategy {
  readonly #futex: Futex;
  readonly #bucket: Bucket;
  /** When the earliest timer that is running ends. */
  #timerEnd = Infinity;

  constructor(words: Int32Array, bucket: Bucket) {
    this.#futex = new Futex(words, FUTEX);
    this.#bucket = bucket;
  }

  get queued(): number {
    return this.#futex.queued;
  }

  wait<T>(attempt: Attempt<T>, options?: WaitOptions): Promise<T> {
    return this.#futex.wait<T>((parking) => {
      const result = attempt(parking);
      if (parking && result === PENDING) this.#serveAfter(this.#delay());
      return result;
    }, options);
  }

  /** This thread's queued calls go first, as a permit needs no release. */
  waitSync<T>(attempt: Attempt<T>, options?: SyncWaitOptions): T {
    let result: ReturnType<Attempt<T>> = PENDING;
    const tryOnce = (): T | undefined => {
      this.#futex.serve();
      result = this.queued === 0 ? attempt(true) : PENDING;
      return result === PENDING || result === POLL ? undefined : result;
    };
    return spinUntil(
      tryOnce,
      () => Math.min(this.#delay(), result === POLL ? POLL_MS : Infinity),
      options,
    );
  }

  wake(): void {
    this.#futex.wake();
  }

  forceWake(): void {
    this.#futex.forceWake();
  }

  #delay(): number {
    return Math.min(Math.max(this.#bucket.dueIn, SHORTEST_SLEEP_MS), LONGEST_SLEEP_MS);
  }

  #serveAfter(delay: number): void {
    const end = sharedNow() + delay;
    if (end >= this.#timerEnd) return;
    afterDelay(delay, () => {
      if (this.#timerEnd !== end) return;
      this.#timerEnd = Infinity;
      this.#futex.serve();
    });
    this.#timerEnd = end;
  }
}

function create(options: RateLimiterOptions): SharedRateLimiterHandle {
  const rate = checkRate(LAYOUT.kind, options, MAX_BURST);
  const handle = { ...createRegion(LAYOUT, 4 * LINE_WORDS), ...rate };
  new Float64Array(handle.buffer)[ORIGIN] = sharedNow();
  return handle;
}

/**
 * Limits how often all threads together may do something. It is a token bucket: in any span of time
 * it grants at most `burst` permits, plus what `rate` adds in that span. `burst` is at most 2^31 - 1.
 *
 * Newcomers may barge, but once calls have waited for about 1 ms the oldest goes next, however large.
 * It runs on the real clock, which fake timers do not move.
 */
export class SharedRateLimiter {
  /** Send it to another thread, and attach there with `SharedRateLimiter.from`. */
  readonly handle: SharedRateLimiterHandle;
  /** Permits that are added in each span of `per` ms. */
  readonly rate: number;
  /** The length of that span in ms. */
  readonly per: number;
  /** The most permits that can be saved up. */
  readonly burst: number;
  readonly #bucket: Bucket;
  readonly #waiting: TimedWait;
  readonly #acquirer: FairAcquirer;

  constructor(options: RateLimiterOptions) {
    const handle: SharedRateLimiterHandle =
      options instanceof Attachment ? options.handle : create(options);
    const words = new Int32Array(handle.buffer);
    this.handle = handle;
    this.rate = handle.rate;
    this.per = handle.per;
    this.burst = handle.burst;
    this.#bucket = new Bucket(handle);
    this.#waiting = new TimedWait(words, this.#bucket);
    this.#acquirer = new FairAcquirer(words, ACQUIRER, this.#waiting, this.#bucket);
  }

  /** Attaches to another thread's limiter. Throws `HandleError` for any other handle. */
  static from(handle: SharedRateLimiterHandle): SharedRateLimiter {
    const attachment = new Attachment(LAYOUT, handle);
    if (!(handle.rate > 0 && handle.per > 0 && handle.burst >= 1)) {
      throw new HandleError('handle must have the rate, per and burst of its SharedRateLimiter');
    }
    return new SharedRateLimiter(attachment as never);
  }

  /** How many whole permits the bucket holds now. Waiting calls have first claim on them. */
  get available(): number {
    return Math.max(Math.floor(this.#bucket.available), 0);
  }

  /** How many async calls on this object wait for permits. */
  get waiting(): number {
    return this.#waiting.queued;
  }

  /**
   * Waits for permits without blocking the thread. They are used up, so there is nothing to release.
   * Calls on this object are served in order, and a cancelled one uses none. Rejects with
   * `CapacityError` for more than `burst`.
   *
   * Timers tick once a millisecond at best. To reach a high rate, let `burst` hold a few ms of it.
   */
  acquire(options?: PermitOptions & WaitOptions): Promise<void> {
    try {
      checkWait(options);
      const count = checkPermits(options, this.burst, 'burst');
      if (this.#acquirer.tryTake(count)) return Promise.resolve();
      return this.#acquirer.take(count, () => {}, labelWait(options, 'SharedRateLimiter.acquire'));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Takes permits if they are there and no starving waiter, or call on this object, is ahead. Throws
   * `CapacityError` as `acquire` does.
   */
  tryAcquire(options?: PermitOptions): boolean {
    const count = checkPermits(options, this.burst, 'burst');
    for (;;) {
      const isTaken = this.#acquirer.tryTake(count);
      if (isTaken !== undefined) return isTaken;
    }
  }

  /**
   * Blocks as `acquire` waits, behind this object's waiting async calls. Throws `TimeoutError` and
   * uses no permit, or throws `CapacityError` as `acquire` does.
   */
  acquireSync(options?: PermitOptions & SyncWaitOptions): void {
    checkSync(options);
    const count = checkPermits(options, this.burst, 'burst');
    if (this.#acquirer.tryTake(count)) return;
    this.#acquirer.takeSync(count, false, labelWait(options, 'SharedRateLimiter.acquireSync'));
  }

  /**
   * Takes that dead thread's waiting call out of the way. Without this the others go on too, 20 ms
   * after its permits are due. Permits that it took stay used, so the result is false.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#acquirer.recover();
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedRateLimiter';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { rate, per, burst, available } = this;
    return show('SharedRateLimiter', { rate, per, burst, available }, args);
  }
}
