import type { Handle, SyncWaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkSync,
  checkSynchronous,
  createRegion,
  HEADER_WORDS,
  HOLDER,
  INSPECT,
  type InspectArguments,
  isSharedBuffer,
  type Layout,
  labelWait,
  lockTimedOut,
  lockWithin,
  mismatch,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { NEXT_TRANSACTION, type Program, SUCCEEDED, type WordArray } from '../backend/program.js';
import { selected } from '../backend/select.js';
import { typeOf } from '../elements.js';
import type { AtomicContext, BlockingLock } from './atomic-context.js';
import { TransactionBatch } from './transaction-batch.js';
import { UNDO_LOG_END, UndoLog } from './undo-log.js';

/*
 * Int32 words: the region's header, IN_CALLBACK, and from the next cache line the `UndoLog`.
 *
 * `atomic` and `run` take the lock, roll back what a dead thread left half done, do their work and
 * unlock. The array changes only under the lock, so no caller sees part of a transaction.
 */

/** 1 while an `atomic` callback runs, and so still 1 after its thread died. Guarded by the lock. */
const IN_CALLBACK = HEADER_WORDS;

/** Names a context and its array, for another thread. */
export interface ContextHandle<Kind extends string, A extends WordArray> extends Handle<Kind> {
  readonly array: A;
}

/** The tag of the thread that holds one of this library's locks, or 0. */
function holderOf(lock: BlockingLock): number {
  return (lock as { [HOLDER]?: number })[HOLDER] ?? 0;
}

/** Makes a context's region: the header, the undo log, then `extraBytes` for the subclass. */
export function createContext<Kind extends string, A extends WordArray>(
  layout: Layout<Kind>,
  array: A,
  extraBytes: number,
): ContextHandle<Kind, A> {
  return { ...createRegion(layout, 4 * UNDO_LOG_END + extraBytes), array };
}

/** A context's path under its lock, which is all of `LockedContext` and the fallback of `RTMContext`. */
export abstract class LockingContext<A extends WordArray> implements AtomicContext<A> {
  /** Pass it to another thread, and attach there with `from`. */
  abstract readonly handle: ContextHandle<string, A>;
  readonly #array: A;
  readonly #lock: BlockingLock;
  readonly #words: Int32Array;
  readonly #undoLog: UndoLog;

  /** @internal */
  protected constructor({ array, buffer }: ContextHandle<string, A>, lock: BlockingLock) {
    const type = typeOf(array);
    if ((type !== 'Int32Array' && type !== 'BigInt64Array') || !isSharedBuffer(array.buffer)) {
      const expected = 'an Int32Array or BigInt64Array on a SharedArrayBuffer';
      throw new TypeError(mismatch('array', expected, array));
    }
    checkFunction('lock.lockSync', lock?.lockSync);
    this.#array = array;
    this.#lock = lock;
    this.#words = new Int32Array(buffer);
    this.#undoLog = new UndoLog(this.#words, array);
  }

  atomic<R>(fn: (array: A, ownerDied: boolean) => R, options?: SyncWaitOptions): R {
    checkSync(options);
    if (Reflect.get(checkFunction('fn', fn), Symbol.toStringTag) === 'AsyncFunction') {
      throw new TypeError('fn must be synchronous, got an async function');
    }
    const guard = this.#acquire(options, 'atomic');
    const ownerDied = this.#words[IN_CALLBACK] === 1;
    try {
      this.#undoLog.rollBack();
      this.#words[IN_CALLBACK] = 1;
      return checkSynchronous('fn', fn(this.#array, ownerDied));
    } finally {
      this.#words[IN_CALLBACK] = 0;
      guard.release();
    }
  }

  batch(): TransactionBatch<A> {
    return new TransactionBatch(this.#array);
  }

  run(batch: TransactionBatch<A>, options?: SyncWaitOptions): number {
    checkSync(options);
    if (!(batch instanceof TransactionBatch) || batch.array !== this.#array) {
      throw new TypeError(mismatch('batch', "the result of this context's batch()", batch));
    }
    const { program } = batch;
    program.progress.fill(0);
    if (program.transactionCount > 0) this.runProgram(program, options);
    return program.progress[SUCCEEDED];
  }

  recover(threadId: number): boolean {
    tagOf(threadId);
    // Whoever takes the lock next rolls the undo log back.
    return this.#lock.recover?.(threadId) === true;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no handle, and debuggers and mocking tools read its tag too.
    return this.handle?.kind ?? this.constructor.name;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(this.handle.kind, { length: this.#array.length, lock: this.#lock }, args);
  }

  /** @internal */
  protected runProgram(program: Program, options: SyncWaitOptions | undefined): void {
    this.runLocked(program, program.transactionCount, options);
  }

  /**
   * Takes the lock once, for the next `count` transactions.
   * @internal
   */
  protected runLocked(program: Program, count: number, options: SyncWaitOptions | undefined): void {
    const { operations, operationCount, results, progress } = program;
    const { addon } = selected();
    const guard = this.#acquire(progress[NEXT_TRANSACTION] === 0 ? options : undefined, 'run');
    try {
      this.#undoLog.rollBack();
      if (addon) addon.runLocked(this.#array, operations, operationCount, results, progress, count);
      else for (let i = 0; i < count; i++) this.#undoLog.runNext(program);
    } finally {
      guard.release();
    }
  }

  /** With no timeout the main thread still gives up, since it may have to recover the holder. */
  #acquire(options: SyncWaitOptions | undefined, method: string): { release(): void } {
    const call = `${this.handle.kind}.${method}`;
    if (options?.timeout !== undefined) return this.#lock.lockSync(labelWait(options, call));
    let guard: { release(): void } | undefined;
    lockWithin({
      // Only for a thread that cannot block, which `checkSync` has turned away.
      tryLock: () => false,
      lockSync: (slice) => {
        guard = this.#lock.lockSync(slice);
      },
    });
    if (guard === undefined)
      throw lockTimedOut(undefined, { call, holder: () => holderOf(this.#lock) });
    return guard;
  }
}
