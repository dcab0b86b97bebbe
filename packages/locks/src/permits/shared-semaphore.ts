import {
  type Handle,
  LockStateError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  Attachment,
  ContentionBackoff,
  checkInteger,
  checkSync,
  checkWait,
  createRegion,
  HEADER_WORDS,
  HOLDER,
  INSPECT,
  type InspectArguments,
  type Lockable,
  labelWait,
  lockHold,
  now,
  prepareHold,
  type RollBack,
  releaseHold,
  show,
  tagOf,
  tryHold,
} from '@syncraft/core/internal';
import { inertSignal, labelPlain, withGuard, withGuardSync } from '../guards/guard.js';
import { ACQUIRER_WORDS, FairAcquirer } from '../shared/fair-acquirer.js';
import { LockFutex } from '../shared/wait-strategy.js';
import { checkPermits, type Permit, type PermitOptions } from './permit.js';
import { PermitWords, permitWords } from './permit-words.js';

/*
 * Int32 words: the region's header, CAPACITY, the futex, a `FairAcquirer` and the `PermitWords`.
 *
 * `acquire` asks the `FairAcquirer`, which lets a starving waiter go first, calls `PermitWords.take`,
 * and sleeps on the futex if that fails. permit-words.ts says why the permits held never exceed the
 * capacity, and fair-acquirer.ts why no wake-up is lost.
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

/** The semaphore as a bare lock, whose requests are numbers of permits. */
class PermitLock implements Lockable {
  readonly ownerDied = false;
  untilDryRun = 0;
  readonly rollBack: RollBack;
  readonly capacity: number;
  readonly permits: PermitWords;
  readonly acquirer: FairAcquirer;
  /** Whether the last `tryLock` failed only because it lost a race with another taker. */
  hasLostRace = false;
  readonly #backoff = new ContentionBackoff();

  constructor(words: Int32Array) {
    const futex = new LockFutex(words, FUTEX);
    this.capacity = words[CAPACITY];
    this.permits = new PermitWords(words, PERMITS, this.capacity, futex, FUTEX);
    this.rollBack = this.permits.rollBack;
    this.acquirer = new FairAcquirer(words, ACQUIRER, futex, this.permits);
  }

  get level(): number {
    return this.permits.held;
  }

  tryLock(count: number): boolean {
    const isTaken = this.acquirer.tryTake(count);
    this.hasLostRace = isTaken === undefined;
    return isTaken === true;
  }

  lockSync(options: SyncWaitOptions | undefined, count: number): void {
    const held = this.permits.heldHere;
    if (held + count > this.capacity) {
      throw new LockStateError(
        `This thread holds ${held} of ${this.capacity} permits, so blocking for ${count} more would never end`,
      );
    }
    this.#backoff.lose(now());
    this.acquirer.takeSync(count, held > 0, options);
    this.#backoff.win();
  }

  unlock(count: number): void {
    this.permits.unlock(count);
  }
}

/** It is made before the permits are taken: core's hold.ts says why. */
class SharedPermit implements Permit {
  readonly #source: PermitLock;
  readonly #permits: number;
  #held: number;

  constructor(source: PermitLock, permits: number) {
    this.#source = source;
    this.#permits = permits;
    this.#held = permits;
    prepareHold(source, SharedPermit.#releaseNothing);
  }

  static #releaseNothing(source: PermitLock): void {
    new SharedPermit(source, 0)[Symbol.dispose]();
  }

  get [Symbol.toStringTag](): string {
    return 'Permit';
  }

  get isHeld(): boolean {
    return this.#held > 0;
  }

  get permits(): number {
    return this.#permits;
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  release(): void {
    releaseHold(this.#source, this.#held);
    this.#held = 0;
  }

  [Symbol.dispose](): void {
    this.release();
  }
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
  readonly #lock: PermitLock;

  /** @param permits From 1 to 2^31 - 1. */
  constructor(permits: number) {
    const source: unknown = permits;
    this.handle = source instanceof Attachment ? source.handle : create(permits);
    this.#lock = new PermitLock(new Int32Array(this.handle.buffer));
    this.capacity = this.#lock.capacity;
  }

  /** Attaches to another thread's semaphore. Throws `HandleError` for any other handle. */
  static from(handle: SharedSemaphoreHandle): SharedSemaphore {
    return new SharedSemaphore(new Attachment(LAYOUT, handle) as never);
  }

  /** How many permits nobody holds. It may read low while other threads are taking some. */
  get available(): number {
    return Math.max(this.#lock.permits.available, 0);
  }

  /**
   * Waits for permits without blocking the thread. Calls on this object are served in order. A
   * cancelled call holds nothing. Rejects with `CapacityError` for more than `capacity`.
   */
  acquire(options?: PermitOptions & WaitOptions): Promise<Permit> {
    try {
      checkWait(options);
      const count = checkPermits(options, this.capacity);
      const permit = new SharedPermit(this.#lock, count);
      if (tryHold(this.#lock, count) !== undefined) return Promise.resolve(permit);
      const labelled = this.#label(options, 'SharedSemaphore.acquire');
      return this.#lock.acquirer.take(count, () => permit, labelled);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Takes permits if they are free and no starving waiter is ahead. It may also fail while another
   * thread is in the middle of taking some. Throws `CapacityError` for more than `capacity`.
   */
  tryAcquire(options?: PermitOptions): Permit | undefined {
    const count = checkPermits(options, this.capacity);
    const permit = new SharedPermit(this.#lock, count);
    while (tryHold(this.#lock, count) === undefined) if (!this.#lock.hasLostRace) return undefined;
    return permit;
  }

  /**
   * Blocks until the permits are free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread itself holds too many for the wait ever to end. It goes ahead
   * of this thread's waiting async calls, which could not release while the thread blocks.
   */
  acquireSync(options?: PermitOptions & SyncWaitOptions): Permit {
    checkSync(options);
    const count = checkPermits(options, this.capacity);
    const permit = new SharedPermit(this.#lock, count);
    if (tryHold(this.#lock, count) === undefined) {
      lockHold(this.#lock, this.#label(options, 'SharedSemaphore.acquireSync'), count);
    }
    return permit;
  }

  /** Waits as `acquire` does, runs `fn`, and releases when its result has settled. */
  withPermit<R>(
    fn: (permit: Permit) => R | PromiseLike<R>,
    options?: PermitOptions & WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.acquire(labelPlain(options, 'SharedSemaphore.withPermit')), fn);
  }

  /** Blocks as `acquireSync` does, runs `fn`, which must be synchronous, and releases. */
  withPermitSync<R>(fn: (permit: Permit) => R, options?: PermitOptions & SyncWaitOptions): R {
    const labelled = labelPlain(options, 'SharedSemaphore.withPermitSync');
    return withGuardSync(() => this.acquireSync(labelled), fn);
  }

  /** Gives back the permits that dead thread held, and says whether it held any. */
  recover(threadId: number): boolean {
    const freed = this.#lock.permits.slots.recover(tagOf(threadId));
    this.#lock.acquirer.recover();
    return freed;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedSemaphore';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { capacity, available } = this;
    return show('SharedSemaphore', { capacity, available }, args);
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#lock.permits.slots.anyOwner;
  }

  #label(options: WaitOptions | undefined, call: string): WaitOptions | undefined {
    return options && labelWait(options, call, () => this[HOLDER]);
  }
}
