import { checkFunction, checkInteger, checkObject } from '@syncraft/core/internal';
import { checkHook, isThenable } from '../hooks.js';
import { Context } from './context.js';
import { Job } from './job.js';
import type { RunOptions, TaskContext, TaskGroupOptions } from './options.js';
import { Scheduler } from './scheduler.js';
import { TaskGroup } from './task-group.js';

type Task<A, R> = (argument: A, context: TaskContext) => R | PromiseLike<R>;

export interface WorkerGroupOptions<A, R> extends TaskGroupOptions {
  /** What a worker does with each argument. Without it, each argument is a function to call. */
  task?: Task<A, R> | undefined;
  /** The most tasks that run at once. */
  size: number;
}

/**
 * Runs async tasks in this thread, on a limited set of workers. Each task runs in the async context
 * of the call that asked for it.
 */
export class WorkerGroup<A = (context: TaskContext) => unknown, R = unknown> extends TaskGroup<
  A,
  R
> {
  constructor(options: WorkerGroupOptions<A, R>) {
    super('WorkerGroup', new LocalScheduler(checkObject('options', options)));
  }

  /** As `TaskGroup.run`. In a group with no `task`, the result has the type that `fn` returns. */
  override run<T>(
    this: WorkerGroup,
    fn: (context: TaskContext) => T | PromiseLike<T>,
    options?: RunOptions,
  ): Promise<T>;
  override run(argument: A, options?: RunOptions): Promise<R>;
  override run(argument: unknown, options?: RunOptions): Promise<unknown> {
    return super.run(argument as A, options);
  }
}

interface LocalWorker {
  readonly id: number;
  job: Job | undefined;
  context: Context;
  /** Set if the job was cancelled after it got this worker. */
  cancelled: { reason: unknown } | undefined;
  readonly onEnd: () => void;
}

class LocalScheduler<A, R> extends Scheduler<A, R, RunOptions, Job> {
  readonly #task: Task<A, R> | undefined;
  readonly #workers: LocalWorker[] = [];
  /** A stack, so that the workers which a lighter load does not need age out. */
  readonly #idle: LocalWorker[] = [];
  readonly #cancellable = new Map<Job, LocalWorker>();

  constructor(options: WorkerGroupOptions<A, R>) {
    super(checkInteger('size', options.size, 1), options);
    this.#task = checkHook('task', options.task);
  }

  launch(): undefined {}

  onReady(id: number): void {
    const worker: LocalWorker = {
      id,
      job: undefined,
      context: new Context(id),
      cancelled: undefined,
      onEnd: () => this.#end(worker),
    };
    this.#workers[id] = worker;
    this.#idle.push(worker);
    this.onChange();
  }

  protected createJob(argument: A, priority: number): Job {
    if (this.#task === undefined) checkFunction('argument, in a group with no task,', argument);
    return new Job(argument, priority);
  }

  // The task runs in a `then` that its caller registered, which is what carries the async context.
  protected promise(job: Job): Promise<R> {
    return job.defer<LocalWorker>().then(this.#perform);
  }

  protected dispatch(): void {
    while (this.#idle.length > 0) {
      const job = this.next();
      if (job === undefined) return;
      const worker = this.#idle.pop() as LocalWorker;
      worker.job = job;
      worker.context = new Context(worker.id);
      if (job.cancellation !== undefined) this.#cancellable.set(job, worker);
      job.resolve(worker);
    }
  }

  protected interrupt(job: Job, reason: unknown): void {
    const worker = this.#cancellable.get(job) as LocalWorker;
    worker.cancelled = { reason };
    job.reject(reason);
    Context.abort(worker.context, reason);
  }

  protected runningJobs(): Job[] {
    return this.#workers.flatMap((worker) => worker.job ?? []);
  }

  protected retire(count: number): void {
    const leaving = this.#idle.splice(0, count);
    this.crew.ready -= leaving.length;
    for (const { id } of leaving) void this.crew.dismiss(id);
  }

  readonly #perform = (worker: LocalWorker): R | PromiseLike<R> => {
    const job = worker.job as Job;
    if (job.cancellation === undefined) return this.#call(worker, job.argument as A);
    return this.#callCancellably(worker, job);
  };

  #callCancellably(worker: LocalWorker, job: Job): Promise<R> {
    return new Promise((resolve, reject) => {
      job.reject = reject;
      if (worker.cancelled === undefined) {
        Promise.resolve(this.#call(worker, job.argument as A)).then(resolve, reject);
      } else {
        reject(worker.cancelled.reason);
        this.#end(worker);
      }
    });
  }

  #call(worker: LocalWorker, argument: A): R | PromiseLike<R> {
    const task = this.#task ?? (callArgument as Task<A, R>);
    let result: R | PromiseLike<R>;
    try {
      result = task(argument, worker.context);
      if (isThenable(result)) {
        // A foreign thenable may start its work anew at each `then`, so it gets only one.
        const promise = Promise.resolve(result);
        promise.then(worker.onEnd, worker.onEnd);
        return promise;
      }
    } catch (error) {
      this.#end(worker);
      throw error;
    }
    this.#end(worker);
    return result;
  }

  #end(worker: LocalWorker): void {
    const job = worker.job as Job;
    if (job.cancellation !== undefined) this.#cancellable.delete(job);
    worker.job = worker.cancelled = undefined;
    this.#idle.push(worker);
    this.finish(job);
    this.onChange();
  }
}

function callArgument(fn: (context: TaskContext) => unknown, context: TaskContext): unknown {
  return fn(context);
}
