import { ClosedError, type SyncWaitOptions, type WaitOptions } from '@syncraft/core';
import {
  checkSync,
  checkSynchronous,
  Futex,
  HEADER_WORDS,
  LOCK_WORDS,
  LockWord,
  PENDING,
  POLL,
} from '@syncraft/core/internal';
import { Deadline } from '../cancel/limit.js';
import { ThreadGuard } from '../guards/shared-guard.js';
import { lockInOrderSync, releaseAll, releaseUnused } from '../lockers/in-order.js';
import { sharedOrderKey } from '../lockers/order-key.js';
import { lockGuarded } from '../shared/exclusive-lock.js';
import { type Condition, holds, type MonitorCore } from './conditions.js';

/*
 * Int32 words: the region's header, a `LockWord`, CHANGES, the waiters' futex, CLOSED and the order
 * key.
 *
 * No wake-up is lost: a waiter reads CHANGES while it still holds the lock under which its condition
 * was false, and sleeps only while the count stays there. Every update, and `close`, counts itself
 * before it lets go of the lock and then wakes the futex; `recover` does so for one that died.
 */
const LOCK = HEADER_WORDS;
const CHANGES = LOCK + LOCK_WORDS;
const FUTEX = CHANGES + 1;
const CLOSED = FUTEX + 1;
const KEY = CLOSED + 1;

/** The state of a `SharedMonitor`. */
export class SharedCore<T> implements MonitorCore<ThreadGuard<T>> {
  readonly orderKey: string;
  readonly #words: Int32Array;
  readonly #value: T;
  readonly #lock: LockWord;
  readonly #futex: Futex;

  constructor(words: Int32Array, value: T, isNew: boolean) {
    this.orderKey = sharedOrderKey(words, KEY, isNew);
    this.#words = words;
    this.#value = value;
    this.#lock = new LockWord(words, LOCK);
    this.#futex = new Futex(words, FUTEX);
  }

  /** The blocking form of `waitForAll`. */
  static waitForAllSync<R>(
    cores: readonly SharedCore<unknown>[],
    condition: Condition,
    fn: (...guards: never[]) => R,
    options: SyncWaitOptions | undefined,
  ): R {
    const deadline = new Deadline(options);
    // A thread can sleep on only one word, so it polls the others.
    const unchanged = cores.length === 1 ? PENDING : POLL;
    for (;;) {
      const guards = lockInOrderSync(cores, (core) => deadline.run((left) => core.lockSync(left)));
      let isMet = false;
      let seen: number[];
      try {
        isMet = holds(condition, guards);
        if (isMet) {
          const result = checkSynchronous('fn', fn(...(guards as never[])));
          for (const core of cores) core.announce();
          return result;
        }
        seen = cores.map((core) => core.#changes());
      } finally {
        releaseAll(guards, isMet ? undefined : releaseUnused);
      }
      deadline.check();
      const attempt = () => cores.some((core, i) => core.#changes() !== seen[i]) || unchanged;
      deadline.run((left) => cores[0].#futex.waitSync(attempt, left));
    }
  }

  get isClosed(): boolean {
    return Atomics.load(this.#words, CLOSED) !== 0;
  }

  #changes(): number {
    return Atomics.load(this.#words, CHANGES);
  }

  async lock(options?: WaitOptions): Promise<ThreadGuard<T>> {
    return this.#checkOpen(await lockGuarded(this.#lock, this.#value, options));
  }

  lockSync(options?: SyncWaitOptions): ThreadGuard<T> {
    checkSync(options);
    this.#lock.lockSync(options);
    return this.#checkOpen(new ThreadGuard(this.#lock, this.#value, this.#lock.ownerDied));
  }

  watch(onChange: () => void, onCancel: (reason: unknown) => void, limit: WaitOptions): () => void {
    const seen = this.#changes();
    const attempt = () => this.#changes() !== seen || PENDING;
    const watcher = this.#futex.watch(attempt, onChange, onCancel, limit);
    return () => this.#futex.unwatch(watcher);
  }

  announce(): void {
    Atomics.add(this.#words, CHANGES, 1);
    this.#futex.wake();
  }

  close(guard: ThreadGuard<T>): T {
    Atomics.store(this.#words, CLOSED, 1);
    this.announce();
    guard.release();
    return this.#value;
  }

  recover(threadId: number): boolean {
    const freed = this.#lock.recover(threadId);
    Atomics.add(this.#words, CHANGES, 1);
    this.#futex.forceWake();
    return freed;
  }

  #checkOpen(guard: ThreadGuard<T>): ThreadGuard<T> {
    if (!this.isClosed) return guard;
    guard.release();
    throw new ClosedError('The monitor is closed');
  }
}
