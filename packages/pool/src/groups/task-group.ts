import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import type { RunOptions } from './options.js';
import type { Scheduling } from './scheduler.js';

/** The interface of `WorkerGroup` and `ThreadGroup`: tasks that take an `A` and give an `R`. */
export abstract class TaskGroup<A, R, O extends RunOptions = RunOptions>
  implements AsyncDisposable
{
  readonly #name: string;
  readonly #scheduler: Scheduling<A, R, O>;

  /** @internal */
  constructor(name: string, scheduler: Scheduling<A, R, O>) {
    this.#name = name;
    this.#scheduler = scheduler;
  }

  /** The most tasks that run at once. */
  get size(): number {
    return this.#scheduler.size;
  }

  /** How many tasks are accepted and have not ended: at most `size` plus `capacity`. */
  get pending(): number {
    return this.#scheduler.pending;
  }

  /** How many workers exist. They start when tasks need them. */
  get workers(): number {
    return this.#scheduler.workers;
  }

  /** Whether `close` has been called. */
  get isClosed(): boolean {
    return this.#scheduler.isClosed;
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
   * Refuses new calls, runs the tasks of all earlier ones, and resolves when every worker has
   * stopped. A timeout or a later abort ends only the wait: the group goes on closing.
   */
  close(options?: WaitOptions): Promise<void> {
    return this.#scheduler.close(options);
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, workers, pending, isClosed } = this;
    return show(this.#name, { size, workers, pending, isClosed }, args);
  }
}
