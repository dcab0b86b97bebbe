import { Cancellation } from './cancellation.js';
import type { WaitOptions } from './options.js';
import { GONE, LISTED, type Waiter } from './waiter.js';
import { WaiterHeap } from './waiter-heap.js';

export interface WaitQueueOptions<D> {
  /** Runs after an abort or a timeout has unlinked a waiter, so the owner can serve the next. */
  onCancel?: (data: D) => void;
  /** Orders waiters by their data, in place of `priority`; negative puts `a` first. Must not throw. */
  compare?: (a: D, b: D) => number;
}

/**
 * The pending calls of one primitive in one thread: higher priority first, then arrival order.
 *
 * Granting and cancelling both unlink the waiter synchronously, so exactly one of them happens to
 * it. Every operation is O(1) at the default priority of 0, and O(log n) at any other.
 *
 * A signal is aborted before its listeners run, and one of those may release a lock or cancel
 * another call. So the queue never offers a waiter whose signal has aborted: it unlinks it on sight,
 * and the rejection and `onCancel` follow outside the owner's operation.
 */
export class WaitQueue<T, D = undefined> {
  /** At least `size`, as it counts aborted waiters too. It costs a fast path less. Do not set it. */
  linked = 0;
  #head: Waiter<T, D> | undefined;
  #tail: Waiter<T, D> | undefined;
  #heap: WaiterHeap<T, D> | undefined;
  readonly #onCancel: WaitQueueOptions<D>['onCancel'];
  readonly #compare: WaitQueueOptions<D>['compare'];

  constructor(options?: WaitQueueOptions<D>) {
    this.#onCancel = options?.onCancel;
    this.#compare = options?.compare;
  }

  /** While it is above 0, there is a `first`. */
  get size(): number {
    return this.linked === 0 || this.first === undefined ? 0 : this.linked;
  }

  /** The waiter whose turn is next. */
  get first(): Waiter<T, D> | undefined {
    for (;;) {
      const top = this.#heap?.waiters[0];
      const isTop = top !== undefined && (top.priority > 0 || this.#head === undefined);
      const first = isTop ? top : this.#head;
      if (first?.cancellation === undefined || this.has(first)) return first;
    }
  }

  /** Queues a call whose options have passed `checkWait`. */
  wait(data: D, options?: WaitOptions, priority = 0): Promise<T> {
    return new Promise((resolve, reject) => {
      this.add(data, resolve, reject, options, priority);
    });
  }

  /** `wait` with synchronous callbacks, for a call that stands in several queues or makes its own promise. */
  add(
    data: D,
    resolve: (value: T) => void,
    reject: (reason: unknown) => void,
    options?: WaitOptions,
    priority = 0,
  ): Waiter<T, D> {
    const waiter: Waiter<T, D> = {
      data,
      priority,
      resolve,
      reject,
      cancellation: undefined,
      place: GONE,
      arrival: 0,
      previous: undefined,
      next: undefined,
    };
    // First, so that a getter that throws or a stack overflow leaves no rejected call in the queue.
    if (options !== undefined) this.#watch(waiter, options);
    if (priority !== 0 || this.#compare !== undefined) {
      this.#heap ??= new WaiterHeap(this.#compare);
      this.#heap.add(waiter);
    } else {
      waiter.place = LISTED;
      waiter.previous = this.#tail;
      if (this.#tail === undefined) this.#head = waiter;
      else this.#tail.next = waiter;
      this.#tail = waiter;
    }
    this.linked++;
    return waiter;
  }

  has(waiter: Waiter<T, D>): boolean {
    if (waiter.place !== GONE && waiter.cancellation?.cancelIfAborted()) this.#unlink(waiter);
    return waiter.place !== GONE;
  }

  /** Unlinks a waiter without settling it. False if it had already left. */
  remove(waiter: Waiter<T, D>): boolean {
    if (waiter.place === GONE) return false;
    this.#unlink(waiter);
    waiter.cancellation?.stop();
    return true;
  }

  resolve(waiter: Waiter<T, D>, value: T): void {
    if (this.remove(waiter)) waiter.resolve(value);
  }

  reject(waiter: Waiter<T, D>, reason: unknown): void {
    if (this.remove(waiter)) waiter.reject(reason);
  }

  resolveAll(value: T): void {
    for (let waiter = this.first; waiter; waiter = this.first) this.resolve(waiter, value);
  }

  rejectAll(reason: unknown): void {
    for (let waiter = this.first; waiter; waiter = this.first) this.reject(waiter, reason);
  }

  /** A copy of the waiters: those at priority 0 in arrival order, then the rest in no order. */
  toArray(): Waiter<T, D>[] {
    const listed: Waiter<T, D>[] = [];
    for (let waiter = this.#head; waiter; waiter = waiter.next) listed.push(waiter);
    return listed.concat(this.#heap?.waiters ?? []).filter((waiter) => this.has(waiter));
  }

  #unlink(waiter: Waiter<T, D>): void {
    if (waiter.place === LISTED) {
      const { previous, next } = waiter;
      if (previous === undefined) this.#head = next;
      else previous.next = next;
      if (next === undefined) this.#tail = previous;
      else next.previous = previous;
      waiter.previous = waiter.next = undefined;
    } else {
      this.#heap?.remove(waiter);
    }
    waiter.place = GONE;
    this.linked--;
  }

  #watch(waiter: Waiter<T, D>, options: WaitOptions): void {
    if (options.signal === undefined && options.timeout === undefined) return;
    waiter.cancellation = new Cancellation(options, (reason) => {
      this.remove(waiter);
      waiter.reject(reason);
      this.#onCancel?.(waiter.data);
    });
  }
}
