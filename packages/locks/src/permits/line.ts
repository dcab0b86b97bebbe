import type { WaitOptions } from '@syncraft/core';
import { type Waiter, WaitQueue } from '@syncraft/core/internal';

type Resolve<G> = (guard: G | Promise<never>) => void;

/** The most places that an empty lane keeps: 8 KB at most, and a busy lock seldom has to regrow it. */
const KEPT_PLACES = 1024;

/**
 * A `WaitQueue` of requests for permits, with a fast lane for the commonest one: a single permit,
 * with no options. Such a call cannot be cancelled, so it needs no waiter, only its `resolve` in a
 * ring. It takes the lane only while the queue is empty, which keeps the two in arrival order.
 */
export class Line<G> {
  /** A ring whose length is a power of two. */
  #lane: (Resolve<G> | undefined)[] = [undefined];
  #laneStart = 0;
  #laneSize = 0;
  readonly #queue: WaitQueue<G, number>;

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
    if (this.#laneSize !== 0 && priority <= 0) return true;
    const { first } = this.#queue;
    return first !== undefined && first.priority >= priority;
  }

  wait(permits: number, options: WaitOptions | undefined, priority: number): Promise<G> {
    if (options !== undefined || permits !== 1 || this.#queue.size !== 0) {
      return this.#queue.wait(permits, options, priority);
    }
    if (this.#laneSize === this.#lane.length) this.#growLane();
    let resolve: Resolve<G> | undefined;
    // V8 inlines an executor that is written in place. If it cannot throw, no `reject` is made.
    const promise = new Promise<G>((settle) => {
      resolve = settle;
    });
    this.#lane[(this.#laneStart + this.#laneSize++) & (this.#lane.length - 1)] = resolve;
    return promise;
  }

  /** Whether there are calls, all of them in the lane. */
  get hasOnlyLane(): boolean {
    return this.#laneSize !== 0 && this.#queue.size === 0;
  }

  /** Serves the next call. There must be one. */
  grant(guard: G): void {
    if (this.#isLaneNext()) this.grantLane(guard);
    else this.#queue.resolve(this.#queue.first as Waiter<G, number>, guard);
  }

  rejectAll(reason: unknown): void {
    while (this.#laneSize !== 0) this.grantLane(Promise.reject(reason));
    this.#queue.rejectAll(reason);
  }

  #isLaneNext(): boolean {
    if (this.#laneSize === 0) return false;
    return this.#queue.size === 0 || (this.#queue.first as Waiter<G, number>).priority <= 0;
  }

  /** In two copies of a full ring, the calls stand in order from the same start. */
  #growLane(): void {
    const start = this.#laneStart;
    this.#lane = this.#lane
      .concat(this.#lane)
      .fill(undefined, 0, start)
      .fill(undefined, start + this.#laneSize);
  }

  /** Settles the first call in the lane. There must be one. */
  grantLane(outcome: G | Promise<never>): void {
    const lane = this.#lane;
    const resolve = lane[this.#laneStart] as Resolve<G>;
    lane[this.#laneStart] = undefined;
    this.#laneStart = (this.#laneStart + 1) & (lane.length - 1);
    if (--this.#laneSize === 0 && lane.length > KEPT_PLACES) {
      this.#lane = [undefined];
      this.#laneStart = 0;
    }
    resolve(outcome);
  }
}
