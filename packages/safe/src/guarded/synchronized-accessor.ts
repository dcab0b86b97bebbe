import type { WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkObject,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
} from '@syncraft/core/internal';
import { Mutex } from '@syncraft/locks';

/** A getter and a setter, either of which may be async. They are called as methods of this object. */
export interface Accessor<T> {
  get(): T | PromiseLike<T>;
  set(value: T): unknown;
}

/**
 * Puts a getter and a setter behind one lock, for a value that lives elsewhere, such as in a file.
 *
 * Calls run one at a time, in arrival order, and reject with what the getter or setter throws.
 * Cancelling ends only the wait for the lock, so a cancelled call has touched neither.
 */
export class SynchronizedAccessor<T> {
  readonly #lock = new Mutex();
  readonly #accessor: Accessor<T>;

  constructor(accessor: Accessor<T>) {
    checkFunction('accessor.get', checkObject('accessor', accessor).get);
    checkFunction('accessor.set', accessor.set);
    this.#accessor = accessor;
  }

  /** Calls the getter. */
  get(options?: WaitOptions): Promise<T> {
    return this.#lock.withLock(
      () => this.#accessor.get(),
      labelWait(options, 'SynchronizedAccessor.get'),
    );
  }

  /** Calls the setter. */
  async set(value: T, options?: WaitOptions): Promise<void> {
    await this.#lock.withLock(
      () => this.#accessor.set(value),
      labelWait(options, 'SynchronizedAccessor.set'),
    );
  }

  /** Gets and then sets under one hold of the lock, and gives the old value. */
  swap(value: T, options?: WaitOptions): Promise<T> {
    return this.#lock.withLock(
      async () => {
        const old = await this.#accessor.get();
        await this.#accessor.set(value);
        return old;
      },
      labelWait(options, 'SynchronizedAccessor.swap'),
    );
  }

  /** Gets, calls `fn` and sets its result under one hold of the lock, and gives the new value. */
  async update(fn: (value: T) => T | PromiseLike<T>, options?: WaitOptions): Promise<T> {
    checkFunction('fn', fn);
    return await this.#lock.withLock(
      async () => {
        const value = await fn(await this.#accessor.get());
        await this.#accessor.set(value);
        return value;
      },
      labelWait(options, 'SynchronizedAccessor.update'),
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SynchronizedAccessor';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SynchronizedAccessor', { isLocked: this.#lock.isLocked }, args);
  }
}
