import type { SyncWaitOptions } from '@syncraft/core';
import type { WordArray } from '../backend/program.js';
import type { TransactionBatch } from './transaction-batch.js';

/** Any lock that threads can block on, such as `SharedMutex` or `HLEMutex`. */
export interface BlockingLock {
  lockSync(options?: SyncWaitOptions): { release(): void };
  recover?(threadId: number): unknown;
}

/**
 * Atomic changes to several elements of one shared array. Every thread must reach the array through
 * the same context, attached by its handle. Both `atomic` and `run` block the thread. With no
 * `timeout` a worker waits for good, and the main thread for 5 s, so that it can recover a dead holder.
 */
export interface AtomicContext<A extends WordArray> {
  /**
   * Runs a synchronous `fn` exactly once, with no other callback or transaction at the same time.
   * It always takes the lock, because JavaScript cannot run in a hardware transaction. What `fn` has
   * written stays if it throws or its thread dies; after a death the next `fn` gets `ownerDied`.
   *
   * Throws `TimeoutError`, with `fn` not run, or a `TypeError` if `fn` returns a promise.
   */
  atomic<R>(fn: (array: A, ownerDied: boolean) => R, options?: SyncWaitOptions): R;

  /** An empty batch for this context. */
  batch(): TransactionBatch<A>;

  /**
   * Runs each transaction once, in order, and returns how many succeeded. Other threads'
   * transactions may come between them.
   *
   * `timeout` applies only until the first transaction has run. If the main thread gives up on the
   * lock later, which can happen only with RTM, `batch.succeeded` tells which ones took effect.
   */
  run(batch: TransactionBatch<A>, options?: SyncWaitOptions): number;

  /** Frees the lock if that dead thread held it. Its unfinished transaction never takes effect. */
  recover(threadId: number): boolean;
}
