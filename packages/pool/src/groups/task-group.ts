import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import type { Job } from './job.js';
import type { RunOptions } from './options.js';
import type { Scheduler } from './scheduler.js';
import type { TaskGroupStats } from './stats.js';

/** The interface of `WorkerGroup` and `ThreadGroup`: tasks that take an `A` and give an `R`. */
export abstract class TaskGroup<A, R, O extends RunOptions = RunOptions>
  implements AsyncDisposable
{
  readonly #scheduler: Scheduler<A, R, O, Job>;

  /** @internal */
  constructor(scheduler: Scheduler<A, R, O, Job>) {
    this.#scheduler = scheduler;
  }

  /** The most workers. Each runs one task at a time, or `tasksPerThread` of them. */
  get size(): number {
    return this.#scheduler.size;
  }

  /** How many tasks are accepted and have not ended: those that can run, and up to `capacity` more. */
  get pending(): number {
    return this.#scheduler.pending;
  }

  /** How many workers exist. They start when tasks need them. */
  get workers(): number {
    return this.#scheduler.workers;
  }

  /** Whether `close` or `destroy` has been called. */
  get isClosed(): boolean {
    return this.#scheduler.isClosed;
  }

  get isPaused(): boolean {
    return this.#scheduler.isPaused;
  }

  /** Counts of the calls, and percentiles of their waiting and running times, since the group was made. */
  get stats(): TaskGroupStats {
    return this.#scheduler.stats;
  }

  /**
   * Runs a task and gives its result or its error. Tasks start by priority, then in arrival order;
   * while the queue is full they wait for room in that same order.
   *
   * A cancelled call rejects at once. If its task had not started, it never will. If it had, its
   * `context.signal` aborts, and it keeps its worker until it ends. Rejects with `ClosedError` after
   * `close`.
   */
  run(argument: A, options?: O): Promise<R> {
    return this.#scheduler.run(argument, options);
  }

  /** `run`, or `undefined` if the queue is full. */
  tryRun(argument: A, options?: O): Promise<R> | undefined {
    return this.#scheduler.tryRun(argument, options);
  }

  /**
   * `run` that resolves as soon as the task is accepted. A producer that awaits it is held back by a
   * full queue, and not by the task. Order, cancellation and errors are those of `run`.
   */
  submit(argument: A, options?: O): Promise<{ result: Promise<R> }> {
    return this.#scheduler.submit(argument, options);
  }

  /**
   * Resolves when the tasks that are running now have ended, well or badly. Others go on starting.
   * Cancelling it cancels no task. A task that awaits it waits for itself.
   */
  barrier(options?: WaitOptions): Promise<void> {
    return this.#scheduler.barrier(options);
  }

  /** `barrier` for every task accepted so far, running or queued. */
  flush(options?: WaitOptions): Promise<void> {
    return this.#scheduler.flush(options);
  }

  /**
   * Changes `size`. A larger one starts queued tasks at once. A smaller one cancels nothing: the
   * workers whose ids are too high stop when their tasks have ended.
   */
  resize(size: number): void {
    this.#scheduler.resize(size);
  }

  /**
   * Starts no more tasks until `resume`. Running tasks go on, and `barrier` waits for them. Calls
   * are still accepted, and can still time out. It has no effect on a closed group.
   */
  pause(): void {
    this.#scheduler.pause();
  }

  resume(): void {
    this.#scheduler.resume();
  }

  /**
   * Refuses new calls, runs the tasks of all earlier ones, and resolves when every worker has
   * stopped. It ends a pause. A timeout or a later abort ends only the wait: the group goes on
   * closing, and `destroy` can cut that short.
   *
   * Once no task is left, it waits two seconds at most for a worker that is still starting.
   */
  close(options?: WaitOptions): Promise<void> {
    return this.#scheduler.close(options);
  }

  /**
   * Closes the group without waiting for its tasks. Queued and running calls reject with `reason`,
   * by default a `ClosedError`, and the signals of running tasks abort. Threads are terminated. A
   * task of a `WorkerGroup` that ignores its signal runs on, and its outcome is dropped.
   *
   * It resolves when every worker has stopped, and waits two seconds at most for `onStop`.
   */
  destroy(reason?: unknown): Promise<void> {
    return this.#scheduler.destroy(reason);
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no private fields, and debuggers and mocking tools read its tag too.
    return #scheduler in this ? this.#scheduler.type : (this as object).constructor.name;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, workers, pending, isClosed } = this;
    return show(this.#scheduler.type, { size, workers, pending, isClosed }, args);
  }
}
