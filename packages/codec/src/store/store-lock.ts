import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { LockWord, lockTimedOut, lockWithin, OWN_TAG, pause } from '@syncraft/core/internal';

/** Tries that `tryEnter` makes. Together they outlast one operation by a running holder. */
const BRIEF_TRIES = 8;
/** Pauses between two tries. */
const PAUSES = 8;

/**
 * A lock that a thread may enter again. That is sound because a store runs no user code in the
 * middle of a change. Each way in returns whether it took the lock, and so must release it.
 */
export class StoreLock {
  readonly word: LockWord;

  constructor(words: Int32Array, index: number) {
    this.word = new LockWord(words, index);
  }

  get isHeldHere(): boolean {
    return this.word.holder === OWN_TAG;
  }

  /**
   * Waits for the lock as a `Sync` call's options say. Without any, the main thread gives up in the
   * end with `TimeoutError`, as it may be the one that has to recover a dead holder's lock.
   */
  enter(options?: SyncWaitOptions): boolean {
    if (this.word.tryLock()) return true;
    if (this.isHeldHere) return false;
    if (options !== undefined) this.word.lockSync(options);
    else if (!lockWithin(this.word)) throw lockTimedOut();
    return true;
  }

  /** Gives `undefined` if another thread keeps the lock for more than a moment. */
  tryEnter(): boolean | undefined {
    for (let tries = 0; tries < BRIEF_TRIES; tries++) {
      if (this.word.tryLock()) return true;
      if (this.isHeldHere) return false;
      pause(PAUSES);
    }
    return undefined;
  }

  /** Takes the lock without blocking, after this object's earlier async calls, and runs `locked`. */
  async enterAsync<R>(locked: () => R, options: WaitOptions | undefined): Promise<R> {
    if (this.word.queued > 0 || !this.word.tryLock()) await this.word.lock(options);
    return locked();
  }
}
