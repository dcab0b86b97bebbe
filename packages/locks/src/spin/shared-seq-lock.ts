import {
  type Handle,
  OwnerDiedError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  Attachment,
  BRIEF_SPIN_ROUNDS,
  backOff,
  checkFunction,
  checkInteger,
  checkSync,
  checkSynchronous,
  checkWait,
  HEADER_WORDS,
  HOLDER,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  LOCK_WORDS,
  type Lockable,
  LockWord,
  labelWait,
  lockHold,
  OWN_TAG,
  type RollBack,
  show,
  tryHold,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard, tryGuard } from '../guards/shared-guard.js';
import { lockGuarded, lockGuardedSync } from '../shared/exclusive-lock.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';

/*
 * Int32 words: the region's header, the writers' `LockWord` (which says why no wake-up is lost) and
 * SEQUENCE, which is odd from the start of a write to its end. A writer that dies leaves it odd, so
 * nobody accepts the half-written data until another writer has finished.
 *
 * `withRead` tries without the lock for some microseconds, and then queues with the writers, so that
 * it cannot starve.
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

const TORN = Symbol('torn');

/** The readers' private word is in the middle of this, on a cache line of its own. */
let fence: Int32Array | undefined;

/** The writers' lock, with SEQUENCE odd while it is held. */
class WriteLock implements Lockable {
  ownerDied = false;
  untilDryRun = 0;
  readonly #words: Int32Array;
  readonly #lock: LockWord;
  #isWriting = false;

  constructor(words: Int32Array, lock: LockWord) {
    this.#words = words;
    this.#lock = lock;
  }

  get level(): number {
    return this.#lock.level;
  }

  tryLock(): boolean {
    if (!this.#lock.tryLock()) return false;
    this.begin();
    return true;
  }

  lockSync(options: SyncWaitOptions | undefined): void {
    this.#lock.lockSync(options);
    this.begin();
  }

  /** Call it with the lock held. */
  begin(): void {
    this.ownerDied = (Atomics.or(this.#words, SEQUENCE, 1) & 1) === 1;
    Atomics.load(this.#words, SEQUENCE);
    this.#isWriting = true;
  }

  unlock(): void {
    if (this.#isWriting) Atomics.add(this.#words, SEQUENCE, 1);
    this.#isWriting = false;
    this.#lock.unlock();
  }

  readonly rollBack: RollBack = (level, amount) => {
    if ((level === 0 || amount === 1) && this.#isWriting) {
      Atomics.add(this.#words, SEQUENCE, 1);
      this.#isWriting = false;
    }
    this.#lock.rollBack(level, amount);
  };
}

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
  readonly #writeLock: WriteLock;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    this.handle = openGuarded(LAYOUT, LINE_WORDS, value);
    this.value = this.handle.value;
    this.#words = new Int32Array(this.handle.buffer);
    fence ??= new Int32Array(new SharedArrayBuffer(8 * LINE_WORDS), 4 * LINE_WORDS, 1);
    this.#fence = fence;
    this.#lock = new LockWord(this.#words, LOCK);
    this.#writeLock = new WriteLock(this.#words, this.#lock);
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
    const locked = () => lockGuarded(this.#lock, undefined, options, 'SharedSeqLock.withRead');
    return await withGuard(locked, () => this.#readLocked(fn));
  }

  /** Blocks as `withRead` waits. Throws `TimeoutError`, or `LockStateError` if this thread writes. */
  withReadSync<R>(fn: (value: T) => R, options?: SyncWaitOptions): R {
    checkSync(options);
    const result = this.#readOptimistically(checkFunction('fn', fn));
    if (result !== TORN) return result;
    const locked = () =>
      lockGuardedSync(this.#lock, undefined, options, 'SharedSeqLock.withReadSync');
    return withGuardSync(locked, () => this.#readLocked(fn));
  }

  /**
   * Waits for the other writers, as `SharedMutex.lock` does. Calls on this object are served in
   * order. A cancelled call holds nothing.
   */
  async write(options?: WaitOptions): Promise<SharedGuard<T>> {
    checkWait(options);
    const lock = this.#writeLock;
    const guard = new ThreadGuard(lock, this.value);
    if (this.#lock.queued === 0 && tryGuard(lock, guard)) return guard;
    await this.#lock.lock(labelWait(options, 'SharedSeqLock.write'));
    lock.begin();
    guard.ownerDied = lock.ownerDied;
    return guard;
  }

  /** Starts a write if the lock is free. */
  tryWrite(): SharedGuard<T> | undefined {
    return tryGuard(this.#writeLock, new ThreadGuard(this.#writeLock, this.value));
  }

  /** Blocks as `write` waits. Throws `TimeoutError`, or `LockStateError` if this thread writes. */
  writeSync(options?: SyncWaitOptions): SharedGuard<T> {
    checkSync(options);
    const lock = this.#writeLock;
    const guard = new ThreadGuard(lock, this.value);
    guard.ownerDied =
      tryHold(lock) ?? lockHold(lock, labelWait(options, 'SharedSeqLock.writeSync'));
    return guard;
  }

  /** Waits as `write` does, runs `fn`, and ends the write when its result has settled. */
  withWrite<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(labelPlain(options, 'SharedSeqLock.withWrite')), fn);
  }

  /** Blocks as `writeSync` does, runs `fn`, which must be synchronous, and ends the write. */
  withWriteSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    const labelled = labelPlain(options, 'SharedSeqLock.withWriteSync');
    return withGuardSync(() => this.writeSync(labelled), fn);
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
  get [Symbol.toStringTag](): string {
    return 'SharedSeqLock';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedSeqLock', { isWriteLocked: this.isWriteLocked, value: this.value }, args);
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#lock.holder;
  }

  #readOptimistically<R>(fn: (value: T) => R): R | typeof TORN {
    for (let round = 0; round < BRIEF_SPIN_ROUNDS; round++) {
      const stamp = this.beginRead();
      if ((stamp & 1) === 0) {
        try {
          const result = checkSynchronous('fn', fn(this.value));
          if (this.verify(stamp)) return result;
        } catch (error) {
          if (this.verify(stamp)) throw error;
        }
      }
      backOff(round, 0);
    }
    return TORN;
  }

  #readLocked<R>(fn: (value: T) => R): R {
    if (!this.isWriteLocked) return checkSynchronous('fn', fn(this.value));
    throw new OwnerDiedError('A writer died within its write: write the data again to repair it');
  }
}
