import type { WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';

/**
 * The in-thread permits under `Semaphore` and `RWLock`. Nobody passes the head of the queue, so
 * small requests cannot starve a large one.
 */
export class PermitQueue<G> {
  available: number;
  readonly #createGuard: (permits: number) => G;
  readonly #queue = new WaitQueue<G, number>({ onCancel: () => this.give(0) });

  constructor(permits: number, createGuard: (permits: number) => G) {
    this.available = permits;
    this.#createGuard = createGuard;
  }

  get waiting(): number {
    return this.#queue.size;
  }

  /** The caller makes the guard: a promise is resolved faster with an object of a known class. */
  tryTake(permits: number, priority: number): boolean {
    if (this.available < permits) return false;
    const head = this.#queue.first;
    if (head !== undefined && head.priority >= priority) return false;
    this.available -= permits;
    return true;
  }

  /** Call it once `tryTake` has failed. */
  wait(permits: number, options: WaitOptions | undefined, priority: number): Promise<G> {
    return this.#queue.wait(permits, options, priority);
  }

  give(permits: number): void {
    this.available += permits;
    const queue = this.#queue;
    for (let head = queue.first; head && head.data <= this.available; head = queue.first) {
      this.available -= head.data;
      queue.resolve(head, this.#createGuard(head.data));
    }
  }
}
