import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkInteger,
  checkObject,
  checkSync,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  type Layout,
  LINE_WORDS,
  refuseWait,
  selfDeadlock,
  show,
  slotWords,
  tagOf,
} from '@syncraft/core/internal';
import { assertHeld, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard, type ThreadLock } from '../guards/shared-guard.js';
import { ACQUIRER_WORDS, FairAcquirer } from '../shared/fair-acquirer.js';
import { openGuarded } from '../shared/shared-value.js';
import type { Waiting } from '../shared/waiting.js';
import { READ, RWWords, WRITE } from './rw-words.js';

/*
 * Int32 words: the region's header, the futex, a `FairAcquirer` (which says why no wake-up is lost) and
 * the writer's word of `RWWords`; then, from the next cache line, the readers' slots.
 */
const FUTEX = HEADER_WORDS;
const ACQUIRER = FUTEX + 1;
const WRITER = ACQUIRER + ACQUIRER_WORDS;
const SLOTS = LINE_WORDS;

/** A reader for each core of a large machine, in 8 KB. */
const DEFAULT_MAX_THREADS = 64;
const MAX_THREADS = 4096;

/** The size of a shared read-write lock. */
export interface SharedRWLockOptions {
  /**
   * How many threads can read at once, from 1 to 4,096; more wait. Each takes 128 bytes, and a
   * thread counts once for each attached object it reads through. The default is 64.
   */
  maxThreads?: number | undefined;
}

/** The sole hold on a shared read-write lock. */
export interface SharedWriteGuard<T = undefined> extends SharedGuard<T> {
  /**
   * Trades this guard for one that reads, with no writer in between. Release the new guard;
   * releasing this one then does nothing.
   */
  downgrade(): SharedGuard<T>;
}

interface WriteLock extends ThreadLock {
  downgrade(): void;
}

class ThreadWriteGuard<T> extends ThreadGuard<T, WriteLock> implements SharedWriteGuard<T> {
  downgrade(): SharedGuard<T> {
    const { value } = this;
    const lock = this.detach();
    lock.downgrade();
    return new ThreadGuard(lock, value, false);
  }
}

export function openRW<Kind extends string, T>(
  layout: Layout<Kind>,
  value: T | undefined,
  options: SharedRWLockOptions = {},
): Handle<Kind> & { readonly value: T } {
  const { maxThreads = DEFAULT_MAX_THREADS } = checkObject('options', options);
  checkInteger('maxThreads', maxThreads, 1, MAX_THREADS);
  return openGuarded(layout, SLOTS + slotWords(maxThreads, LINE_WORDS), value);
}

/** The methods of `SharedRWLock` and `SharedRWSpinLock`, which differ only in how they wait. */
export abstract class SharedRWBase<T> {
  readonly #value: T;
  readonly #state: RWWords;
  readonly #acquirer: FairAcquirer;
  readonly #readLock: ThreadLock;
  readonly #writeLock: WriteLock;

  /** @internal */
  constructor(
    handle: Handle & { readonly value: T },
    WaitingType: new (words: Int32Array, index: number) => Waiting,
  ) {
    const words = new Int32Array(handle.buffer);
    const waiting = new WaitingType(words, FUTEX);
    const state = new RWWords(words, WRITER, SLOTS, waiting);
    this.#value = handle.value;
    this.#state = state;
    this.#acquirer = new FairAcquirer(words, ACQUIRER, waiting, state);
    this.#readLock = { unlock: () => state.unlockRead() };
    this.#writeLock = { unlock: () => state.unlockWrite(), downgrade: () => state.downgrade() };
  }

  /** Whether any thread holds the lock for reading. */
  get isReadLocked(): boolean {
    return this.#state.isReadLocked;
  }

  /** Whether a thread holds the lock for writing. */
  get isWriteLocked(): boolean {
    return this.#state.isWriteLocked;
  }

