import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, show, WaitQueue } from '@syncraft/core/internal';
import type { MutexGuard } from '../guards/local-guard.js';
import { MutexState } from '../mutex/mutex-state.js';
import { type MonitorState, statesOf, update, waitForAll } from './conditions.js';

export class LocalMonitorState<T> extends MutexState<T> implements MonitorState<MutexGuard<T>> {
  readonly #watchers = new WaitQueue<void>();

  watch(
    onChange: () => void,
    onCancel: (reason: unknown) => void,
    deadline: WaitOptions,
  ): () => void {
    const watcher = this.#watchers.add(undefined, onChange, onCancel, deadline);
    return () => this.#watchers.remove(watcher);
  }

  notifyAll(): void {
    this.#watchers.resolveAll();
  }
}

/** Guards a value, and lets async tasks wait until it meets a condition. Not re-entrant. */
export class Monitor<T = undefined> {
  readonly #state: LocalMonitorState<T>;

  /** @param value What the monitor guards. Only a condition or a guard can reach it. */
  constructor(value?: T) {
    this.#state = new LocalMonitorState(value as T);
  }

  /**
   * `waitFor` over several monitors: `fn` runs with all their locks and the condition true. It
   * never deadlocks with another such call, and fails with `ClosedError` if any of them closes.
   */
  // biome-ignore lint/suspicious/noExplicitAny: a monitor is invariant in its value
  static async waitForAll<const M extends readonly Monitor<any>[], R>(
    monitors: M,
    condition: (
      ...values: { -readonly [I in keyof M]: M[I] extends Monitor<infer V> ? V : never }
    ) => unknown,
    fn: (
      ...guards: { -readonly [I in keyof M]: MutexGuard<M[I] extends Monitor<infer V> ? V : never> }
    ) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    const states = statesOf(monitors, 'Monitor', (each) =>
      #state in each ? each.#state : undefined,
    );
    return await waitForAll<R>(
      states,
      condition as never,
      fn as never,
      options,
      'Monitor.waitForAll',
    );
  }

  /** Whether `close` has had its turn. */
  get isClosed(): boolean {
    return this.#state.isClosed;
  }

  /**
   * Runs `fn` with the lock, in arrival order. Unless it throws, the waiters' conditions are then
   * checked before the next update. A cancelled call has not run `fn`. Rejects with `ClosedError`
   * once the monitor is closed.
   */
  update<R>(fn: (guard: MutexGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return update<MutexGuard<T>, R>(this.#state, fn, options, 'Monitor.update');
  }

  /**
   * Waits until `condition`, which must be synchronous and change nothing, is true of the value.
   * Then it runs `fn` as `update` does, without letting go of the lock in between. Waiters are
   * checked in the order in which they began to wait. A cancelled call has not run `fn`. Rejects
   * with what `condition` throws, and with `ClosedError` once the monitor is closed.
   */
  waitFor<R>(
    condition: (value: T) => unknown,
    fn: (guard: MutexGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return waitForAll([this.#state], condition, fn, options, 'Monitor.waitFor');
  }

  /**
   * Waits its turn, and gives up the value for good. Waiters and later calls, a second `close`
   * included, fail with `ClosedError`. A cancelled call leaves the monitor open.
   */
  async close(options?: WaitOptions): Promise<T> {
    const value = await this.#state.close(options, 'Monitor.close');
    this.#state.notifyAll();
    return value;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Monitor';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Monitor', { isClosed: this.isClosed, value: this.#state.value }, args);
  }
}
