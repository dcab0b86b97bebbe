import type { Waiter } from './waiter.js';

/** The waiters that carry a priority: a binary heap in which each knows its own index. */
export class WaiterHeap<T, D> {
  readonly waiters: Waiter<T, D>[] = [];
  readonly #compare: ((a: D, b: D) => number) | undefined;
  #arrivals = 0;

  constructor(compare: ((a: D, b: D) => number) | undefined) {
    this.#compare = compare;
  }

  add(waiter: Waiter<T, D>): void {
    waiter.arrival = this.#arrivals++;
    this.#settle(waiter, this.waiters.length);
  }

  remove(waiter: Waiter<T, D>): void {
    const last = this.waiters.pop() as Waiter<T, D>;
    if (last !== waiter) this.#settle(last, waiter.place);
  }

  #precedes(a: Waiter<T, D>, b: Waiter<T, D>): boolean {
    const order = this.#compare ? this.#compare(a.data, b.data) : b.priority - a.priority;
    return (order || a.arrival - b.arrival) < 0;
  }

  /** Moves the hole at `start` up or down to where `waiter` belongs, and fills it. */
  #settle(waiter: Waiter<T, D>, start: number): void {
    const { waiters } = this;
    let hole = start;
    for (;;) {
      let from = (hole - 1) >> 1;
      if (hole === 0 || hole > start || !this.#precedes(waiter, waiters[from])) {
        from = 2 * hole + 1;
        if (from + 1 < waiters.length && this.#precedes(waiters[from + 1], waiters[from])) from++;
        if (hole < start || from >= waiters.length || !this.#precedes(waiters[from], waiter)) break;
      }
      waiters[hole] = waiters[from];
      waiters[hole].place = hole;
      hole = from;
    }
    waiters[hole] = waiter;
    waiter.place = hole;
  }
}
