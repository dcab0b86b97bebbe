import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard } from '../guards/guard.js';
import type { MutexGuard } from '../guards/local-guard.js';
import type { Locker } from '../lockers/locker.js';
import { MutexState } from './mutex-state.js';
import type { PriorityOptions } from './priority-options.js';

/** Lets one async task at a time use a value. First in, first out, and not re-entrant. */
export class Mutex<T = undefined> implements Locker<MutexGuard<T>> {
  readonly #state: MutexState<T>;

  /** @param value What the lock guards. Only a guard can reach it. */
  constructor(value?: T) {
    this.#state = new MutexState(value as T);
  }

  /** Whether a task holds the lock. */
  get isLocked(): boolean {
    return this.#state.isTaken && !this.#state.isClosed;
  }

  /** Whether `close` has had its turn. */
  get isClosed(): boolean {
    return this.#state.isClosed;
  }

  /** How many calls wait for the lock. */
  get waiting(): number {
    return this.#state.waiting;
  }

  /**
   * Waits for the lock, by priority and then in arrival order. A cancelled call leaves the queue
   * at once and holds nothing. Rejects with `ClosedError` once the mutex is closed.
   */
  lock(options?: PriorityOptions): Promise<MutexGuard<T>> {
    return this.#state.lock(options, 'Mutex.lock');
  }

  /** Takes the lock if it is free. Throws `ClosedError` once the mutex is closed. */
  tryLock(): MutexGuard<T> | undefined {
    return this.#state.tryLock();
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: MutexGuard<T>) => R | PromiseLike<R>,
    options?: PriorityOptions,
  ): Promise<R> {
    return withGuard(() => this.lock(labelPlain(options, 'Mutex.withLock')), fn);
  }

  /**
   * Waits its turn as `lock` does, and gives up the value for good. Calls behind it, a second
   * `close` included, fail with `ClosedError`. A cancelled call leaves the mutex open.
   */
  close(options?: PriorityOptions): Promise<T> {
    return this.#state.close(options, 'Mutex.close');
  }

  /** Throws `LockStateError` unless some task holds the lock. */
  assertLocked(): void {
    assertHeld(this.isLocked, '');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Mutex';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isLocked, isClosed, waiting } = this;
    return show('Mutex', { isLocked, isClosed, waiting, value: this.#state.value }, args);
  }
}
