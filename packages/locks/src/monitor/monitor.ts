import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, show, WaitQueue } from '@syncraft/core/internal';
import type { MutexGuard } from '../guards/local-guard.js';
import { MutexState } from '../mutex/mutex-state.js';
import { coresOf, type MonitorCore, update, waitForAll } from './conditions.js';

class LocalCore<T> extends MutexState<T> implements MonitorCore<MutexGuard<T>> {
  readonly #watchers = new WaitQueue<void>();

  watch(onChange: () => void, onCancel: (reason: unknown) => void, limit: WaitOptions): () => void {
    const watcher = this.#watchers.add(undefined, onChange, onCancel, limit);
    return () => this.#watchers.remove(watcher);
  }

  announce(): void {
    this.#watchers.resolveAll();
  }
}

type ValueOf<M> = M extends Monitor<infer T> ? T : never;

/** Guards a value, and lets async tasks wait until it meets a condition. Not re-entrant. */
export class Monitor<T = undefined> {
  readonly #core: LocalCore<T>;

  /** @param value What the monitor guards. Only a condition or a guard can reach it. */
  constructor(value?: T) {
    this.#core = new LocalCore(value as T);
  }

  /**
   * `waitFor` over several monitors: `fn` runs with all their locks and the condition true. It
   * never deadlocks with another such call, and fails with `ClosedError` if any of them closes.
   */
  // biome-ignore lint/suspicious/noExplicitAny: a monitor is invariant in its value
  static async waitForAll<const M extends readonly Monitor<any>[], R>(
    monitors: M,
    condition: (...values: { -readonly [I in keyof M]: ValueOf<M[I]> }) => unknown,
    fn: (...guards: { -readonly [I in keyof M]: MutexGuard<ValueOf<M[I]>> }) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    const cores = coresOf(monitors, 'Monitor', (each) => (#core in each ? each.#core : undefined));
    return await waitForAll<R>(cores, condition as never, fn as never, options);
  }

  /** Whether `close` has had its turn. */
  get isClosed(): boolean {
    return this.#core.isClosed;
  }

  /**
   * Runs `fn` with the lock, in arrival order. Unless it throws, the waiters' conditions are then
   * checked before the next update. A cancelled call has not run `fn`. Rejects with `ClosedError`
   * once the monitor is closed.
   */
  update<R>(fn: (guard: MutexGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return update<MutexGuard<T>, R>(this.#core, fn, options);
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
    return waitForAll([this.#core], condition, fn, options);
  }

  /**
   * Waits its turn, and gives up the value for good. Waiters and later calls, a second `close`
   * included, fail with `ClosedError`. A cancelled call leaves the monitor open.
   */
  async close(options?: WaitOptions): Promise<T> {
    const value = await this.#core.close(options);
    this.#core.announce();
    return value;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Monitor', { isClosed: this.isClosed, value: this.#core.value }, args);
  }
}
