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
  checkObject,
  checkSync,
  checkSynchronous,
  checkWait,
  createRegion,
  exponentialDelay,
  Futex,
  HOLDER,
  INSPECT,
  type InspectArguments,
  type Layout,
  LINE_WORDS,
  type Lockable,
  labelWait,
  lockHold,
  now,
  OWN_TAG,
  ownerLevel,
  ownerRollBack,
  POLL,
  type RollBack,
  selfDeadlock,
  show,
  spinUntil,
  tagOf,
  tryHold,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { type Backend, BUSY, DIED, HAS_HLE } from '../backend/backend.js';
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
 *
 * `lockSync` tries once. If that fails it leaves a hot lock to its holder for a moment, and then
 * spins in native code, with exponential back-off between the spins.
 */
export const LOCK_WORD: number = LINE_WORDS;
const FUTEX_WORD = 2 * LINE_WORDS;
const HELD_HERE = OWN_TAG << 1;

const DEFAULT_ATTEMPTS = 200;
/** Keeps one native call, which nothing can interrupt, to some tens of milliseconds. */
const MAX_ATTEMPTS = 1_000_000;
/** The longest sleep between two looks, in ms, which bounds how late a waiter is. */
const LONGEST_SLEEP_MS = 1;

const delayOf = (round: number): number => exponentialDelay(round, LONGEST_SLEEP_MS);

/** The lock's word. A call into C costs several times a swap, so only spinning and elision make one. */
class SpinWord implements Lockable {
  ownerDied = false;
  readonly futex: Futex;
  untilDryRun = 0;
  readonly rollBack: RollBack;
  readonly #words: Int32Array;
  readonly #backend: Backend;
  readonly #isElided: boolean;
  readonly #attempts: number;
  readonly #backoff = new ContentionBackoff();

