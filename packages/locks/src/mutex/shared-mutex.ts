import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkFunction,
  checkSync,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  LOCK_WORDS,
  LockWord,
  OWN_TAG,
  refuseWait,
  show,
} from '@syncraft/core/internal';
import { assertHeld, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard } from '../guards/shared-guard.js';
import { openGuarded, type SharedValue } from '../guards/shared-value.js';
import type { Locker } from '../lockers/locker.js';
import { drawOrderKey, readOrderKey } from '../lockers/order-key.js';

/*
 * Int32 words: the region's header, a `LockWord` (which says why no wake-up is lost), the order
 * key, and padding, so that two mutexes never share a cache line.
 */
const LAYOUT = { kind: 'SharedMutex', version: 1 } as const;
const LOCK = HEADER_WORDS;
const KEY = LOCK + LOCK_WORDS;

/** Names a `SharedMutex` and the array it guards, for another thread. */
export interface SharedMutexHandle<T extends SharedValue = undefined>
  extends Handle<'SharedMutex'> {
  readonly value: T;
}

/**
 * Lets one thread at a time use shared memory. Newcomers may barge, but a waiter that has been
 * passed over for about 1 ms goes next. Not re-entrant.
 */
export class SharedMutex<T extends SharedValue = undefined> implements Locker<SharedGuard<T>> {
  /** Send it to another thread, and attach there with `SharedMutex.from`. */
  readonly handle: SharedMutexHandle<T>;
  readonly #lock: LockWord;
  readonly #value: T;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    this.handle = openGuarded(LAYOUT, LINE_WORDS, value);
    const words = new Int32Array(this.handle.buffer);
    if (!(value instanceof Attachment)) drawOrderKey(words, KEY);
    this.#lock = new LockWord(words, LOCK);
    this.#value = this.handle.value;
  }

  /** Attaches to another thread's mutex. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(handle: SharedMutexHandle<T>): SharedMutex<T> {
    return new SharedMutex<T>(new Attachment(LAYOUT, handle) as never);
  }

  /** Whether any thread holds the lock. */
  get isLocked(): boolean {
    return this.#lock.holder !== 0;
  }

  /** What `lockAll` sorts by. It is the same in every thread. */
  get orderKey(): string {
    return readOrderKey(new Int32Array(this.handle.buffer), KEY);
  }

  /**
   * Waits for the lock without blocking the thread. Calls on this object are served in order. A
   * cancelled call holds nothing.
   */
  lock(options?: WaitOptions): Promise<SharedGuard<T>> {
    const refusal = options === undefined ? undefined : refuseWait(options);
    if (refusal) return refusal;
    const lock = this.#lock;
    if (lock.queued === 0 && lock.tryLock()) return Promise.resolve(this.#guard(lock.ownerDied));
    return lock.lock(options).then((ownerDied) => this.#guard(ownerDied));
  }

  /** Takes the lock if it is free, and not being kept for a starved waiter. */
  tryLock(): SharedGuard<T> | undefined {
    return this.#lock.tryLock() ? this.#guard(this.#lock.ownerDied) : undefined;
  }

  /**
   * Blocks until the lock is free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread is the holder, as the wait could never end.
   */
  lockSync(options?: SyncWaitOptions): SharedGuard<T> {
    checkSync(options);
    const lock = this.#lock;
    lock.lockSync(options);
    return new ThreadGuard(lock, this.#value, lock.ownerDied);
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.lock(options), fn);
  }

  /** Blocks as `lockSync` does, runs `fn`, which must be synchronous, and releases. */
  withLockSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    return withGuardSync(this.lockSync(options), fn);
  }

  /** Throws `LockStateError` unless this thread holds the lock. */
  assertLocked(): void {
    assertHeld(this.#lock.holder === OWN_TAG, ' by this thread');
  }

  /** Frees the lock if that dead thread held it, and says so. The next guard has `ownerDied`. */
  recover(threadId: number): boolean {
    return this.#lock.recover(threadId);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedMutex', { isLocked: this.isLocked, value: this.#value }, args);
  }

  #guard(ownerDied: boolean): SharedGuard<T> {
    return new ThreadGuard(this.#lock, this.#value, ownerDied);
  }
}
