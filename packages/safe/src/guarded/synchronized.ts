import type { WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
} from '@syncraft/core/internal';
import { RWLock } from '@syncraft/locks';
import { original, type ReadonlyView, readonlyView } from './readonly-view.js';

/**
 * A value that is reached only under a read-write lock, so that no task sees another's half-made
 * change across an `await`.
 *
 * Calls go ahead in arrival order, and readers run together. A cancelled call has not
 * run its callback; a callback that has started is never interrupted. The lock is not re-entrant.
 */
export class Synchronized<T> {
  readonly #lock = new RWLock();
  #value: T;

  constructor(value: T) {
    this.#value = original(value);
  }

  /**
   * Runs `fn` beside other readers, on a view that throws `TypeError` on any change: assignments at any
   * depth, and the changing methods of arrays, maps, sets, dates, typed arrays and ordinary classes.
   * It cannot stop a method of another class with `#private` or native state, which has to run on the
   * real object. The view is a `Proxy`, so `structuredClone` and native functions do not accept it.
   */
  async withRead<R>(
    fn: (value: ReadonlyView<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    checkFunction('fn', fn);
    return await this.#lock.withRead(
      () => fn(readonlyView(this.#value)),
      labelWait(options, 'Synchronized.withRead'),
    );
  }

  /** Runs `fn` alone, on the value itself. What it changed before an error stays changed. */
  async withWrite<R>(fn: (value: T) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    checkFunction('fn', fn);
    return await this.#lock.withWrite(
      () => fn(this.#value),
      labelWait(options, 'Synchronized.withWrite'),
    );
  }

  /** A read-only view of the value. It is live, so use `withRead` to keep writers out while you look. */
  get(options?: WaitOptions): Promise<ReadonlyView<T>> {
    return this.withRead((view) => view, labelWait(options, 'Synchronized.get'));
  }

  /** Replaces the value. */
  async set(value: T, options?: WaitOptions): Promise<void> {
    await this.withWrite(
      () => {
        this.#value = original(value);
      },
      labelWait(options, 'Synchronized.set'),
    );
  }

  /** Replaces the value, and gives the old one. */
  swap(value: T, options?: WaitOptions): Promise<T> {
    return this.withWrite(
      (old) => {
        this.#value = original(value);
        return old;
      },
      labelWait(options, 'Synchronized.swap'),
    );
  }

  /** Replaces the value with what `fn` makes of it, unless `fn` fails. Gives a view of the new value. */
  async update(
    fn: (value: T) => T | PromiseLike<T>,
    options?: WaitOptions,
  ): Promise<ReadonlyView<T>> {
    checkFunction('fn', fn);
    return await this.withWrite(
      async (old) => {
        this.#value = original(await fn(old));
        return readonlyView(this.#value);
      },
      labelWait(options, 'Synchronized.update'),
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Synchronized';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Synchronized', { value: this.#value }, args);
  }
}
