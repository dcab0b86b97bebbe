import {
  type Handle,
  OwnerDiedError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  Attachment,
  checkFunction,
  checkInteger,
  checkSync,
  checkSynchronous,
  checkWait,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  LOCK_WORDS,
  LockWord,
  OWN_TAG,
  pause,
  show,
} from '@syncraft/core/internal';
import { assertHeld, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard, type ThreadLock } from '../guards/shared-guard.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';

/*
 * Int32 words: the region's header, the writers' `LockWord` (which says why no wake-up is lost) and
 * SEQUENCE, which is odd from the start of a write to its end. A writer that dies leaves it odd, so
 * nobody accepts the half-written data until another writer has finished.
 *
 * Ordering. On arm64 an atomic store is a release and an atomic load an acquire: earlier accesses
 * stay before the store, later ones after the load, and a store stays before a later load. So an
 * atomic store followed by an atomic load is a full fence, which neither is alone.
 *
 *   writer: make SEQUENCE odd; load it (fence); write the data; make SEQUENCE even (release)
 *   reader: load SEQUENCE (acquire); read the data; store to a private word; load SEQUENCE (fence)
 *
 * If the reader saw any of a write's data, the writer's fence put the odd number before that data,
 * and the reader's fence puts its second load after it, so the two loads differ or the first is odd.
 */
const LAYOUT = { kind: 'SharedSeqLock', version: 1 } as const;
const LOCK = HEADER_WORDS;
const SEQUENCE = LOCK + LOCK_WORDS;

/** Optimistic tries, about 10 µs in all, before a reader queues with the writers and cannot starve. */
const OPTIMISTIC_TRIES = 8;

const TORN = Symbol('torn');

/** The readers' private word is in the middle of this, on a cache line of its own. */
let fence: Int32Array | undefined;

/** Names a `SharedSeqLock` and the array it guards, for another thread. */
export interface SharedSeqLockHandle<T extends SharedValue = undefined>
  extends Handle<'SharedSeqLock'> {
  readonly value: T;
}

/**
 * A sequence lock: readers copy small data without locking, and check afterwards that no write
 * overlapped. They write no shared memory, so they slow neither each other nor the writer.
 */
