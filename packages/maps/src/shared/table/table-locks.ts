import { LockWord, lockTimedOut, lockWithin, prepareHold } from '@syncraft/core/internal';
import { FIRST_SHARD, HEAP_LOCK, LOCK, SHARD_WORDS } from './layout.js';
import type { TableMemory } from './table-memory.js';

/**
 * What to do about a lock that another thread holds: wait and in the end throw `TimeoutError`, wait and
 * in the end leave the work undone, or leave it undone at once.
 */
export type IfHeld = 'wait' | 'wait-then-skip' | 'skip';

const noRelease = (): void => {};

/** Overflows the stack now, with nothing held, if the lock's `rollBack` might do so later. */
export function prepareLock(lock: LockWord): void {
  prepareHold(lock, noRelease);
}

/** The locks of a table's shards and of its heap. */
export class TableLocks {
  readonly heap: LockWord;
  /** The public method that is running, for the message of a `TimeoutError`. */
  method = '';
  readonly #memory: TableMemory;
  readonly #type: string;
  readonly #timeout: number;
  /** Made on first use, so that attaching to read is cheap. */
  readonly #shards: (LockWord | undefined)[];

  constructor(memory: TableMemory, type: string, timeout: number) {
    this.#memory = memory;
    this.#type = type;
    this.#timeout = timeout;
    this.heap = new LockWord(memory.words, HEAP_LOCK);
    this.#shards = Array.from({ length: memory.shards + 1 });
  }

  of(shard: number): LockWord {
    const index = (shard / SHARD_WORDS) | 0;
    return this.#shards[index] ?? this.#create(index, shard);
  }

  /** Throws `TimeoutError` if the lock stays held. */
  lock(lock: LockWord): void {
    if (lock.tryLock() || lockWithin(lock, this.#timeout)) return;
    const call = `${this.#type}.${this.method}`;
    throw lockTimedOut(this.#timeout, { call, holder: () => lock.holder });
  }

  /**
   * Runs `fn` under a lock that this thread may hold already. Gives `undefined` if it did not run.
   * However `fn` ends, even by a stack overflow, the lock is left as it was found.
   */
  hold<R>(lock: LockWord, ifHeld: IfHeld, fn: () => R): R | undefined {
    const { level } = lock;
    if (level > 0) return fn();
    prepareLock(lock);
    let isDone = false;
    let result: R | undefined;
    try {
      if (ifHeld === 'wait') this.lock(lock);
      else if (!lock.tryLock() && (ifHeld === 'skip' || !lockWithin(lock, this.#timeout))) return;
      result = fn();
      isDone = true;
      lock.unlock();
    } catch (error) {
      lock.rollBack(level);
      if (!isDone) throw error;
    }
    return result;
  }

  /** The next holder of each lock repairs what the thread left, so this never has to wait. */
  recover(threadId: number): boolean {
    let heldAny = this.heap.recover(threadId);
    for (let shard = FIRST_SHARD; shard < this.#memory.shardsEnd; shard += SHARD_WORDS) {
      if (this.of(shard).recover(threadId)) heldAny = true;
    }
    return heldAny;
  }

  #create(index: number, shard: number): LockWord {
    this.#shards[index] = new LockWord(this.#memory.words, shard + LOCK);
    return this.#shards[index];
  }
}