  /**
   * Waits until no writer holds the lock or is starved of it. Calls on this object are served in
   * order. A cancelled call holds nothing.
   */
  read(options?: WaitOptions): Promise<SharedGuard<T>> {
    return refuseWait(options) ?? this.#acquirer.take(READ, () => this.#readGuard(), options);
  }

  /**
   * Waits until the lock is free. Calls on this object are served in order. A cancelled call holds
   * nothing, and lets in the readers that it held up.
   */
  write(options?: WaitOptions): Promise<SharedWriteGuard<T>> {
    return refuseWait(options) ?? this.#acquirer.take(WRITE, () => this.#writeGuard(), options);
  }

  /** Takes the lock for reading, unless a writer holds it or is trying to, or a waiter is starved. */
  tryRead(): SharedGuard<T> | undefined {
    return this.#acquirer.tryTake(READ) ? this.#readGuard() : undefined;
  }

  /** Takes the lock for writing if it is free. It may also fail while another thread is trying. */
  tryWrite(): SharedWriteGuard<T> | undefined {
    return this.#acquirer.tryTake(WRITE) ? this.#writeGuard() : undefined;
  }

  /**
   * Blocks as `read` waits, or throws `TimeoutError` and holds nothing. Throws `LockStateError` if
   * this thread is the writer, or takes all `maxThreads` places through other objects. A thread that
   * already reads does not wait for a starved writer.
   */
  readSync(options?: SyncWaitOptions): SharedGuard<T> {
    checkSync(options);
    if (!this.#acquirer.tryTake(READ)) {
      if (this.#state.isReadBarredHere) throw selfDeadlock();
      this.#acquirer.takeSync(READ, this.#state.isHeldHere, options);
    }
    return this.#readGuard();
  }

  /**
   * Blocks until the lock is free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread reads or writes, as the wait could never end.
   */
  writeSync(options?: SyncWaitOptions): SharedWriteGuard<T> {
    checkSync(options);
    if (!this.#acquirer.tryTake(WRITE)) {
      if (this.#state.isHeldHere) throw selfDeadlock();
      this.#acquirer.takeSync(WRITE, false, options);
    }
    return this.#writeGuard();
  }

  /** Waits as `read` does, runs `fn`, and releases when its result has settled. */
  withRead<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.read(options), fn);
  }

  /** Waits as `write` does, runs `fn`, and releases when its result has settled. */
  withWrite<R>(
    fn: (guard: SharedWriteGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(options), fn);
  }

  /** Blocks as `readSync` does, runs `fn`, which must be synchronous, and releases. */
  withReadSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    return withGuardSync(this.readSync(options), fn);
  }

  /** Blocks as `writeSync` does, runs `fn`, which must be synchronous, and releases. */
  withWriteSync<R>(fn: (guard: SharedWriteGuard<T>) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    return withGuardSync(this.writeSync(options), fn);
  }

  /** Throws `LockStateError` unless this thread holds the lock, for reading or for writing. */
  assertReadLocked(): void {
    assertHeld(this.#state.isHeldHere, ' for reading by this thread');
  }

  /** Throws `LockStateError` unless this thread holds the lock for writing. */
  assertWriteLocked(): void {
    assertHeld(this.#state.isWritingHere, ' for writing by this thread');
  }

  /**
   * Frees that dead thread's holds, and says whether it had any. If it was writing, each guard up
   * to and including the next writer's has `ownerDied`.
   */
  recover(threadId: number): boolean {
    const freed = this.#state.recover(tagOf(threadId));
    this.#acquirer.recover();
    return freed;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isReadLocked, isWriteLocked } = this;
    return show(this.constructor.name, { isReadLocked, isWriteLocked, value: this.#value }, args);
  }

  #readGuard(): SharedGuard<T> {
    return new ThreadGuard(this.#readLock, this.#value, this.#state.ownerDied);
  }

  #writeGuard(): SharedWriteGuard<T> {
    return new ThreadWriteGuard(this.#writeLock, this.#value, this.#state.ownerDied);
  }
}
