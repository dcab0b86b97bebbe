import type { WaitOptions } from '@syncraft/core';
import {
  type Hold,
  type Lockable,
  lockHold,
  prepareHold,
  releaseHold,
  tryHold,
} from '@syncraft/core/internal';
import { type Guard, inertSignal, released } from './guard.js';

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
export interface ThreadLock extends Hold {
  /** Unlocks, and leaves `ownerDied` set for the next holder. Left out where `unlock` does so too. */
  unlockUnrepaired?(): void;
  /** What the guard takes again after a `SharedCond` wait. Left out if it cannot be waited with. */
  readonly relocker?: Relocker | undefined;
}

/** A lock that can be waited for, and gives no guard. */
export interface Relocker extends ThreadLock, Lockable {
  /** Resolves with `ownerDied`. */
  lock(options?: WaitOptions): Promise<boolean>;
}

const RELEASED = 0;
const HELD = 1;
/** The lock is given up for a `SharedCond` wait. */
const SUSPENDED = 2;

/** The guard of a shared lock. It is made before the lock is taken: core's hold.ts says why. */
export class ThreadGuard<T> implements SharedGuard<T> {
  ownerDied: boolean;
  #lock: ThreadLock;
  #state = HELD;
  readonly #value: T;

  constructor(lock: ThreadLock, value: T, ownerDied = false) {
    this.ownerDied = ownerDied;
    this.#lock = lock;
    this.#value = value;
    prepareHold(lock, ThreadGuard.#releaseNothing);
  }

  static #releaseNothing(lock: ThreadLock): void {
    const guard = new ThreadGuard(lock, undefined);
    guard.#state = RELEASED;
    guard[Symbol.dispose]();
  }

  get [Symbol.toStringTag](): string {
    return 'SharedGuard';
  }

  get isHeld(): boolean {
    return this.#state === HELD;
  }

  get value(): T {
    return this.#state === HELD ? this.#value : released();
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  /** Whether `SharedCond` can wait with this guard. */
  get canRelock(): boolean {
    return this.#lock.relocker !== undefined;
  }

  release(): void {
    releaseHold(this.#lock, this.#state & HELD);
    this.#state = RELEASED;
  }

  [Symbol.dispose](): void {
    this.release();
  }

  /**
   * Releases a lock whose guard was never handed to the caller. `ownerDied` stays set for the next
   * holder.
   */
  releaseUnused(): void {
    if (this.#state === HELD && this.ownerDied && this.#lock.unlockUnrepaired) {
      this.#lock.unlockUnrepaired();
      this.#state = RELEASED;
    }
    this.release();
  }

  /** Ends this guard without unlocking, for a caller that passes the hold to another guard. */
  disown(): void {
    this.#state = RELEASED;
  }

  /** Gives the lock up until the promise from `wait`, which is called afterwards, has settled. */
  async unlockDuring(wait: () => Promise<unknown>): Promise<void> {
    const lock = this.#suspend();
    try {
      await wait();
    } finally {
      const ownerDied = await lock.lock();
      const wasReleased = this.#state === RELEASED;
      this.#lock = lock;
      this.#state = HELD;
      this.ownerDied ||= ownerDied;
      if (wasReleased) this.releaseUnused();
    }
  }

  unlockDuringSync(wait: () => unknown): void {
    const lock = this.#suspend();
    try {
      wait();
    } finally {
      const ownerDied = lockHold(lock, undefined);
      this.#lock = lock;
      this.#state = HELD;
      this.ownerDied ||= ownerDied;
    }
  }

  #suspend(): Relocker {
    if (this.#state !== HELD) released();
    this.release();
    this.#state = SUSPENDED;
    return this.#lock.relocker as Relocker;
  }
}

/** Gives a new guard its lock if that is free, and returns the guard if so. */
export function tryGuard<G extends ThreadGuard<unknown>>(
  lock: Lockable,
  guard: G,
  request?: number,
): G | undefined {
  const ownerDied = tryHold(lock, request);
  if (ownerDied === undefined) return undefined;
  guard.ownerDied = ownerDied;
  return guard;
}
