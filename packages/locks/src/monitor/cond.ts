import { INSPECT, type InspectArguments, mismatch, show, WaitQueue } from '@syncraft/core/internal';
import { LocalGuard, type MutexGuard } from '../guards/local-guard.js';
import { checkPriorityWait, type PriorityOptions } from '../mutex/priority-options.js';

/** A condition variable: a task gives up its mutex until another says that something has changed. */
export class Cond {
  readonly #queue = new WaitQueue<void>();

  /** How many calls wait for a signal. */
  get waiting(): number {
    return this.#queue.size;
  }

  /**
   * Releases the guard's lock, waits for a signal, and takes the lock again. Check your condition in
   * a loop around it. Waiters are signalled by priority and then in arrival order.
   *
   * A cancelled call uses up no signal, and it too holds the lock again before it rejects. Only if
   * the mutex was closed meanwhile does it reject without the lock, with `ClosedError`.
   */
  async wait<T>(guard: MutexGuard<T>, options?: PriorityOptions): Promise<void> {
    if (!(guard instanceof LocalGuard)) {
      throw new TypeError(mismatch('guard', 'the guard of an in-thread mutex', guard));
    }
    const priority = checkPriorityWait(options);
    await guard.releaseDuring(() => this.#queue.wait(undefined, options, priority));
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
  [INSPECT](...args: InspectArguments): string {
    return show('Cond', { waiting: this.waiting }, args);
  }
}
