import { LockWord, lockTimedOut, lockWithin } from '@syncraft/core/internal';
import { FIRST_SHARD, HEAP_LOCK, LOCK, SHARD_WORDS } from './layout.js';
import type { TableMemory } from './table-memory.js';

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

  lockHeap(): void {
    this.lock(this.heap);
  }

  /** For work that may be left undone: false in place of a `TimeoutError`. */
  lockHeapIfPossible(): boolean {
    return this.heap.tryLock() || lockWithin(this.heap, this.#timeout);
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