export class SharedSeqLock<T extends SharedValue = undefined> {
  /** Send it to another thread, and attach there with `SharedSeqLock.from`. */
  readonly handle: SharedSeqLockHandle<T>;
  /** The guarded array, for reads between `beginRead` and `verify`. */
  readonly value: T;
  readonly #words: Int32Array;
  readonly #fence: Int32Array;
  readonly #lock: LockWord;
  readonly #writeLock: ThreadLock = {
    unlock: () => {
      Atomics.add(this.#words, SEQUENCE, 1);
      this.#lock.unlock();
    },
  };

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    this.handle = openGuarded(LAYOUT, LINE_WORDS, value);
    this.value = this.handle.value;
    this.#words = new Int32Array(this.handle.buffer);
    fence ??= new Int32Array(new SharedArrayBuffer(8 * LINE_WORDS), 4 * LINE_WORDS, 1);
    this.#fence = fence;
    this.#lock = new LockWord(this.#words, LOCK);
  }

  /** Attaches to another thread's lock. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(handle: SharedSeqLockHandle<T>): SharedSeqLock<T> {
    return new SharedSeqLock<T>(new Attachment(LAYOUT, handle) as never);
  }

  /** Whether a write has begun and not ended. A dead writer's ends with the next write. */
  get isWriteLocked(): boolean {
    return (this.beginRead() & 1) === 1;
  }

  /** Starts an optimistic read, and never waits. Pass the stamp to `verify` afterwards. */
  beginRead(): number {
    return Atomics.load(this.#words, SEQUENCE);
  }

  /** Whether no write overlapped what was read since `beginRead`. Stamps repeat after 2^31 writes. */
  verify(stamp: number): boolean {
    if (stamp !== (stamp | 0)) checkInteger('stamp', stamp, -(2 ** 31), 2 ** 31 - 1);
    Atomics.store(this.#fence, 0, 0);
    return Atomics.load(this.#words, SEQUENCE) === stamp && (stamp & 1) === 0;
  }

  /**
   * Runs `fn` until no write overlaps it, and resolves with that run's result. `fn` must be
   * synchronous and only read: it may see torn data, and such a run's result or error is dropped.
   * Calls on this object are served in order, and a cancelled one has had no effect. Rejects with
   * `OwnerDiedError` from a writer's death to the end of the next write.
   */
  async withRead<R>(fn: (value: T) => R, options?: WaitOptions): Promise<R> {
    checkWait(options);
    checkFunction('fn', fn);
    const result = this.#lock.queued === 0 ? this.#readOptimistically(fn) : TORN;
    if (result !== TORN) return result;
    await this.#lock.lock(options);
    return this.#readLocked(fn);
  }

  /** Blocks as `withRead` waits. Throws `TimeoutError`, or `LockStateError` if this thread writes. */
  withReadSync<R>(fn: (value: T) => R, options?: SyncWaitOptions): R {
    checkSync(options);
    const result = this.#readOptimistically(checkFunction('fn', fn));
    if (result !== TORN) return result;
    this.#lock.lockSync(options);
    return this.#readLocked(fn);
  }

  /**
   * Waits for the other writers, as `SharedMutex.lock` does. Calls on this object are served in
   * order. A cancelled call holds nothing.
   */
  async write(options?: WaitOptions): Promise<SharedGuard<T>> {
    checkWait(options);
    if (this.#lock.queued !== 0 || !this.#lock.tryLock()) await this.#lock.lock(options);
    return this.#beginWrite();
  }

  /** Starts a write if the lock is free. */
  tryWrite(): SharedGuard<T> | undefined {
    return this.#lock.tryLock() ? this.#beginWrite() : undefined;
  }

  /** Blocks as `write` waits. Throws `TimeoutError`, or `LockStateError` if this thread writes. */
  writeSync(options?: SyncWaitOptions): SharedGuard<T> {
    checkSync(options);
    this.#lock.lockSync(options);
    return this.#beginWrite();
  }

  /** Waits as `write` does, runs `fn`, and ends the write when its result has settled. */
  withWrite<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(options), fn);
  }

  /** Blocks as `writeSync` does, runs `fn`, which must be synchronous, and ends the write. */
  withWriteSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    return withGuardSync(this.writeSync(options), fn);
  }

  /** Throws `LockStateError` unless this thread is writing. */
  assertWriteLocked(): void {
    assertHeld(this.#lock.holder === OWN_TAG && this.isWriteLocked, ' for writing by this thread');
  }

  /**
   * Frees the lock if that dead thread held it, and says so. If it died within a write, reads fail
   * until the next writer, whose guard has `ownerDied`, has finished.
   */
  recover(threadId: number): boolean {
    return this.#lock.recover(threadId);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedSeqLock', { isWriteLocked: this.isWriteLocked, value: this.value }, args);
  }

  #beginWrite(): SharedGuard<T> {
    const wasOdd = (Atomics.or(this.#words, SEQUENCE, 1) & 1) === 1;
    Atomics.load(this.#words, SEQUENCE);
    return new ThreadGuard(this.#writeLock, this.value, wasOdd);
  }

  #readOptimistically<R>(fn: (value: T) => R): R | typeof TORN {
    for (let round = 0; round < OPTIMISTIC_TRIES; round++) {
      const stamp = this.beginRead();
      if ((stamp & 1) === 0) {
        try {
          const result = checkSynchronous('fn', fn(this.value));
          if (this.verify(stamp)) return result;
        } catch (error) {
          if (this.verify(stamp)) throw error;
        }
      }
      pause(2 << round);
    }
    return TORN;
  }

  #readLocked<R>(fn: (value: T) => R): R {
    try {
      if (!this.isWriteLocked) return checkSynchronous('fn', fn(this.value));
      throw new OwnerDiedError('A writer died within its write: write the data again to repair it');
    } finally {
      this.#lock.unlock();
    }
  }
}
