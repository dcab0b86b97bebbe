import type { WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';

type Resolve<G> = (guard: G | Promise<never>) => void;

/**
 * A `WaitQueue` of requests for permits, with a fast path for the commonest one: a single permit,
 * with no options. Such a plain call cannot be cancelled, so only its `resolve` is kept. It
 * takes that path only while the queue is empty, which keeps the two in arrival order.
 */
export class WaitList<G> {
  protected readonly queue: WaitQueue<G, number>;
  protected plainCalls = 0;
  /** The plain calls: newcomers join the back, which becomes the front once that is used up. */
  #back: Resolve<G>[] = [];
  #front: (Resolve<G> | undefined)[] = [];
  #next = 0;

  constructor(queue = new WaitQueue<G, number>()) {
    this.queue = queue;
  }

  get size(): number {
    return this.plainCalls + this.queue.size;
  }

  wait(permits: number, options: WaitOptions | undefined, priority: number): Promise<G> {
    if (options !== undefined || permits !== 1 || this.queue.size !== 0) {
      return this.queue.wait(permits, options, priority);
    }
    let resolve: Resolve<G> | undefined;
    // V8 inlines an executor that is written in place. If it cannot throw, no `reject` is made.
    const promise = new Promise<G>((settle) => {
      resolve = settle;
    });
    // If the executor overflowed the stack, the promise is rejected and the call must not queue.
    if (resolve === undefined) return promise;
    this.#back.push(resolve);
    this.plainCalls++;
    return promise;
  }

  /** Settles the next call. There must be one. */
  grant(outcome: G | Promise<never>): void {
    const { first } = this.queue;
    if (first !== undefined && (first.priority > 0 || this.plainCalls === 0)) {
      this.queue.resolve(first, outcome as G);
      return;
    }
    if (this.#next === this.#front.length) {
      this.#front = this.#back;
      this.#back = [];
      this.#next = 0;
    }
    const resolve = this.#front[this.#next] as Resolve<G>;
    this.#front[this.#next++] = undefined;
    this.plainCalls--;
    resolve(outcome);
  }
}
