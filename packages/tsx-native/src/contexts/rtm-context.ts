import type { SyncWaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkObject,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { type Addon, DONE, HAS_RTM, PERSISTENT_ABORT } from '../backend/backend.js';
import {
  COMMITS,
  HARDWARE_COUNTS,
  NEXT_TRANSACTION,
  type Program,
  type WordArray,
} from '../backend/program.js';
import { selected } from '../backend/select.js';
import { HLEMutex, type HLEMutexHandle } from '../locks/hle-mutex.js';
import { NativeSpinMutex, type NativeSpinMutexHandle } from '../locks/native-spin-mutex.js';
import { LOCK_WORD } from '../locks/spinning-mutex.js';
import { type ContextHandle, createContext, LockingContext } from './locking-context.js';
import { UNDO_LOG_END, UNDO_LOG_LENGTH } from './undo-log.js';

const LAYOUT = { kind: 'RTMContext', version: 1 } as const;

/*
 * The region is that of locking-context.ts, followed by BigInt64 totals: the hardware counts in
 * program order, then FALLBACKS.
 *
 * `run` gives the batch to native/transaction.h, whose hardware transactions each read the lock word
 * and the undo log's length first. So none commits while the lock is held or a rollback is due. A
 * transaction that cannot commit there runs under the lock.
 */
const FALLBACKS = HARDWARE_COUNTS;

/** Retries after an abort. A conflict that outlasts a few is cheaper to settle with the lock. */
const DEFAULT_RETRIES = 3;
const MAX_RETRIES = 1000;
/** Transactions that share the cost of one try that ends in a persistent abort. */
const DEFAULT_SKIP = 64;

export interface RTMContextOptions {
  /** The fallback lock, whose word native code must be able to read. By default a new one. */
  lock?: NativeSpinMutex | HLEMutex | undefined;
  /** Further tries after an abort whose status allows one: 0 to 1,000. The default is 3. */
  retries?: number | undefined;
  /** Later transactions that go straight to the lock after an abort that allows no retry: 64 by default. */
  skip?: number | undefined;
}

export interface RTMContextHandle<A extends WordArray> extends ContextHandle<'RTMContext', A> {
  readonly lock: NativeSpinMutexHandle | HLEMutexHandle;
  readonly retries: number;
  readonly skip: number;
}

/** Totals over all threads. Each transaction of a finished `run` is a commit or a fallback. */
export interface RTMStats {
  /** Transactions that ran in hardware, whether or not their comparisons held. */
  readonly commits: number;
  /** Transactions that ran under the lock. */
  readonly fallbacks: number;
  /** `explicit` is for a lock found taken; `other` for no stated cause, such as an interrupt. */
  readonly aborts: Readonly<Record<'conflict' | 'capacity' | 'explicit' | 'other', number>>;
}

function createHandle<A extends WordArray>(
  array: A,
  options: RTMContextOptions,
): RTMContextHandle<A> {
  const {
    lock = new NativeSpinMutex(),
    retries = DEFAULT_RETRIES,
    skip = DEFAULT_SKIP,
  } = checkObject('options', options);
  warnUnknownOptions('RTMContext', options, ['lock', 'retries', 'skip']);
  // By its handle and not its class, so that another installed copy's lock will do.
  if (lock?.handle?.kind !== 'NativeSpinMutex' && lock?.handle?.kind !== 'HLEMutex') {
    throw new TypeError(mismatch('lock', 'a NativeSpinMutex or an HLEMutex', lock));
  }
  return {
    ...createContext(LAYOUT, array, 8 * (FALLBACKS + 1)),
    lock: lock.handle,
    retries: checkInteger('retries', retries, 0, MAX_RETRIES),
    skip: checkInteger('skip', skip, 0),
  };
}

/**
 * An `AtomicContext` that tries each transaction in hardware before it takes the lock. Where RTM is
 * not usable, it takes the lock once for each batch.
 */
export class RTMContext<A extends WordArray> extends LockingContext<A> {
  readonly handle: RTMContextHandle<A>;
  readonly #addon: Addon | undefined;
  readonly #words: Int32Array;
  readonly #lockWords: Int32Array;
  readonly #totals: BigInt64Array;
  /** Transactions still to run under the lock before this thread tries hardware again. */
  #toLock = 0;

  constructor(array: A, options: RTMContextOptions = {}) {
    const handle: RTMContextHandle<A> =
      array instanceof Attachment ? array.handle : createHandle(array, options);
    const { lock, buffer } = handle;
    super(handle, lock?.kind === 'HLEMutex' ? HLEMutex.from(lock) : NativeSpinMutex.from(lock));
    const { addon, features } = selected();
    this.handle = handle;
    this.#addon = features & HAS_RTM ? addon : undefined;
    this.#words = new Int32Array(buffer);
    this.#lockWords = new Int32Array(lock.buffer);
    this.#totals = new BigInt64Array(buffer, 4 * UNDO_LOG_END);
  }

  /** Attaches to the context that `handle` names, with its array and its lock. */
  static from<A extends WordArray>(handle: RTMContextHandle<A>): RTMContext<A> {
    return new RTMContext<A>(new Attachment(LAYOUT, handle) as never);
  }

  /** How the transactions so far have run. */
  get stats(): RTMStats {
    const [commits, conflict, capacity, explicit, other, fallbacks] = Array.from(
      this.#totals,
      (_, i) => Number(Atomics.load(this.#totals, i)),
    );
    return { commits, fallbacks, aborts: { conflict, capacity, explicit, other } };
  }

  /** @internal */
  protected override runProgram(program: Program, options: SyncWaitOptions | undefined): void {
    const { progress, transactionCount } = program;
    try {
      if (this.#addon === undefined) this.runLocked(program, transactionCount, options);
      else this.#runElided(this.#addon, program, options);
    } finally {
      // Added once for the batch: a total that every transaction wrote would be a hot spot.
      for (let i = 0; i < HARDWARE_COUNTS; i++) this.#count(i, progress[COMMITS + i]);
      this.#count(FALLBACKS, progress[NEXT_TRANSACTION] - progress[COMMITS]);
    }
  }

  #runElided(addon: Addon, program: Program, options: SyncWaitOptions | undefined): void {
    const { operations, operationCount, transactionCount, results, progress } = program;
    const { array, retries, skip } = this.handle;
    while (progress[NEXT_TRANSACTION] < transactionCount) {
      if (this.#toLock === 0) {
        const status = addon.runElided(
          array,
          operations,
          operationCount,
          results,
          progress,
          this.#lockWords,
          LOCK_WORD,
          this.#words,
          UNDO_LOG_LENGTH,
          retries,
        );
        if (status === DONE) return;
        this.#toLock = status === PERSISTENT_ABORT ? 1 + skip : 1;
      }
      const count = Math.min(this.#toLock, transactionCount - progress[NEXT_TRANSACTION]);
      this.#toLock -= count;
      this.runLocked(program, count, options);
    }
  }

  #count(total: number, amount: number): void {
    if (amount > 0) Atomics.add(this.#totals, total, BigInt(amount));
  }
}