  constructor(words: Int32Array, elide: boolean, attempts: number) {
    const { backend, features } = selected();
    this.futex = new Futex(words, FUTEX_WORD);
    this.rollBack = ownerRollBack(words, LOCK_WORD, 1, FUTEX_WORD);
    this.#words = words;
    this.#backend = backend;
    this.#attempts = attempts;
    this.#isElided = elide && (features & HAS_HLE) !== 0;
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, LOCK_WORD) >>> 1;
  }

  get level(): number {
    return ownerLevel(this.#words[LOCK_WORD], 1);
  }

  tryLock(): boolean {
    if (this.#isElided) return this.spin(1);
    const state = Atomics.compareExchange(this.#words, LOCK_WORD, 0, HELD_HERE);
    if (state !== 0) return state === DIED && this.spin(1);
    this.ownerDied = false;
    return true;
  }

  spin(attempts = this.#attempts): boolean {
    const state = this.#backend.acquire(
      this.#words,
      LOCK_WORD,
      HELD_HERE,
      this.#isElided,
      attempts,
    );
    if (state === BUSY) return false;
    this.ownerDied = state === DIED;
    return true;
  }

  lockSync(options: SyncWaitOptions | undefined): void {
    if (this.holder === OWN_TAG) throw selfDeadlock();
    this.#backoff.lose(now());
    spinUntil(() => this.spin() || undefined, delayOf, options);
    this.#backoff.win();
  }

  unlock(): void {
    const wasHeld = this.#isElided
      ? this.#backend.release(this.#words, LOCK_WORD, HELD_HERE, true)
      : Atomics.compareExchange(this.#words, LOCK_WORD, HELD_HERE, 0) === HELD_HERE;
    if (!wasHeld) throw new LockStateError('This thread does not hold the lock');
    if (this.futex.queued > 0) this.futex.wake();
  }

  recover(tag: number): boolean {
    return Atomics.compareExchange(this.#words, LOCK_WORD, tag << 1, DIED) === tag << 1;
  }
}

export interface SpinMutexOptions {
  /** Tries, a PAUSE apart, before the thread backs off: 1 to 1,000,000. The default is 200. */
  attempts?: number | undefined;
}

/** Names a `NativeSpinMutex` or an `HLEMutex`, for another thread. */
export interface SpinMutexHandle<Kind extends string> extends Handle<Kind> {
  readonly attempts: number;
}

/** An `HLEMutex` or a `NativeSpinMutex`. Not fair, and not re-entrant. */
export abstract class SpinningMutex<Kind extends string> {
  /** Pass it to another thread, and attach there with `from`. */
  readonly handle: SpinMutexHandle<Kind>;
  readonly #word: SpinWord;

  /** @internal */
  protected constructor(layout: Layout<Kind>, elide: boolean, options: SpinMutexOptions) {
    const attached: SpinMutexHandle<Kind> | undefined =
      options instanceof Attachment ? options.handle : undefined;
    const { attempts = DEFAULT_ATTEMPTS } = attached ?? checkObject('options', options);
    if (!attached) warnUnknownOptions(layout.kind, options, ['attempts']);
    checkInteger('attempts', attempts, 1, MAX_ATTEMPTS);
    this.handle = attached ?? { ...createRegion(layout, 4 * (FUTEX_WORD + 1)), attempts };
    this.#word = new SpinWord(new Int32Array(this.handle.buffer), elide, attempts);
  }

  /** Whether any thread holds it now. Other threads cannot see a holder that the CPU elides. */
  get isLocked(): boolean {
    return this.#word.holder !== 0;
  }

  /** One attempt. Returns `undefined` if the lock is taken. */
  tryLock(): SpinGuard | undefined {
    const guard = new SpinGuard(this.#word);
    const ownerDied = tryHold(this.#word);
    return ownerDied === undefined ? undefined : Object.assign(guard, { ownerDied });
  }

  /**
   * Spins, then looks again each millisecond without blocking the thread. This thread's waiting
   * calls are served in order. A cancelled call has not taken the lock.
   */
  async lock(options?: WaitOptions): Promise<SpinGuard> {
    checkWait(options);
    const guard = this.#word.futex.queued === 0 ? this.tryLock() : undefined;
    return guard ?? this.#word.futex.wait(this.#poll, this.#label(options, 'lock'));
  }

  /**
   * Spins, and then sleeps for up to 1 ms at a time. Throws `TimeoutError`, or `LockStateError` if
   * this thread holds the lock. It goes ahead of this thread's waiting async calls.
   */
  lockSync(options?: SyncWaitOptions): SpinGuard {
    checkSync(options);
    const word = this.#word;
    const guard: { ownerDied: boolean } & SpinGuard = new SpinGuard(word);
    guard.ownerDied = tryHold(word) ?? lockHold(word, this.#label(options, 'lockSync'));
    return guard;
  }

  /** Holds the lock until the promise that `fn` returns has settled. */
  async withLock<R>(fn: (guard: SpinGuard) => R, options?: WaitOptions): Promise<Awaited<R>> {
    checkFunction('fn', fn);
    checkWait(options);
    const guard = await this.lock(this.#label(options, 'withLock'));
    try {
      return await fn(guard);
    } finally {
      guard.release();
    }
  }

  /** Holds the lock until `fn` returns. If that is a promise, it throws a `TypeError`. */
  withLockSync<R>(fn: (guard: SpinGuard) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    checkSync(options);
    const guard = this.lockSync(this.#label(options, 'withLockSync'));
    try {
      return checkSynchronous('fn', fn(guard));
    } finally {
      guard.release();
    }
  }

  /** Frees the lock if that dead thread held it. The next guard has `ownerDied`. */
  recover(threadId: number): boolean {
    return this.#word.recover(tagOf(threadId));
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(this.handle.kind, { isLocked: this.isLocked }, args);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no handle, and debuggers and mocking tools read its tag too.
    return this.handle?.kind ?? this.constructor.name;
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#word.holder;
  }

  #label(options: WaitOptions | undefined, method: string): WaitOptions | undefined {
    return options && labelWait(options, `${this.handle.kind}.${method}`, () => this[HOLDER]);
  }

  readonly #poll = (): SpinGuard | typeof POLL => {
    const guard = new SpinGuard(this.#word);
    return this.#word.spin() ? Object.assign(guard, { ownerDied: this.#word.ownerDied }) : POLL;
  };
}
