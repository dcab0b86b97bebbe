import { ClosedError, type SyncWaitOptions, type WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkSync,
  checkSynchronous,
  Futex,
  HEADER_WORDS,
  HOLDER,
  LOCK_WORDS,
  PENDING,
  POLL,
} from '@syncraft/core/internal';
import { Deadline } from '../cancel/deadline.js';
import type { ThreadGuard } from '../guards/shared-guard.js';
import { holderOf } from '../lockers/holder.js';
import { lockInOrderSync, releaseAll } from '../lockers/in-order.js';
import { sharedOrderKey } from '../lockers/order-key.js';
import { lockGuarded, lockGuardedSync, MutexWord } from '../shared/exclusive-lock.js';
import { type Condition, holds, type MonitorState } from './conditions.js';

/*
 * Int32 words: the region's header, a `LockWord`, CHANGES, the waiters' futex, CLOSED and the order
 * key.
 *
 * No wake-up is lost: a waiter reads CHANGES while it still holds the lock under which its condition
 * was false, and sleeps only while the count stays there. Every update, and `close`, counts itself
 * before it lets go of the lock and then wakes the futex; `recover` does so for one that died.
 *
 * `waitFor` locks, tests its condition, notes CHANGES, unlocks, and sleeps until that has moved.
 */
const LOCK = HEADER_WORDS;
const CHANGES = LOCK + LOCK_WORDS;
const FUTEX = CHANGES + 1;
const CLOSED = FUTEX + 1;
const KEY = CLOSED + 1;

function monitorClosed(): ClosedError {
  return new ClosedError('The monitor is closed');
}

/** The state of a `SharedMonitor`. */
export class SharedMonitorState<T> implements MonitorState<ThreadGuard<T>> {
  readonly orderKey: string;
  readonly #words: Int32Array;
  readonly #value: T;
  readonly #lock: MutexWord;
  readonly #futex: Futex;

  constructor(words: Int32Array, value: T, isNew: boolean) {
    this.orderKey = sharedOrderKey(words, KEY, isNew);
    this.#words = words;
    this.#value = value;
    this.#lock = new MutexWord(words, LOCK);
    this.#futex = new Futex(words, FUTEX);
  }

  /** The blocking form of `waitForAll`. */
  static waitForAllSync<R>(
    states: readonly SharedMonitorState<unknown>[],
    condition: Condition,
    fn: (...guards: never[]) => R,
    options: SyncWaitOptions | undefined,
    call: string,
  ): R {
    checkSync(options);
    checkFunction('condition', condition);
    checkFunction('fn', fn);
    const deadline = new Deadline(options, call, () => holderOf(states));
    // A thread can sleep on only one word, so it polls the others.
    const unchanged = states.length === 1 ? PENDING : POLL;
    for (;;) {
      const guards = lockInOrderSync(
        states,
        (state) => deadline.run((left) => state.lockSync(left, call)),
        (held) => held,
      );
      let isMet = false;
      let seen: number[];
      try {
        isMet = holds(condition, guards);
        if (isMet) {
          const result = checkSynchronous('fn', fn(...(guards as never[])));
          for (const state of states) state.notifyAll();
          return result;
        }
        seen = states.map((state) => state.#changes());
      } finally {
        releaseAll(guards, !isMet);
      }
      deadline.check();
      const attempt = () => states.some((state, i) => state.#changes() !== seen[i]) || unchanged;
      deadline.run((left) => states[0].#futex.waitSync(attempt, left));
    }
  }

  get isClosed(): boolean {
    return Atomics.load(this.#words, CLOSED) !== 0;
  }

  get [HOLDER](): number {
    return this.#lock.holder;
  }

  #changes(): number {
    return Atomics.load(this.#words, CHANGES);
  }

  async lock(options?: WaitOptions, call = ''): Promise<ThreadGuard<T>> {
    const guard = await lockGuarded(this.#lock, this.#value, options, call);
    if (!this.isClosed) return guard;
    guard.release();
    throw monitorClosed();
  }

  lockSync(options: SyncWaitOptions | undefined, call: string): ThreadGuard<T> {
    const guard = lockGuardedSync(this.#lock, this.#value, options, call);
    // No call comes between the lock and the caller's `try`, where the stack could overflow.
    if (Atomics.load(this.#words, CLOSED) === 0) return guard;
    guard.release();
    throw monitorClosed();
  }

  watch(
    onChange: () => void,
    onCancel: (reason: unknown) => void,
    deadline: WaitOptions,
  ): () => void {
    const seen = this.#changes();
    const attempt = () => this.#changes() !== seen || PENDING;
    const watcher = this.#futex.watch(attempt, onChange, onCancel, deadline);
    return () => this.#futex.unwatch(watcher);
  }

  notifyAll(): void {
    Atomics.add(this.#words, CHANGES, 1);
    this.#futex.wake();
  }

  /** The caller holds the lock, so the waiters that are woken first still find CLOSED set. */
  close(): T {
    this.notifyAll();
    Atomics.store(this.#words, CLOSED, 1);
    return this.#value;
  }

  recover(threadId: number): boolean {
    const freed = this.#lock.recover(threadId);
    Atomics.add(this.#words, CHANGES, 1);
    this.#futex.forceWake();
    return freed;
  }
}
