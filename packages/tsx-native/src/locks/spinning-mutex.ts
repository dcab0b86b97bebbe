import {
  type Handle,
  LockStateError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  Attachment,
  checkFunction,
  checkInteger,
  checkObject,
  checkSync,
  checkSynchronous,
  checkWait,
  createRegion,
  Futex,
  INSPECT,
  type InspectArguments,
  type Layout,
  LINE_WORDS,
  OWN_TAG,
  POLL,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { type Backend, BUSY, DIED } from '../backend/backend.js';
import { selected } from '../backend/select.js';
import { SpinGuard } from './guard.js';

/*
 * One Int32 word, alone on its cache line, which C and TypeScript read alike:
 *
 *   0         free
 *   DIED      free, and the last holder died
 *   tag << 1  held by that thread
 *
 * Waiters leave no mark in it, since any write would abort the transactions that elide the lock.
 * So no wake-up can be lost: a waiter never sleeps for more than a millisecond.
 */
export const LOCK_WORD: number = LINE_WORDS;
const FUTEX_WORD = 2 * LINE_WORDS;
const HELD_HERE = OWN_TAG << 1;

const DEFAULT_ATTEMPTS = 200;
/** Keeps one native call, which nothing can interrupt, to some tens of milliseconds. */
const MAX_ATTEMPTS = 1_000_000;
/** Yields before a blocked caller starts to sleep, as the section is evidently not short. */
const MAX_YIELDS = 16;
/** A call with a timeout of fewer ms does not yield, since each yield can cost a time slice. */
const MIN_YIELDING_MS = 500;

export interface SpinMutexOptions {
  /** Tries, a PAUSE apart, before the thread yields: 1 to 1,000,000. The default is 200. */
  attempts?: number | undefined;
}

export interface SpinMutexHandle<Kind extends string> extends Handle<Kind> {
  readonly attempts: number;
}

/** What `HLEMutex` and `NativeSpinMutex` share. Not fair, and not re-entrant. */
export abstract class SpinningMutex<Kind extends string> {
  /** Pass it to another thread, and attach there with `from`. */
  readonly handle: SpinMutexHandle<Kind>;
  readonly #backend: Backend;
  readonly #elide: boolean;
  readonly #words: Int32Array;
  readonly #futex: Futex;

  /** @internal */
  protected constructor(layout: Layout<Kind>, elide: boolean, options: SpinMutexOptions) {
    const attached: SpinMutexHandle<Kind> | undefined =
      options instanceof Attachment ? options.handle : undefined;
    const { attempts = DEFAULT_ATTEMPTS } = attached ?? checkObject('options', options);
    checkInteger('attempts', attempts, 1, MAX_ATTEMPTS);
    this.handle = attached ?? { ...createRegion(layout, 4 * (FUTEX_WORD + 1)), attempts };
    this.#backend = selected().backend;
    this.#elide = elide;
    this.#words = new Int32Array(this.handle.buffer);
    this.#futex = new Futex(this.#words, FUTEX_WORD);
  }

  /** Whether any thread holds it now. Other threads cannot see a holder that the CPU elides. */
  get isLocked(): boolean {
    return Atomics.load(this.#words, LOCK_WORD) > DIED;
  }

  /** One attempt. Returns `undefined` if the lock is taken. */
  tryLock(): SpinGuard | undefined {
    return this.#acquire(1);
  }

  /**
   * Spins, then looks again each millisecond without blocking the thread. This thread's waiting
   * calls are served in order. A cancelled call has not taken the lock.
   */
  async lock(options?: WaitOptions): Promise<SpinGuard> {
    checkWait(options);
    const guard = this.#futex.queued === 0 ? this.#acquire(this.handle.attempts) : undefined;
    return guard ?? this.#futex.wait(this.#poll, options);
  }

  /** Spins and yields in turn. Throws `TimeoutError`, or `LockStateError` if this thread holds it. */
  lockSync(options?: SyncWaitOptions): SpinGuard {
    checkSync(options);
    const timeout = options?.timeout ?? Infinity;
    for (let yields = timeout < MIN_YIELDING_MS ? 0 : MAX_YIELDS; ; yields--) {
      const guard = this.#acquire(this.handle.attempts);
      if (guard) return guard;
      if (Atomics.load(this.#words, LOCK_WORD) === HELD_HERE) {
        throw new LockStateError('This thread already holds the lock, so blocking would never end');
      }
      if (yields === 0) return this.#futex.waitSync(this.#poll, options);
      this.#backend.yield();
    }
  }

  /** Holds the lock until the promise that `fn` returns has settled. */
  async withLock<R>(fn: (guard: SpinGuard) => R, options?: WaitOptions): Promise<Awaited<R>> {
    checkFunction('fn', fn);
    const guard = await this.lock(options);
    try {
      return await fn(guard);
    } finally {
      guard.release();
    }
  }

  /** Holds the lock until `fn` returns. If that is a promise, it throws a `TypeError`. */
  withLockSync<R>(fn: (guard: SpinGuard) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    const guard = this.lockSync(options);
    try {
      return checkSynchronous('fn', fn(guard));
    } finally {
      guard.release();
    }
  }

  /** Frees the lock if that dead thread held it. The next guard has `ownerDied`. */
  recover(threadId: number): boolean {
    const held = tagOf(threadId) << 1;
    return Atomics.compareExchange(this.#words, LOCK_WORD, held, DIED) === held;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(this.handle.kind, { isLocked: this.isLocked }, args);
  }

  #acquire(attempts: number): SpinGuard | undefined {
    const state = this.#backend.acquire(this.#words, LOCK_WORD, HELD_HERE, this.#elide, attempts);
    return state === BUSY ? undefined : new SpinGuard(this.#unlock, state === DIED);
  }

  readonly #poll = (): SpinGuard | typeof POLL => this.#acquire(this.handle.attempts) ?? POLL;

  readonly #unlock = (): void => {
    if (!this.#backend.release(this.#words, LOCK_WORD, HELD_HERE, this.#elide)) {
      throw new LockStateError('This thread does not hold the lock');
    }
    if (this.#futex.queued > 0) this.#futex.wake();
  };
}
