import { type Guard, inertSignal, released } from './guard.js';

/** The hold on an in-thread mutex. */
export interface MutexGuard<T = undefined> extends Guard {
  /** The guarded value. Assign to replace it. Throws `LockStateError` after the release. */
  value: T;
  /** Never aborts, as this lock cannot be lost. It is there for code written against `Locker`. */
  readonly signal: AbortSignal;
}

/** What an in-thread guard needs of its lock. */
export interface LocalLock<T> {
  value: T;
  unlock(): void;
  /** Takes the lock back for a guard that gave it up in a `Cond` wait. */
  relock(guard: unknown): Promise<unknown>;
}

/** An in-thread guard that `Cond` can wait with. */
export interface SuspendableGuard<T> extends Guard {
  /** Throws `LockStateError` unless the guard holds its lock. */
  readonly value: T;
  /**
   * Replaces the guard's lock, and gives the one that it had. That is `null` during a `Cond` wait,
   * and `undefined` once the guard is released.
   */
  exchangeLock(lock: LocalLock<T> | null): LocalLock<T> | null | undefined;
}

export class LocalGuard<T> implements MutexGuard<T>, SuspendableGuard<T> {
  #lock: LocalLock<T> | null | undefined;

  constructor(lock: LocalLock<T>) {
    this.#lock = lock;
  }

  get [Symbol.toStringTag](): string {
    return 'MutexGuard';
  }

  get value(): T {
    return (this.#lock ?? released()).value;
  }

  set value(value: T) {
    (this.#lock ?? released()).value = value;
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  release(): void {
    const lock = this.#lock;
    this.#lock = undefined;
    lock?.unlock();
  }

  [Symbol.dispose](): void {
    this.release();
  }

  /** As a method, V8 knows the class of what it resolves with, and need not look for a `then`. */
  toPromise(): Promise<this> {
    return Promise.resolve(this);
  }

  exchangeLock(lock: LocalLock<T> | null): LocalLock<T> | null | undefined {
    const previous = this.#lock;
    this.#lock = lock;
    return previous;
  }
}
