import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { canBlock, LockWord, OWN_TAG, pause } from '@syncraft/core/internal';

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

  /** Waits for the lock: asleep, or spinning on a thread that cannot block. */
  enter(options?: SyncWaitOptions): boolean {
    if (this.word.tryLock()) return true;
    if (this.isHeldHere) return false;
    if (canBlock()) this.word.lockSync(options);
    else while (!this.word.tryLock()) pause(PAUSES);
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
