import {
  type Handle,
  LockStateError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  Attachment,
  ContentionBackoff,
  checkFunction,
  checkInteger,
  checkSync,
  checkWait,
  createRegion,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { withGuard, withGuardSync } from '../guards/guard.js';
import { ACQUIRER_WORDS, FairAcquirer } from '../shared/fair-acquirer.js';
import { LockFutex } from '../shared/waiting.js';
import { checkPermits, type Permit, PermitGuard, type PermitOptions } from './permit.js';
import { PermitWords, permitWords } from './permit-words.js';

/*
 * Int32 words: the region's header, CAPACITY, the futex, a `FairAcquirer` (which says why no wake-up is
 * lost) and the `PermitWords`.
 */
const LAYOUT = { kind: 'SharedSemaphore', version: 1 } as const;
const CAPACITY = HEADER_WORDS;
const FUTEX = CAPACITY + 1;
const ACQUIRER = FUTEX + 1;
const PERMITS = ACQUIRER + ACQUIRER_WORDS;

const MAX_CAPACITY = 2 ** 31 - 1;

/** Names a `SharedSemaphore`, for another thread. */
export interface SharedSemaphoreHandle extends Handle<'SharedSemaphore'> {}

function create(permits: number): SharedSemaphoreHandle {
  checkInteger('permits', permits, 1, MAX_CAPACITY);
  const handle = createRegion(LAYOUT, 4 * (PERMITS + permitWords(permits)));
  new Int32Array(handle.buffer)[CAPACITY] = permits;
  return handle;
}

/**
 * Limits how many threads, or how much weight, may be at work at once. Newcomers may barge, but a
 * request that has been passed over for about 1 ms goes next, however large. Up to 1,024 threads
 * hold permits at once; more wait.
 */
export class SharedSemaphore {
  /** Send it to another thread, and attach there with `SharedSemaphore.from`. */
  readonly handle: SharedSemaphoreHandle;
  /** How many permits there are in all. */
  readonly capacity: number;
  readonly #permits: PermitWords;
  readonly #acquirer: FairAcquirer;
  readonly #backoff = new ContentionBackoff();

  /** @param permits From 1 to 2^31 - 1. */
  constructor(permits: number) {
    const source: unknown = permits;
    this.handle = source instanceof Attachment ? source.handle : create(permits);
    const words = new Int32Array(this.handle.buffer);
    const futex = new LockFutex(words, FUTEX);
    this.capacity = words[CAPACITY];
    this.#permits = new PermitWords(words, PERMITS, this.capacity, futex);
    this.#acquirer = new FairAcquirer(words, ACQUIRER, futex, this.#permits);
  }

  /** Attaches to another thread's semaphore. Throws `HandleError` for any other handle. */
  static from(handle: SharedSemaphoreHandle): SharedSemaphore {
    return new SharedSemaphore(new Attachment(LAYOUT, handle) as never);
  }

  /** How many permits nobody holds. It may read low while other threads are taking some. */
  get available(): number {
    return Math.max(this.#permits.available, 0);
  }

  /**
   * Waits for permits without blocking the thread. Calls on this object are served in order. A
   * cancelled call holds nothing. Rejects with `CapacityError` for more than `capacity`.
   */
  acquire(options?: PermitOptions & WaitOptions): Promise<Permit> {
    try {
      checkWait(options);
      const count = checkPermits(options, this.capacity);
      return this.#acquirer.take(count, () => new PermitGuard(this.#permits, count), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Takes permits if they are free and no starved waiter is ahead. It may also fail while two other
   * threads race for the last ones. Throws `CapacityError` for more than `capacity`.
   */
  tryAcquire(options?: PermitOptions): Permit | undefined {
    const count = checkPermits(options, this.capacity);
    let isTaken = this.#acquirer.tryTake(count);
    while (isTaken === undefined) isTaken = this.#acquirer.tryTake(count);
    return isTaken ? new PermitGuard(this.#permits, count) : undefined;
  }

  /**
   * Blocks until the permits are free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread itself holds too many for the wait ever to end.
   */
  acquireSync(options?: PermitOptions & SyncWaitOptions): Permit {
    checkSync(options);
    const count = checkPermits(options, this.capacity);
    if (!this.#acquirer.tryTake(count)) {
      const held = this.#permits.heldHere;
      if (held + count > this.capacity) {
        throw new LockStateError(
          `This thread holds ${held} of ${this.capacity} permits, so blocking for ${count} more would never end`,
        );
      }
      this.#backoff.lose(performance.now());
      this.#acquirer.takeSync(count, held > 0, options);
      this.#backoff.win();
    }
    return new PermitGuard(this.#permits, count);
  }

  /** Waits as `acquire` does, runs `fn`, and releases when its result has settled. */
  withPermit<R>(
    fn: (permit: Permit) => R | PromiseLike<R>,
    options?: PermitOptions & WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.acquire(options), fn);
  }

  /** Blocks as `acquireSync` does, runs `fn`, which must be synchronous, and releases. */
  withPermitSync<R>(fn: (permit: Permit) => R, options?: PermitOptions & SyncWaitOptions): R {
    checkFunction('fn', fn);
    return withGuardSync(this.acquireSync(options), fn);
  }

  /** Gives back the permits that dead thread held, and says whether it held any. */
  recover(threadId: number): boolean {
    const freed = this.#permits.slots.recover(tagOf(threadId));
    this.#acquirer.recover();
    return freed;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { capacity, available } = this;
    return show('SharedSemaphore', { capacity, available }, args);
  }
}
