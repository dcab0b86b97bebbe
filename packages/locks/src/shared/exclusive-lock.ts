import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkSync,
  INSPECT,
  type InspectArguments,
  OWN_TAG,
  refuseWait,
  show,
} from '@syncraft/core/internal';
import { assertHeld, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard } from '../guards/shared-guard.js';
import type { Locker } from '../lockers/locker.js';

/** The part of core's `LockWord` that a guard-giving lock needs. */
export interface BareLock {
  readonly ownerDied: boolean;
  readonly holder: number;
  readonly queued: number;
  tryLock(): boolean;
  lockSync(options?: SyncWaitOptions): void;
  lock(options?: WaitOptions): Promise<boolean>;
  unlock(): void;
  unlockUnrepaired(): void;
  recover(threadId: number): boolean;
}

export function lockGuarded<T>(
  lock: BareLock,
  value: T,
  options: WaitOptions | undefined,
): Promise<ThreadGuard<T>> {
  const refusal = options === undefined ? undefined : refuseWait(options);
  if (refusal) return refusal;
  if (lock.queued === 0 && lock.tryLock()) {
    return Promise.resolve(new ThreadGuard(lock, value, lock.ownerDied));
  }
  return lock.lock(options).then((ownerDied) => new ThreadGuard(lock, value, ownerDied));
}

/** The methods of `SharedMutex` and `SharedSpinLock`, which differ only in how they wait. */
export abstract class SharedExclusiveLock<T> implements Locker<SharedGuard<T>> {
  /** What `lockAll` sorts by. It is the same in every thread. */
  readonly orderKey: string;
  readonly #lock: BareLock;
  readonly #value: T;

  /** @internal */
  constructor(lock: BareLock, value: T, orderKey: string) {
    this.orderKey = orderKey;
    this.#lock = lock;
    this.#value = value;
  }

  /** Whether any thread holds the lock. */
  get isLocked(): boolean {
    return this.#lock.holder !== 0;
  }

  /**
   * Waits for the lock without blocking the thread. Calls on this object are served in order. A
   * cancelled call holds nothing.
   */
  lock(options?: WaitOptions): Promise<SharedGuard<T>> {
    return lockGuarded(this.#lock, this.#value, options);
  }

  /** Takes the lock if it is free, and not being kept for a starved waiter. */
  tryLock(): SharedGuard<T> | undefined {
    const lock = this.#lock;
    return lock.tryLock() ? new ThreadGuard(lock, this.#value, lock.ownerDied) : undefined;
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
    return show(this.constructor.name, { isLocked: this.isLocked, value: this.#value }, args);
  }
}
