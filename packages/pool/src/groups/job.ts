import { type Cancellation, type Waiter, WaitQueue } from '@syncraft/core/internal';
import type { Batch } from './completion-tracker.js';
import type { Timing } from './stats.js';

/** What only some jobs have. Apart from the job, as a long queue costs mostly by the size of each. */
class JobExtras {
  declare signal: AbortSignal | undefined;
  declare cancellation: Cancellation | undefined;
  /** When its timeout ends by the real clock. Only the timer cancels it, since that may be faked. */
  declare deadline: number | undefined;
  declare isCancelled: boolean;
  declare timing: Timing | undefined;
  /** Set once a barrier has found it running. */
  declare barrierBatch: Batch | undefined;
  /** Its place among the jobs that have a priority. */
  declare waiter: Waiter<void, Job> | undefined;

  constructor() {
    this.isCancelled = false;
    this.signal = this.cancellation = this.deadline = undefined;
    this.timing = this.barrierBatch = this.waiter = undefined;
  }
}

/**
 * One call of `run`, from the call until its task has ended.
 *
 * It is a class, as V8 allocates an object literal straight in the old generation once a long queue
 * has kept many alive, and there each dead job would pin its promises until a full collection. Its
 * fields are `declare`d, as V8 does not inline field initializers.
 */
export class Job {
  declare readonly argument: unknown;
  declare readonly priority: number;
  /** Counts the group's calls, and orders jobs of equal priority. */
  declare arrival: number;
  /** These two settle the promise that `createPromise` made. */
  declare resolve: (value: unknown) => void;
  declare reject: (reason: unknown) => void;
  /** Set once the group has accepted it. */
  declare flushBatch: Batch | undefined;
  /** Its place while it waits. Only that queue writes to these three. */
  declare queue: { remove(job: Job): void } | undefined;
  declare previous: this | undefined;
  declare next: this | undefined;
  /** Unset for most jobs, which lets the main path skip all of it with one test. */
  declare extras: JobExtras | undefined;

  constructor(argument: unknown, priority: number) {
    this.argument = argument;
    this.priority = priority;
    this.arrival = 0;
    this.resolve = this.reject = ignore;
    this.flushBatch = this.queue = this.previous = this.next = this.extras = undefined;
  }

  get signal(): AbortSignal | undefined {
    return this.extras?.signal;
  }

  /** Whether its call was rejected after it had left the queue. Its task may still be running. */
  get isCancelled(): boolean {
    return this.extras?.isCancelled === true;
  }

  /** Set if it is among the jobs that are timed for `stats`. */
  get timing(): Timing | undefined {
    return this.extras?.timing;
  }

  /** It is stopped when the job ends. */
  set cancellation(cancellation: Cancellation) {
    this.ensureExtras().cancellation = cancellation;
  }

  ensureExtras(): JobExtras {
    this.extras ??= new JobExtras();
    return this.extras;
  }

  createPromise<T>(): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.resolve = resolve as (value: unknown) => void;
      this.reject = reject;
    });
  }
}

/** The order in which jobs start: by priority, then by arrival. */
export function byTurn(a: Job, b: Job): number {
  return b.priority - a.priority || a.arrival - b.arrival;
}

/**
 * Waiting jobs, in the order of `byTurn`. Those at priority 0 link to each other directly, because
 * a `Waiter` apiece makes a long queue several times slower to collect.
 */
export class JobQueue<J extends Job> {
  size = 0;
  #head: J | undefined;
  #tail: J | undefined;
  readonly #prioritized = new WaitQueue<void, Job>({ compare: byTurn });
  #prioritizedCount = 0;

  /** The job whose turn is next. */
  get first(): J | undefined {
    if (this.#prioritizedCount === 0) return this.#head;
    const top = this.#prioritized.first?.data as J;
    return top.priority > 0 || this.#head === undefined ? top : this.#head;
  }

  /** The last of the jobs that were appended. */
  get last(): J | undefined {
    return this.#tail;
  }

  /** Adds a job that arrived after all the others of its priority. */
  add(job: J): void {
    if (job.priority === 0) this.append(job);
    else this.#addPrioritized(job);
  }

  /** Adds a job as if its priority were 0. */
  append(job: J): void {
    job.previous = this.#tail;
    if (this.#tail === undefined) this.#head = job;
    else this.#tail.next = job;
    this.#tail = job;
    job.queue = this;
    this.size++;
  }

  /** Gives a job its old turn back. The search starts at the head, so return the latest job first. */
  putBack(job: J): void {
    let next = job.priority === 0 ? this.#head : undefined;
    while (next !== undefined && next.arrival < job.arrival) next = next.next;
    if (next === undefined) {
      this.add(job);
      return;
    }
    job.next = next;
    job.previous = next.previous;
    if (next.previous === undefined) this.#head = job;
    else next.previous.next = job;
    next.previous = job;
    job.queue = this;
    this.size++;
  }

  remove(job: J): void {
    const { previous, next, extras } = job;
    if (extras?.waiter === undefined) {
      if (previous === undefined) this.#head = next;
      else previous.next = next;
      if (next === undefined) this.#tail = previous;
      else next.previous = previous;
      job.previous = job.next = undefined;
    } else {
      this.#prioritized.remove(extras.waiter);
      this.#prioritizedCount--;
      extras.waiter = undefined;
    }
    job.queue = undefined;
    this.size--;
  }

  /** Takes the first job, but only if it has no extras and no job has a priority. */
  shiftPlain(): J | undefined {
    const job = this.#head;
    if (job === undefined || job.extras !== undefined || this.#prioritizedCount > 0)
      return undefined;
    const { next } = job;
    this.#head = next;
    if (next === undefined) this.#tail = undefined;
    else next.previous = undefined;
    job.next = job.queue = undefined;
    this.size--;
    return job;
  }

  #addPrioritized(job: J): void {
    job.ensureExtras().waiter = this.#prioritized.add(job, ignore, ignore, undefined, job.priority);
    job.queue = this;
    this.#prioritizedCount++;
    this.size++;
  }
}

function ignore(): void {}
