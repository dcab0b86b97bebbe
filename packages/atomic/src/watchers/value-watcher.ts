import type { WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkWait,
  INSPECT,
  type InspectArguments,
  isThenable,
  labelWait,
  PENDING,
  show,
} from '@syncraft/core/internal';
import { AsyncMutex } from '../async-mutex.js';
import { bindContext, holds } from '../callbacks.js';
import { iterateChanges } from './changes.js';
import { Conditions } from './conditions.js';
import { checkCandidates } from './one-of.js';

/** Values link to their successors, so each is kept only while some iterator has yet to pass it. */
interface Change<T> {
  readonly value: T;
  next: Change<T> | undefined;
}

/**
 * A value that async tasks in one thread can wait on. Watchers see every value that is set.
 *
 * Writers take a lock, in order. One that finds no other has written by the time its call returns.
 * Their options end the wait for the lock: a write that rejects, with `TimeoutError`, the signal's
 * reason or what its callback throws, has changed nothing.
 */
export class ValueWatcher<T = unknown> {
  #latest: Change<T>;
  readonly #mutex = new AsyncMutex();
  readonly #conditions = new Conditions();

  constructor(initial: T) {
    this.#latest = { value: initial, next: undefined };
  }

  /** The current value. It never waits, even for an `update`. */
  get(): T {
    return this.#latest.value;
  }

  /** Sets the value unless another writer has the lock, and says whether it did. */
  trySet(value: T): boolean {
    if (!this.#mutex.tryLock()) return false;
    try {
      this.#publish(value);
      return true;
    } finally {
      this.#mutex.unlock();
    }
  }

  /** Sets the value, after earlier writers. Cancelling it sets nothing. */
  async set(value: T, options?: WaitOptions): Promise<void> {
    checkWait(options);
    if (this.trySet(value)) return;
    await this.#mutex.lock(options, 'ValueWatcher.set');
    this.#publish(value);
    this.#mutex.unlock();
  }

  /** After earlier writers, sets `value` if `predicate` holds for the current one, and says so. */
  async setIf(predicate: (value: T) => unknown, value: T, options?: WaitOptions): Promise<boolean> {
    checkWait(options);
    checkFunction('predicate', predicate);
    if (!this.#mutex.tryLock()) await this.#mutex.lock(options, 'ValueWatcher.setIf');
    try {
      if (!holds(predicate, this.get())) return false;
      this.#publish(value);
      return true;
    } finally {
      this.#mutex.unlock();
    }
  }

  /**
   * After earlier writers, sets and resolves with what `fn` makes of the value. `fn` runs once, and
   * later writers wait for it, so it must not await one of them.
   */
  async update(fn: (value: T) => T | PromiseLike<T>, options?: WaitOptions): Promise<T> {
    checkWait(options);
    checkFunction('fn', fn);
    if (!this.#mutex.tryLock()) await this.#mutex.lock(options, 'ValueWatcher.update');
    try {
      const result = fn(this.get());
      const value = isThenable(result) ? await result : result;
      this.#publish(value);
      return value;
    } finally {
      this.#mutex.unlock();
    }
  }

  /**
   * Resolves with the first value, from the current one on, for which `predicate` holds. Waiters do
   * not hold each other up, and cancelling one loses nothing. Rejects with `TimeoutError`, the
   * signal's reason, or what `predicate` throws.
   */
  waitFor(predicate: (value: T) => unknown, options?: WaitOptions): Promise<T> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      const test = bindContext(checkFunction('predicate', predicate));
      const attempt = () => {
        const value = this.get();
        return holds(test, value) ? value : PENDING;
      };
      this.#conditions.watch<T>(
        attempt,
        resolve,
        reject,
        labelWait(options, 'ValueWatcher.waitFor'),
      );
    });
  }

  /** `waitFor` any of `values`, compared as by `includes`. */
  async waitForOneOf(values: Iterable<T>, options?: WaitOptions): Promise<T> {
    const candidates = checkCandidates(values);
    checkWait(options);
    return this.waitFor(
      (value) => candidates.includes(value),
      labelWait(options, 'ValueWatcher.waitForOneOf'),
    );
  }

  /**
   * Every value set after this call, in order. Those not yet taken are kept for as long as the
   * iterator is. An abort, or a `timeout` between two values, ends it with that error. A promise is
   * given as it was set, whereas `waitFor` and `update` settle as that promise does.
   */
  changes(options?: WaitOptions): AsyncIterableIterator<T> {
    let seen = this.#latest;
    const take = () => {
      if (seen.next === undefined) return PENDING;
      seen = seen.next;
      return seen.value;
    };
    return iterateChanges<T>(this.#conditions, take, options, 'ValueWatcher.changes');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'ValueWatcher';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('ValueWatcher', { value: this.get() }, args);
  }

  /** Runs under the lock, so a predicate that writes cannot hide this value from the others. */
  #publish(value: T): void {
    const change = { value, next: undefined };
    this.#latest.next = change;
    this.#latest = change;
    try {
      this.#conditions.wake();
    } catch {
      // The stack overflowed. The value is set, so the watchers look at it from a fresh stack.
      Promise.resolve().then(() => this.#conditions.wake());
    }
  }
}
