import { type Guard, quietSignal, released } from './guard.js';

/** The hold on an in-thread mutex. */
export interface MutexGuard<T = undefined> extends Guard {
  /** The guarded value. Assign to replace it. Throws `LockStateError` after the release. */
  value: T;
  /** Never aborts, as this lock cannot be lost. It is there for code written against `Locker`. */
  readonly signal: AbortSignal;
}

/** What a `LocalGuard` needs of its lock. */
export interface LocalLock<T> {
  value: T;
  unlock(): void;
  /** Takes the lock back for a guard that gave it up in a `Cond` wait. */
  relock(guard: LocalGuard<T>): Promise<unknown>;
}

export class LocalGuard<T> implements MutexGuard<T> {
  /** `null` during a `Cond` wait, and `undefined` once released. */
  #lock: LocalLock<T> | null | undefined;

  constructor(lock: LocalLock<T>) {
    this.#lock = lock;
  }

  get value(): T {
    return (this.#lock ?? released()).value;
  }

  set value(value: T) {
    (this.#lock ?? released()).value = value;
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

  /** As a method, V8 knows the class of what it resolves with, and need not look for a `then`. */
  toPromise(): Promise<this> {
    return Promise.resolve(this);
  }

  /** Gives the lock up until the promise from `wait`, which is called first, has settled. */
  async releaseDuring(wait: () => Promise<void>): Promise<void> {
    const lock = this.#lock ?? released();
    const waiting = wait();
    this.#lock = null;
    lock.unlock();
    try {
      await waiting;
    } finally {
      await lock.relock(this);
      if (this.#lock === null) this.#lock = lock;
      else lock.unlock();
    }
  }
}
