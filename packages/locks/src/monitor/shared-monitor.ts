import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkFunction,
  checkSynchronous,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  show,
} from '@syncraft/core/internal';
import { withGuard, withGuardSync } from '../guards/guard.js';
import type { SharedGuard } from '../guards/shared-guard.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';
import { statesOf, update, waitForAll } from './conditions.js';
import { SharedMonitorState } from './shared-monitor-state.js';

// shared-monitor-state.ts has the memory layout, the invariant and the path of a call.
const LAYOUT = { kind: 'SharedMonitor', version: 1 } as const;

/** Names a `SharedMonitor` and the array it guards, for another thread. */
export interface SharedMonitorHandle<T extends SharedValue = undefined>
  extends Handle<'SharedMonitor'> {
  readonly value: T;
}

/**
 * Guards shared memory, and lets threads wait until it meets a condition. A waiter competes for the
 * lock like anyone else, so it can miss a state that the next update undoes. Not re-entrant.
 */
export class SharedMonitor<T extends SharedValue = undefined> {
  /** Send it to another thread, and attach there with `SharedMonitor.from`. */
  readonly handle: SharedMonitorHandle<T>;
  readonly #state: SharedMonitorState<T>;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    this.handle = openGuarded(LAYOUT, LINE_WORDS, value);
    const words = new Int32Array(this.handle.buffer);
    this.#state = new SharedMonitorState(words, this.handle.value, !(value instanceof Attachment));
  }

  /** Attaches to another thread's monitor. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(handle: SharedMonitorHandle<T>): SharedMonitor<T> {
    return new SharedMonitor<T>(new Attachment(LAYOUT, handle) as never);
  }

  /**
   * `waitFor` over several monitors: `fn` runs with all their locks and the condition true. It
   * never deadlocks with another such call, and fails with `ClosedError` if any of them closes.
   */
  static async waitForAll<const M extends readonly SharedMonitor<SharedValue>[], R>(
    monitors: M,
    condition: (...values: { -readonly [I in keyof M]: M[I]['handle']['value'] }) => unknown,
    fn: (
      ...guards: { -readonly [I in keyof M]: SharedGuard<M[I]['handle']['value']> }
    ) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    const states = SharedMonitor.#statesOf(monitors);
    return await waitForAll<R>(
      states,
      condition as never,
      fn as never,
      options,
      'SharedMonitor.waitForAll',
    );
  }

  /** Blocks as `waitForAll` waits. It looks at the monitors after the first once a millisecond. */
  static waitForAllSync<const M extends readonly SharedMonitor<SharedValue>[], R>(
    monitors: M,
    condition: (...values: { -readonly [I in keyof M]: M[I]['handle']['value'] }) => unknown,
    fn: (...guards: { -readonly [I in keyof M]: SharedGuard<M[I]['handle']['value']> }) => R,
    options?: SyncWaitOptions,
  ): R {
    const states = SharedMonitor.#statesOf(monitors);
    return SharedMonitorState.waitForAllSync<R>(
      states,
      condition as never,
      fn as never,
      options,
      'SharedMonitor.waitForAllSync',
    );
  }

  static #statesOf(monitors: readonly SharedMonitor<SharedValue>[]): SharedMonitorState<unknown>[] {
    return statesOf(monitors, 'SharedMonitor', (each) =>
      #state in each ? each.#state : undefined,
    );
  }

  /** Whether `close` has had its turn. */
  get isClosed(): boolean {
    return this.#state.isClosed;
  }

  /**
   * Runs `fn` with the lock. Unless it throws, the waiters' conditions are then checked. Calls on
   * this object are served in order. A cancelled call has not run `fn`. Rejects with `ClosedError`
   * once the monitor is closed.
   */
  update<R>(fn: (guard: SharedGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return update<SharedGuard<T>, R>(this.#state, fn, options, 'SharedMonitor.update');
  }

  /**
   * Blocks as `update` waits; `fn` must be synchronous. Throws `TimeoutError`, `ClosedError`, or
   * `LockStateError` if this thread holds the lock.
   */
  updateSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    checkFunction('fn', fn);
    const guard = this.#state.lockSync(options, 'SharedMonitor.updateSync');
    try {
      const result = checkSynchronous('fn', fn(guard));
      this.#state.notifyAll();
      return result;
    } finally {
      guard.release();
    }
  }

  /**
   * Waits until `condition`, which must be synchronous and change nothing, is true of the array.
   * Then it runs `fn` as `update` does, without letting go of the lock in between. Waiters go in no
   * fixed order. A cancelled call has not run `fn`. Rejects with what `condition` throws, and with
   * `ClosedError` once the monitor is closed.
   */
  waitFor<R>(
    condition: (value: T) => unknown,
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return waitForAll([this.#state], condition, fn, options, 'SharedMonitor.waitFor');
  }

  /** Blocks as `waitFor` waits; `fn` must be synchronous. Throws as `updateSync` does. */
  waitForSync<R>(
    condition: (value: T) => unknown,
    fn: (guard: SharedGuard<T>) => R,
    options?: SyncWaitOptions,
  ): R {
    return SharedMonitorState.waitForAllSync(
      [this.#state],
      condition,
      fn,
      options,
      'SharedMonitor.waitForSync',
    );
  }

  /**
   * Waits its turn, and gives up the array for good. Waiters and later calls in every thread, a
   * second `close` included, fail with `ClosedError`. A cancelled call leaves the monitor open.
   */
  async close(options?: WaitOptions): Promise<T> {
    const state = this.#state;
    return await withGuard(
      () => state.lock(options, 'SharedMonitor.close'),
      () => state.close(),
    );
  }

  /** Blocks as `close` waits. Throws as `updateSync` does. */
  closeSync(options?: SyncWaitOptions): T {
    const state = this.#state;
    return withGuardSync(
      () => state.lockSync(options, 'SharedMonitor.closeSync'),
      () => state.close(),
    );
  }

  /**
   * Frees the lock if that dead thread held it, and says so. Conditions are checked again, and the
   * next `fn` to run gets a guard with `ownerDied`.
   */
  recover(threadId: number): boolean {
    return this.#state.recover(threadId);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedMonitor';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedMonitor', { isClosed: this.isClosed, value: this.handle.value }, args);
  }
}
