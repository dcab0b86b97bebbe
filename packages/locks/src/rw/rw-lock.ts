import type { WaitOptions } from '@syncraft/core';
import {
  INSPECT,
  type InspectArguments,
  labelWait,
  refuseWait,
  show,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard } from '../guards/guard.js';
import type { Locker } from '../lockers/locker.js';
import { localOrderKey } from '../lockers/order-key.js';
import { PermitQueue } from '../permits/permit-queue.js';
import {
  ALL_PERMITS,
  LocalReadGuard,
  LocalSide,
  LocalWriteGuard,
  type ReadGuard,
  type WriteGuard,
} from './rw-guards.js';

/**
 * Lets many async tasks read a value, or one write it. Calls are served in arrival order, so
 * neither side starves, and a task that reads twice deadlocks if a writer comes in between.
 */
export class RWLock<T = undefined> {
  readonly #permits: PermitQueue<ReadGuard<T>>;
  readonly #cell: { value: T };
  readonly #readers: LocalSide<T>;
  readonly #writers: LocalSide<T>;

  /** @param value What the lock guards. Only a guard can reach it. */
  constructor(value?: T) {
    this.#permits = new PermitQueue<ReadGuard<T>>(ALL_PERMITS, (permits) =>
      permits === 1 ? new LocalReadGuard(this.#readers) : new LocalWriteGuard(this.#writers),
    );
    this.#cell = { value: value as T };
    this.#readers = new LocalSide(this.#cell, this.#permits, 1);
    this.#writers = new LocalSide(this.#cell, this.#permits, ALL_PERMITS);
  }

  /** Whether any task holds the lock for reading. */
  get isReadLocked(): boolean {
    return this.#permits.available < ALL_PERMITS && !this.isWriteLocked;
  }

  /** Whether a task holds the lock for writing. */
  get isWriteLocked(): boolean {
    return this.#permits.available === 0;
  }

  /** How many calls wait to read or write. */
  get waiting(): number {
    return this.#permits.size;
  }

  /** The lock's reading side as a `Locker`, such as for `lockAll` or `watchContention`. */
  readLocker(): Locker<ReadGuard<T>> {
    return {
      orderKey: localOrderKey(this),
      isReadView: true,
      lock: (options) => this.read(options),
      withLock: (fn, options) => this.withRead(fn, options),
    };
  }

  /** The lock's writing side as a `Locker`. */
  writeLocker(): Locker<WriteGuard<T>> {
    return {
      orderKey: localOrderKey(this),
      lock: (options) => this.write(options),
      withLock: (fn, options) => this.withWrite(fn, options),
    };
  }

  /** Waits for the writers that came earlier. A cancelled call holds nothing. */
  read(options?: WaitOptions): Promise<ReadGuard<T>> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    const guard = this.tryRead();
    if (guard) return Promise.resolve(guard);
    return this.#permits.wait(1, labelWait(options, 'RWLock.read'), 0);
  }

  /** Waits for all who came earlier. A cancelled call lets in the readers that it held up. */
  write(options?: WaitOptions): Promise<WriteGuard<T>> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    const guard = this.tryWrite();
    if (guard) return Promise.resolve(guard);
    const granted = this.#permits.wait(ALL_PERMITS, labelWait(options, 'RWLock.write'), 0);
    return granted as Promise<WriteGuard<T>>;
  }

  /** Takes the lock for reading if no writer holds it or waits for it. */
  tryRead(): ReadGuard<T> | undefined {
    if (!this.#permits.canTake(1, 0)) return undefined;
    const guard = new LocalReadGuard(this.#readers);
    this.#permits.available--;
    return guard;
  }

  /** Takes the lock for writing if it is free. */
  tryWrite(): WriteGuard<T> | undefined {
    if (!this.#permits.canTake(ALL_PERMITS, 0)) return undefined;
    const guard = new LocalWriteGuard(this.#writers);
    this.#permits.available = 0;
    return guard;
  }

  /** Waits as `read` does, runs `fn`, and releases when its result has settled. */
  withRead<R>(fn: (guard: ReadGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return withGuard(() => this.read(labelPlain(options, 'RWLock.withRead')), fn);
  }

  /** Waits as `write` does, runs `fn`, and releases when its result has settled. */
  withWrite<R>(
    fn: (guard: WriteGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(labelPlain(options, 'RWLock.withWrite')), fn);
  }

  /** Throws `LockStateError` unless some task holds the lock, for reading or for writing. */
  assertReadLocked(): void {
    assertHeld(this.#permits.available < ALL_PERMITS, ' for reading');
  }

  /** Throws `LockStateError` unless some task holds the lock for writing. */
  assertWriteLocked(): void {
    assertHeld(this.isWriteLocked, ' for writing');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'RWLock';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isReadLocked, isWriteLocked, waiting } = this;
    return show('RWLock', { isReadLocked, isWriteLocked, waiting, value: this.#cell.value }, args);
  }
}
