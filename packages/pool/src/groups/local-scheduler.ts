import { checkFunction, checkInteger } from '@syncraft/core/internal';
import { checkHook } from '../hooks.js';
import { Context, controllerOf } from './context.js';
import { Job } from './job.js';
import type { RunOptions, TaskContext } from './options.js';
import { Scheduler } from './scheduler.js';
import type { WorkerGroupOptions } from './worker-group.js';

/** The part of Node's `AsyncResource` that carries a caller's async context to its task. */
interface Scope {
  runInAsyncScope(fn: () => void): void;
}

/** The defaults. Node's own stand-in for them is a dictionary, which is slower to read. */
const SCOPE_OPTIONS = { triggerAsyncId: undefined, requireManualDestroy: false };

/** For a runtime with no async context, such as a browser. */
class PlainScope implements Scope {
  runInAsyncScope(fn: () => void): void {
    fn();
  }
}

class LocalJob extends Job {
  declare readonly scope: Scope;
  /** Set once it has left the queue. */
  declare worker: LocalWorker | undefined;

  constructor(argument: unknown, priority: number, scope: Scope) {
    super(argument, priority);
    this.scope = scope;
    this.worker = undefined;
  }
}

/** Its callbacks serve every job in turn, so that a job needs no closure of its own. */
interface LocalWorker {
  readonly id: number;
  job: LocalJob | undefined;
  /** Unset until the job's task starts, and so for good if it is cancelled before. */
  context: Context | undefined;
  isCancelled: boolean;
  readonly wake: () => void;
  readonly call: () => void;
  readonly onResult: (result: unknown) => void;
  readonly onError: (error: unknown) => void;
}

/** Runs jobs in this thread. A worker that ends one job goes straight on to the next. */
export class LocalScheduler<A, R> extends Scheduler<A, R, RunOptions, LocalJob> {
  readonly #task: WorkerGroupOptions<A, R>['task'];
  readonly #Scope: new (
    type: string,
    options: object,
  ) => Scope;
  readonly #workers: LocalWorker[] = [];
  /** A stack, so that the workers which a lighter load does not need age out. */
  readonly #idle: LocalWorker[] = [];
  /** Workers that have a job and will start it in a microtask. No later job may start before. */
  #waking = 0;

  constructor(options: WorkerGroupOptions<A, R>) {
    super(checkInteger('size', options.size, 1), options);
    this.#task = checkHook('task', options.task);
    const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
    this.#Scope = hooks?.AsyncResource ?? PlainScope;
  }

  launch(): undefined {}

  onReady(id: number): void {
    const worker: LocalWorker = {
      id,
      job: undefined,
      context: undefined,
      isCancelled: false,
      wake: () => this.#wake(worker),
      call: () => this.#call(worker),
      onResult: (result) => {
        worker.job?.resolve(result);
        this.#end(worker);
      },
      onError: (error) => {
        worker.job?.reject(error);
        this.#end(worker);
      },
    };
    this.#workers[id] = worker;
    this.#idle.push(worker);
    this.onChange();
  }

  protected createJob(argument: A, priority: number): LocalJob {
    if (this.#task === undefined) checkFunction('argument, in a group with no task,', argument);
    return new LocalJob(argument, priority, new this.#Scope('WorkerGroup', SCOPE_OPTIONS));
  }

  protected override isSaturated(): boolean {
    return this.#idle.length === 0 && this.crew.ready === this.size;
  }

  // It runs inside `run` and abort listeners, where a task must not start.
  protected dispatch(): void {
    while (this.#idle.length > 0) {
      const job = this.next();
      if (job === undefined) return;
      const worker = this.#idle.pop() as LocalWorker;
      assign(worker, job);
      this.#waking++;
      void Promise.resolve().then(worker.wake);
    }
  }

  protected interrupt(job: LocalJob, reason: unknown): void {
    const worker = job.worker as LocalWorker;
    worker.isCancelled = true;
    job.reject(reason);
    if (worker.context !== undefined) controllerOf(worker.context).abort(reason);
  }

  protected runningJobs(): LocalJob[] {
    return this.#workers.flatMap((worker) => worker.job ?? []);
  }

  protected retire(count: number): void {
    const leaving = this.#idle.splice(0, count);
    this.crew.ready -= leaving.length;
    for (const { id } of leaving) void this.crew.dismiss(id);
  }

  #wake(worker: LocalWorker): void {
    this.#waking--;
    if (worker.isCancelled) this.#end(worker);
    else worker.job?.scope.runInAsyncScope(worker.call);
  }

  /** Even a synchronous task ends in a later microtask, which keeps the stack flat. */
  #call(worker: LocalWorker): void {
    const task = this.#task ?? callArgument;
    worker.context = new Context(worker.id);
    try {
      const result = task((worker.job as LocalJob).argument as A, worker.context);
      Promise.resolve(result).then(worker.onResult, worker.onError);
    } catch (error) {
      Promise.reject(error).catch(worker.onError);
    }
  }

  #end(worker: LocalWorker): void {
    this.finish(worker.job as LocalJob);
    worker.job = worker.context = undefined;
    // A crew that is short of workers needs `onChange`, to try again for the rest.
    const job = this.#waking === 0 && this.crew.ready === this.size ? this.next() : undefined;
    if (job === undefined) {
      this.#idle.push(worker);
      this.onChange();
    } else {
      assign(worker, job);
      job.scope.runInAsyncScope(worker.call);
    }
  }
}

function assign(worker: LocalWorker, job: LocalJob): void {
  worker.job = job;
  worker.isCancelled = false;
  job.worker = worker;
}

function callArgument(fn: unknown, context: TaskContext): unknown {
  return (fn as (context: TaskContext) => unknown)(context);
}
