import type { WaitOptions } from '@syncraft/core';
import { Line } from './line.js';

/**
 * The in-thread permits under `Semaphore` and `RWLock`. Nobody passes the head of the queue, so
 * small requests cannot starve a large one.
 */
export class PermitQueue<G> {
  available: number;
  readonly #createGuard: (permits: number) => G;
  /** Not at once: the same abort may be about to cancel the calls behind the one that has left. */
  readonly #line = new Line<G>(() => queueMicrotask(() => this.give(0)));

  constructor(permits: number, createGuard: (permits: number) => G) {
    this.available = permits;
    this.#createGuard = createGuard;
  }

  get waiting(): number {
    return this.#line.size;
  }

  /** The caller makes the guard. */
  tryTake(permits: number, priority: number): boolean {
    if (this.available < permits || this.#line.isAheadOf(priority)) return false;
    this.available -= permits;
    return true;
  }

  /** Call it once `tryTake` has failed. */
  wait(permits: number, options: WaitOptions | undefined, priority: number): Promise<G> {
    return this.#line.wait(permits, options, priority);
  }

  give(permits: number): void {
    const line = this.#line;
    if (permits === 1 && line.hasOnlyLane) line.grantLane(this.#createGuard(1));
    else this.#share(permits);
  }

  #share(permits: number): void {
    this.available += permits;
    const line = this.#line;
    while (this.available > 0 && line.size > 0) {
      const next = line.nextPermits;
      if (next > this.available) return;
      this.available -= next;
      line.grant(this.#createGuard(next));
    }
  }
}
