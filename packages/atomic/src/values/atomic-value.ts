import type { WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkSynchronous,
  checkWait,
  INSPECT,
  type InspectArguments,
  isThenable,
  show,
} from '@syncraft/core/internal';
import { AsyncMutex } from '../async-mutex.js';

/** Any value, or none, that async tasks in one thread update without losing each other's changes. */
export class AtomicValue<T = unknown> {
  #value: T | undefined;
  #isSet: boolean;
  #writes = 0;
  readonly #mutex = new AsyncMutex();

  /** With no argument it starts unset. `undefined` is a value like any other. */
  constructor(...initial: [] | [initial: T]) {
    this.#value = initial[0];
    this.#isSet = initial.length > 0;
  }

  /** Whether it holds a value. */
  get isSet(): boolean {
    return this.#isSet;
  }

  /** The value, or `ifUnset`. */
  load(): T | undefined;
  load<U>(ifUnset: U): T | U;
  load(ifUnset?: unknown): unknown {
    return this.#isSet ? this.#value : ifUnset;
  }

  /** Replaces the value. */
  store(value: T): void {
    this.#value = value;
    this.#isSet = true;
    this.#writes++;
  }

  /** Stores `value`, and returns the previous value or `ifUnset`. */
  swap(value: T): T | undefined;
  swap<U>(value: T, ifUnset: U): T | U;
  swap(value: T, ifUnset?: unknown): unknown {
    const previous = this.load(ifUnset);
    this.store(value);
    return previous;
  }

  /** Stores `value` if there is none, and says whether it did. */
  storeIfUnset(value: T): boolean {
    if (this.#isSet) return false;
    this.store(value);
    return true;
  }

  /** Unsets it, and says whether it held a value. */
  clear(): boolean {
    if (!this.#isSet) return false;
    this.#value = undefined;
    this.#isSet = false;
    this.#writes++;
    return true;
  }

  /** Stores `next` if it is set and `equals(value, expected)`, and says whether it did. */
  compareAndSwap(
    expected: T,
    next: T,
    equals: (value: T, expected: T) => boolean = Object.is,
  ): boolean {
    checkFunction('equals', equals);
    for (;;) {
      const writes = this.#writes;
      if (!this.#isSet || !checkSynchronous('equals', equals(this.#value as T, expected)))
        return false;
      if (writes === this.#writes) break;
    }
    this.store(next);
    return true;
  }

  /**
   * Stores and resolves with what `fn` makes of the value, which is `undefined` if unset. Updates
   * run one at a time, in order, so `fn` must not await another. If some other method writes while
   * `fn` runs, `fn` runs again on the new value, so one that always writes never ends.
   *
   * The options end the wait for the lock, and an abort also prevents another run. Rejects with
   * `TimeoutError`, the signal's reason or what `fn` throws, and has then stored nothing.
   */
  async update(
    fn: (value: T | undefined) => T | PromiseLike<T>,
    options?: WaitOptions,
  ): Promise<T> {
    checkWait(options);
    checkFunction('fn', fn);
    if (!this.#mutex.tryLock()) await this.#mutex.lock(options, 'AtomicValue.update');
    try {
      for (; ; checkWait(options)) {
        const writes = this.#writes;
        const result = fn(this.#value);
        const next = isThenable(result) ? await result : result;
        if (writes !== this.#writes) continue;
        this.store(next);
        return next;
      }
    } finally {
      this.#mutex.unlock();
    }
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'AtomicValue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('AtomicValue', this.#isSet ? { value: this.#value } : { isSet: false }, args);
  }
}
