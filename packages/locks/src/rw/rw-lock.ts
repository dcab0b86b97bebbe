import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, refuseWait, show } from '@syncraft/core/internal';
import { assertHeld, withGuard } from '../guards/guard.js';
import { PermitQueue } from '../permits/permit-queue.js';
import {
  ALL_PERMITS,
  LocalReadGuard,
  LocalWriteGuard,
  type ReadGuard,
  type RWState,
  type WriteGuard,
} from './rw-guards.js';

/**
 * Lets many async tasks read a value, or one write it. Calls are served in arrival order, so
 * neither side starves, and a task that reads twice deadlocks if a writer comes in between.
 */
export class RWLock<T = undefined> {
  readonly #permits: PermitQueue<ReadGuard<T>>;
  readonly #state: RWState<T>;

  /** @param value What the lock guards. Only a guard can reach it. */
  constructor(value?: T) {
    this.#permits = new PermitQueue<ReadGuard<T>>(ALL_PERMITS, (permits) =>
      permits === 1 ? new LocalReadGuard(this.#state) : new LocalWriteGuard(this.#state),
    );
    this.#state = { value: value as T, permits: this.#permits };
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
    return this.#permits.waiting;
  }

  /** Waits for the writers that came earlier. A cancelled call holds nothing. */
  read(options?: WaitOptions): Promise<ReadGuard<T>> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    const guard = this.tryRead();
    return guard ? Promise.resolve(guard) : this.#permits.wait(1, options, 0);
  }

  /** Waits for all who came earlier. A cancelled call lets in the readers that it held up. */
  write(options?: WaitOptions): Promise<WriteGuard<T>> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    const guard = this.tryWrite();
    if (guard) return Promise.resolve(guard);
    return this.#permits.wait(ALL_PERMITS, options, 0) as Promise<WriteGuard<T>>;
  }

  /** Takes the lock for reading if no writer holds it or waits for it. */
  tryRead(): ReadGuard<T> | undefined {
    return this.#permits.tryTake(1, 0) ? new LocalReadGuard(this.#state) : undefined;
  }

  /** Takes the lock for writing if it is free. */
  tryWrite(): WriteGuard<T> | undefined {
    return this.#permits.tryTake(ALL_PERMITS, 0) ? new LocalWriteGuard(this.#state) : undefined;
  }

  /** Waits as `read` does, runs `fn`, and releases when its result has settled. */
  withRead<R>(fn: (guard: ReadGuard<T>) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return withGuard(() => this.read(options), fn);
  }

  /** Waits as `write` does, runs `fn`, and releases when its result has settled. */
  withWrite<R>(
    fn: (guard: WriteGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(options), fn);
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
  [INSPECT](...args: InspectArguments): string {
    const { isReadLocked, isWriteLocked, waiting } = this;
    return show('RWLock', { isReadLocked, isWriteLocked, waiting, value: this.#state.value }, args);
  }
}
