import type { WaitOptions } from '@syncraft/core';
import { type Waiter, WaitQueue } from '@syncraft/core/internal';

interface Link<G> {
  readonly resolve: (guard: G | Promise<never>) => void;
  next: Link<G> | undefined;
}

/**
 * A `WaitQueue` of requests for permits, with a fast lane for the commonest one: a single permit,
 * with no options. Such a call cannot be cancelled, so it needs a third of a waiter's memory. It
 * takes the lane only while the queue is empty, which keeps the two in arrival order.
 */
export class Line<G> {
  #head: Link<G> | undefined;
  #tail: Link<G> | undefined;
  #laneSize = 0;
  readonly #queue: WaitQueue<G, number>;
  readonly #join = (resolve: Link<G>['resolve']): void => {
    const link: Link<G> = { resolve, next: undefined };
    if (this.#tail === undefined) this.#head = link;
    else this.#tail.next = link;
    this.#tail = link;
    this.#laneSize++;
  };

  constructor(onCancel?: () => void) {
    this.#queue = new WaitQueue({ onCancel });
  }

  get size(): number {
    return this.#laneSize + this.#queue.size;
  }

  /** The permits that the next call asks for. There must be one. */
  get nextPermits(): number {
    return this.#isLaneNext() ? 1 : (this.#queue.first as Waiter<G, number>).data;
  }

  /** Whether a newcomer of this priority would go behind someone. */
  isAheadOf(priority: number): boolean {
    if (this.#head !== undefined && priority <= 0) return true;
    const { first } = this.#queue;
    return first !== undefined && first.priority >= priority;
  }

  wait(permits: number, options: WaitOptions | undefined, priority: number): Promise<G> {
    if (options === undefined && permits === 1 && this.#queue.size === 0) {
      return new Promise(this.#join);
    }
    return this.#queue.wait(permits, options, priority);
  }

  /** Serves the next call. There must be one. */
  grant(guard: G): void {
    if (this.#isLaneNext()) this.#leaveLane(guard);
    else this.#queue.resolve(this.#queue.first as Waiter<G, number>, guard);
  }

  rejectAll(reason: unknown): void {
    while (this.#head !== undefined) this.#leaveLane(Promise.reject(reason));
    this.#queue.rejectAll(reason);
  }

  #isLaneNext(): boolean {
    if (this.#head === undefined) return false;
    return this.#queue.size === 0 || (this.#queue.first as Waiter<G, number>).priority <= 0;
  }

  #leaveLane(outcome: G | Promise<never>): void {
    const link = this.#head as Link<G>;
    this.#head = link.next;
    if (link.next === undefined) this.#tail = undefined;
    // A dead link in the old generation would keep the whole chain from being collected young.
    link.next = undefined;
    this.#laneSize--;
    link.resolve(outcome);
  }
}
