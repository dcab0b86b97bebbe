import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, refuseWait, show } from '@syncraft/core/internal';
import { withGuard } from '../guards/guard.js';
import { LocalGuard, type LocalLock, type MutexGuard } from '../guards/local-guard.js';
import type { Locker } from './locker.js';

/** A `Locker` that lets everyone in at once, for code that takes a lock where none is needed. */
export class NoLock<T = undefined> implements Locker<MutexGuard<T>> {
  readonly #state: LocalLock<T>;

  /** @param value What each guard gives access to. */
  constructor(value?: T) {
    this.#state = { value: value as T, unlock() {}, async relock() {} };
  }

  /** Never waits. Like any lock, it rejects for bad options or an aborted signal. */
  lock(options?: WaitOptions): Promise<MutexGuard<T>> {
    return refuseWait(options) ?? Promise.resolve(this.tryLock());
  }

  /** Always succeeds. */
  tryLock(): MutexGuard<T> {
    return new LocalGuard(this.#state);
  }

  /** Runs `fn` with a guard. */
  withLock<R>(fn: (guard: MutexGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return withGuard(() => this.lock(options), fn);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'NoLock';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('NoLock', { value: this.#state.value }, args);
  }
}
