import {
  INSPECT,
  type InspectArguments,
  labelWait,
  mismatch,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import type { LocalLock, MutexGuard, SuspendableGuard } from '../guards/local-guard.js';
import { checkPriorityWait, type PriorityOptions } from '../mutex/priority-options.js';
import type { ReadGuard } from '../rw/rw-guards.js';

/** A condition variable: a task gives up its lock until another says that something has changed. */
export class Cond {
  readonly #queue = new WaitQueue<void>();

  /** How many calls wait for a signal. */
  get waiting(): number {
    return this.#queue.size;
  }

  /**
   * Releases the guard's lock, waits for a signal, and takes the lock again. Check your condition in
   * a loop around it. Waiters are signalled by priority and then in arrival order. The guard may be
   * that of any in-thread mutex, or of either side of an `RWLock`.
   *
   * A cancelled call uses up no signal, and it too holds the lock again before it rejects. Only if
   * the mutex was closed meanwhile does it reject without the lock, with `ClosedError`.
   */
  async wait<T>(guard: MutexGuard<T> | ReadGuard<T>, options?: PriorityOptions): Promise<void> {
    // By its method and not its class, so that another installed copy's guards will do.
    const held = guard as unknown as SuspendableGuard<T>;
    if (typeof held?.exchangeLock !== 'function') {
      const cause = 'releaseDuring' in Object(guard) ? ' from an older installed copy' : '';
      throw new TypeError(
        mismatch('guard', 'the guard of an in-thread mutex or RWLock', guard) + cause,
      );
    }
    const priority = checkPriorityWait(options);
    // Reading the value throws for a guard that is released, or in another wait.
    void held.value;
    const signalled = this.#queue.wait(undefined, labelWait(options, 'Cond.wait'), priority);
    const lock = held.exchangeLock(null) as LocalLock<T>;
    lock.unlock();
    try {
      await signalled;
    } finally {
      await lock.relock(held);
      const wasReleased = held.exchangeLock(lock) === undefined;
      if (wasReleased) held.release();
    }
  }

  /** Wakes the first waiter. With none, it does nothing. The caller need not hold the lock. */
  signal(): void {
    const { first } = this.#queue;
    if (first) this.#queue.resolve(first, undefined);
  }

  /** Wakes every waiter. */
  broadcast(): void {
    this.#queue.resolveAll();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Cond';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Cond', { waiting: this.waiting }, args);
  }
}
