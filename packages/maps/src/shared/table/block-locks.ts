import { LockWord, lockTimedOut, lockWithin } from '@syncraft/core/internal';
import * as layout from './layout.js';
import type { Store } from './store.js';

const { FIRST_SHARD, LOCK, POOL, SHARD_WORDS } = layout;

/** The locks of the pool's block and the shards' blocks. */
export class BlockLocks {
  readonly #store: Store;
  readonly #timeout: number;
  /** Made on first use, so that attaching to read is cheap. */
  readonly #locks: (LockWord | undefined)[];

  constructor(store: Store, timeout: number) {
    this.#store = store;
    this.#timeout = timeout;
    this.#locks = Array.from({ length: store.shards + 1 });
  }

  of(block: number): LockWord {
    const index = (block / SHARD_WORDS) | 0;
    return this.#locks[index] ?? this.#create(index, block);
  }

  /** Throws `TimeoutError` if the lock stays held. */
  lock(block: number): void {
    if (!this.lockIfPossible(block)) throw lockTimedOut(this.#timeout);
  }

  /** For work that may be left undone: false in place of a `TimeoutError`. */
  lockIfPossible(block: number): boolean {
    const lock = this.of(block);
    return lock.tryLock() || lockWithin(lock, this.#timeout);
  }

  /** The next holder of each lock repairs what the thread left, so this never has to wait. */
  recover(threadId: number): boolean {
    let heldAny = this.of(POOL).recover(threadId);
    for (let shard = FIRST_SHARD; shard < this.#store.shardsEnd; shard += SHARD_WORDS) {
      if (this.of(shard).recover(threadId)) heldAny = true;
    }
    return heldAny;
  }

  #create(index: number, block: number): LockWord {
    this.#locks[index] = new LockWord(this.#store.words, block + LOCK);
    return this.#locks[index];
  }
}
