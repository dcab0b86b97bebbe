import { type Guard, quietSignal, released } from './guard.js';

/** A hold on a shared lock. */
export interface SharedGuard<T = undefined> extends Guard {
  /** The guarded array. Throws `LockStateError` after the release. */
  readonly value: T;
  /** Whether the last exclusive holder died with the lock, and may have left its work half done. */
  readonly ownerDied: boolean;
  /** Never aborts, as this lock cannot be lost. It is there for code written against `Locker`. */
  readonly signal: AbortSignal;
}

/** What a `ThreadGuard` needs of its lock. */
export interface ThreadLock {
  unlock(): void;
  /** Unlocks so that the next holder is also told of the death. Left out where that is no news. */
  unlockUnrepaired?(): void;
}

export class ThreadGuard<T, L extends ThreadLock = ThreadLock> implements SharedGuard<T> {
  ownerDied: boolean;
  /** `null` during a `SharedCond` wait, and `undefined` once released. */
  #lock: L | null | undefined;
  readonly #value: T;

  constructor(lock: L, value: T, ownerDied: boolean) {
    this.ownerDied = ownerDied;
    this.#lock = lock;
    this.#value = value;
  }

  get value(): T {
    return this.#lock ? this.#value : released();
  }

  get lock(): L {
    return this.#lock ?? released();
  }

  get signal(): AbortSignal {
    return quietSignal(this);
  }

  release(): void {
    const lock = this.#lock;
    this.#lock = undefined;
    lock?.unlock();
  }

  [Symbol.dispose](): void {
    this.release();
  }

  /** Releases a guard that no user has seen, without using up the news of a death. */
  releaseUnused(): void {
    const lock = this.#lock;
    if (this.ownerDied && lock?.unlockUnrepaired) {
      this.#lock = undefined;
      lock.unlockUnrepaired();
    }
    this.release();
  }

  /** Disowns the lock without unlocking it. */
  detach(): L {
    const { lock } = this;
    this.#lock = null;
    return lock;
  }

  /** Owns the lock again after `detach`, or unlocks it if the guard was released meanwhile. */
  attach(lock: L, ownerDied: boolean): void {
    if (this.#lock === undefined) {
      new ThreadGuard(lock, undefined, ownerDied).releaseUnused();
      return;
    }
    this.#lock = lock;
    this.ownerDied ||= ownerDied;
  }
}
