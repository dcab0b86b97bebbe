import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkSync,
  checkWait,
  HOLDER,
  INSPECT,
  type InspectArguments,
  LockWord,
  labelWait,
  lockHold,
  OWN_TAG,
  show,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard, withGuardSync } from '../guards/guard.js';
import { type Relocker, type SharedGuard, ThreadGuard, tryGuard } from '../guards/shared-guard.js';
import type { Locker } from '../lockers/locker.js';

/**
 * The part of core's `LockWord` that a guard-giving lock needs. Its `tryLock` makes no call once it
 * has the lock, and `ownerDied` is a plain field, so the hottest path can do without `tryHold`.
 */
export interface BareLock extends Relocker {
  readonly holder: number;
  readonly queued: number;
  tryLock(): boolean;
  recover(threadId: number): boolean;
}

/** A `LockWord` whose guards a `SharedCond` can wait with. */
export class MutexWord extends LockWord {
  readonly relocker: Relocker = this;
}

/** A guard for `lock`, once it is free. `call` names the method in a `TimeoutError`. */
export function lockGuarded<T>(
  lock: BareLock,
  value: T,
  options: WaitOptions | undefined,
  call: string,
): Promise<ThreadGuard<T>> {
  try {
    checkWait(options);
    const guard = lock.queued === 0 ? tryGuard(lock, new ThreadGuard(lock, value)) : undefined;
    if (guard) return Promise.resolve(guard);
    const locked = lock.lock(labelWait(options, call));
    return locked.then((ownerDied) => new ThreadGuard(lock, value, ownerDied));
  } catch (error) {
    return Promise.reject(error);
  }
}

/** The blocking form of `lockGuarded`. */
export function lockGuardedSync<T>(
  lock: BareLock,
  value: T,
  options: SyncWaitOptions | undefined,
  call: string,
): ThreadGuard<T> {
  checkSync(options);
  const guard = new ThreadGuard(lock, value);
  guard.ownerDied = lock.tryLock() ? lock.ownerDied : lockHold(lock, labelWait(options, call));
  return guard;
}

/** A `SharedMutex` or a `SharedSpinLock`. They have the same methods, and differ in how they wait. */
export abstract class SharedExclusiveLock<T> implements Locker<SharedGuard<T>> {
  /** What `lockAll` sorts by. It is the same in every thread. */
  readonly orderKey: string;
  readonly #kind: string;
  readonly #lock: BareLock;
  readonly #value: T;

  /** @internal */
  constructor({ kind, value }: { kind: string; value: T }, lock: BareLock, orderKey: string) {
    this.orderKey = orderKey;
    this.#kind = kind;
    this.#lock = lock;
    this.#value = value;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no private fields, and debuggers and mocking tools read its tag too.
    return #kind in this ? this.#kind : (this as object).constructor.name;
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#lock.holder;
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
    return lockGuarded(this.#lock, this.#value, options, options ? `${this.#kind}.lock` : '');
  }

  /** Takes the lock if it is free, and not being kept for a starving waiter. */
  tryLock(): SharedGuard<T> | undefined {
    return tryGuard(this.#lock, new ThreadGuard(this.#lock, this.#value));
  }

  /**
   * Blocks until the lock is free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread is the holder, as the wait could never end. It goes ahead of
   * this thread's waiting async calls, which could not release the lock while the thread blocks.
   */
  lockSync(options?: SyncWaitOptions): SharedGuard<T> {
    const call = options ? `${this.#kind}.lockSync` : '';
    return lockGuardedSync(this.#lock, this.#value, options, call);
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.lock(options && labelPlain(options, `${this.#kind}.withLock`)), fn);
  }

  /** Blocks as `lockSync` does, runs `fn`, which must be synchronous, and releases. */
  withLockSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    const labelled = options && labelPlain(options, `${this.#kind}.withLockSync`);
    return withGuardSync(() => this.lockSync(labelled), fn);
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
