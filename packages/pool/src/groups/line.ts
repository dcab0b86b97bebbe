import { WaitQueue } from '@syncraft/core/internal';
import { ignore, type Job } from './job.js';

/**
 * Waiting jobs, by priority and then by arrival. Those at priority 0 link to each other directly,
 * because a `Waiter` apiece makes a long queue several times slower to collect.
 */
export class Line<J extends Job> {
  size = 0;
  #head: J | undefined;
  #tail: J | undefined;
  readonly #ranked: WaitQueue<void, Job>;
  readonly #ranksAll: boolean;

  /** With `compare`, that alone gives the order. */
  constructor(compare?: (a: J, b: J) => number) {
    this.#ranked = new WaitQueue(compare && { compare: (a, b) => compare(a as J, b as J) });
    this.#ranksAll = compare !== undefined;
  }

  /** The job whose turn is next. */
  get first(): J | undefined {
    if (this.#ranked.size === 0) return this.#head;
    const top = this.#ranked.first?.data as J;
    return top.priority > 0 || this.#head === undefined ? top : this.#head;
  }

  add(job: J): void {
    if (job.priority === 0 && !this.#ranksAll) {
      this.append(job);
    } else {
      job.waiter = this.#ranked.add(job, ignore, ignore, undefined, job.priority);
      job.line = this;
      this.size++;
    }
  }

  /** Adds a job as if its priority were 0. */
  append(job: J): void {
    job.previous = this.#tail;
    if (this.#tail === undefined) this.#head = job;
    else this.#tail.next = job;
    this.#tail = job;
    job.line = this;
    this.size++;
  }

  remove(job: J): void {
    const { previous, next, waiter } = job;
    if (waiter === undefined) {
      if (previous === undefined) this.#head = next;
      else previous.next = next;
      if (next === undefined) this.#tail = previous;
      else next.previous = previous;
      job.previous = job.next = undefined;
    } else {
      this.#ranked.remove(waiter);
      job.waiter = undefined;
    }
    job.line = undefined;
    this.size--;
  }

  shift(): J | undefined {
    if (this.#ranked.size !== 0) return this.#shiftRanked();
    const job = this.#head;
    if (job === undefined) return undefined;
    const { next } = job;
    this.#head = next;
    if (next === undefined) this.#tail = undefined;
    else next.previous = undefined;
    job.next = job.line = undefined;
    this.size--;
    return job;
  }

  #shiftRanked(): J {
    const job = this.first as J;
    this.remove(job);
    return job;
  }
}
