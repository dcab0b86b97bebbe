import { defer, WaitQueue } from '@syncraft/core/internal';
import { WaitList } from './wait-list.js';

/**
 * The in-thread permits under `Semaphore` and `RWLock`. Nobody passes the head of the queue, so
 * small requests cannot starve a large one.
 */
export class PermitQueue<G> extends WaitList<G> {
  available: number;
  readonly #createGuard: (permits: number) => G;

  constructor(permits: number, createGuard: (permits: number) => G) {
    // Not at once: the same abort may be about to cancel the calls behind the one that has left.
    super(new WaitQueue({ onCancel: () => defer(() => this.give(0)) }));
    this.available = permits;
    this.#createGuard = createGuard;
  }

  /**
   * Whether a newcomer may go ahead; if not, it calls `wait`. If so, it makes its guard and only
   * then lowers `available`, so that a stack overflow loses no permit.
   */
  canTake(permits: number, priority: number): boolean {
    if (this.available < permits || (this.plainCalls !== 0 && priority <= 0)) return false;
    const { first } = this.queue;
    return first === undefined || first.priority < priority;
  }

  give(permits: number): void {
    if (permits === 1 && this.plainCalls !== 0 && this.queue.size === 0) {
      this.grant(this.#createGuard(1));
    } else {
      this.#share(permits);
    }
  }

  #share(permits: number): void {
    this.available += permits;
    while (this.available > 0 && this.size > 0) {
      const { first } = this.queue;
      const next = first && (first.priority > 0 || this.plainCalls === 0) ? first.data : 1;
      if (next > this.available) return;
      this.available -= next;
      this.grant(this.#createGuard(next));
    }
  }
}
