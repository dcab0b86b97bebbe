import {
  checkFunction,
  defer,
  nextTurn,
  now,
  sharedNow,
  warnUnknownOptions,
  YieldBudget,
} from '@syncraft/core/internal';
import { type AsyncScope, checkHook, scopeFactory } from '../hooks.js';
import { Context, controllerOf } from './context.js';
import { Job } from './job.js';
import {
  GROUP_OPTIONS,
  type RunOptions,
  type TaskContext,
  type WorkerGroupOptions,
} from './options.js';
import { Scheduler } from './scheduler.js';

class LocalJob extends Job {
  /** Carries the caller's async context to the task. */
  declare readonly scope: AsyncScope;
  /** When its timeout ends by the real clock. Only the timer cancels it, since that may be faked. */
  declare deadline: number | undefined;
  /** Set once it has left the queue. */
  declare worker: LocalWorker | undefined;

  constructor(argument: unknown, priority: number, scope: AsyncScope) {
    super(argument, priority);
    this.scope = scope;
    this.deadline = this.worker = undefined;
  }
}

/** Its callbacks serve every job in turn, so that a job needs no closure of its own. */
interface LocalWorker {
  readonly id: number;
  job: LocalJob | undefined;
  /** Unset until the job's task starts. */
  context: Context | undefined;
  /** When the task started, if its job is timed. */
  startedAt: number;
  readonly call: () => void;
  readonly onResult: (result: unknown) => void;
  readonly onError: (error: unknown) => void;
}

/** Runs jobs in this thread. A worker that ends one job goes straight on to the next. */
export class LocalScheduler<A, R> extends Scheduler<A, R, RunOptions, LocalJob> {
  readonly #task: WorkerGroupOptions<A, R>['task'];
  readonly #captureScope = scopeFactory('WorkerGroup');
  readonly #workers = new Set<LocalWorker>();
  /** A stack, so that the workers which a lighter load does not need age out. */
  #idle: LocalWorker[] = [];
  /**
   * Workers that were given a job, which `#startAssigned` will start in this order. No later job may
   * start before them. One whose job was cancelled or recalled stays listed, with no job.
   */
  readonly #assigned: LocalWorker[] = [];
  /** How many of `#assigned` have been dealt with. */
  #started = 0;
  readonly #budget = new YieldBudget();
  /** Resolves at the event loop's next turn. Unset once that has come. */
  #turn: Promise<void> | undefined;

  constructor(options: WorkerGroupOptions<A, R>) {
    super({ type: 'WorkerGroup', size: options.size, maxSize: Infinity }, options);
    this.#task = checkHook('task', options.task);
    warnUnknownOptions(this.type, options, ['size', 'task', ...GROUP_OPTIONS]);
  }

  launch(): undefined {}

  abortLaunch(): void {}

  protected onReady(id: number): void {
    const worker: LocalWorker = {
      id,
      job: undefined,
      context: undefined,
      startedAt: 0,
      call: () => this.#call(worker),
      onResult: (result) => {
        if (worker.job === undefined) return;
        this.succeed(worker.job, result);
        this.#end(worker, worker.job);
      },
      onError: (error) => {
        if (worker.job === undefined) return;
        this.fail(worker.job, error);
        this.#end(worker, worker.job);
      },
    };
    this.#workers.add(worker);
    this.#idle.push(worker);
  }

  protected createJob(argument: A, priority: number, options: RunOptions | undefined): LocalJob {
    if (this.#task === undefined) checkFunction('argument, in a group with no task,', argument);
    const job = new LocalJob(argument, priority, this.#captureScope());
    if (options?.timeout) job.deadline = now() + options.timeout;
    return job;
  }

  protected override isSaturated(): boolean {
    return this.#idle.length === 0 && this.#workers.size >= this.size;
  }

  // It runs inside `run` and abort listeners, where a task must not start.
  protected dispatch(): void {
    while (this.#idle.length > 0 && this.#countBusy() < this.size) {
      const job = this.next();
      if (job === undefined) return;
      const worker = this.#idle.pop() as LocalWorker;
      worker.job = job;
      job.worker = worker;
      if (this.#assigned.push(worker) === 1) defer(this.#startAssigned);
    }
  }

  protected interrupt(job: LocalJob, reason: unknown): void {
    const worker = job.worker as LocalWorker;
    if (worker.context === undefined) {
      worker.job = undefined;
      this.fail(job, reason);
    } else {
      controllerOf(worker.context).abort(reason);
    }
  }

  protected recall(): void {
    for (const worker of this.#assigned.slice(this.#started).reverse()) {
      if (worker.job !== undefined) this.requeue(worker.job);
      worker.job = undefined;
    }
  }

  protected runningJobs(): LocalJob[] {
    return [...this.#workers].flatMap((worker) => worker.job ?? []);
  }

  protected retire(count: number): void {
    for (const worker of this.#idle.splice(0, count)) this.#stop(worker);
  }

  protected retireSurplus(): void {
    const idle = this.#idle;
    this.#idle = [];
    for (const worker of idle) this.#rest(worker);
  }

  protected terminate(): void {
    this.#idle = [];
    for (const worker of this.#workers) {
      if (worker.job !== undefined) this.fail(worker.job, undefined);
      worker.job = worker.context = undefined;
      this.#stop(worker);
    }
  }

  #countBusy(): number {
    return this.#workers.size - this.#idle.length;
  }

  readonly #startAssigned = (): void => {
    let hasFreed = false;
    while (this.#started < this.#assigned.length) {
      const worker = this.#assigned[this.#started];
      const turn = worker.job && this.#turnToAwait(worker.job);
      if (turn !== undefined) {
        void turn.then(this.#startAssigned);
        break;
      }
      this.#started++;
      if (worker.job === undefined) {
        hasFreed = true;
        this.#rest(worker);
      } else {
        worker.job.scope.runInAsyncScope(worker.call);
      }
    }
    if (this.#started === this.#assigned.length) this.#assigned.length = this.#started = 0;
    if (hasFreed) this.update();
  };

  /**
   * The turn of the event loop that the job must wait for, if any. A spent budget first only asks for
   * a turn, and tasks are held back if that has not come when the budget is spent again. So tasks that
   * wait for I/O or for faked timers, and let the loop turn anyway, are never delayed.
   */
  #turnToAwait(job: LocalJob): Promise<void> | undefined {
    if (job.deadline !== undefined && now() >= job.deadline) {
      // Its timer is due, and needs a whole turn from now.
      job.deadline = undefined;
      return new Promise((resolve) => nextTurn(() => nextTurn(resolve)));
    }
    if (!this.#budget.isDue()) return undefined;
    if (this.#turn !== undefined) return this.#turn;
    this.#budget.renew();
    this.#turn = new Promise((resolve) => {
      nextTurn(() => {
        this.#turn = undefined;
        resolve();
      });
    });
    return undefined;
  }

  /** Even a synchronous task ends in a later microtask, which keeps the stack flat. */
  #call(worker: LocalWorker): void {
    const task = this.#task ?? callArgument;
    const job = worker.job as LocalJob;
    worker.context = new Context(worker.id);
    if (job.timing !== undefined) worker.startedAt = sharedNow();
    try {
      const result = task(job.argument as A, worker.context);
      Promise.resolve(result).then(worker.onResult, worker.onError);
    } catch (error) {
      Promise.reject(error).catch(worker.onError);
    }
  }

  #end(worker: LocalWorker, ended: LocalJob): void {
    if (ended.timing !== undefined) this.recordTimes(ended, worker.startedAt, sharedNow());
    worker.context = undefined;
    const mayGoOn =
      this.#assigned.length === 0 && worker.id < this.size && this.#countBusy() <= this.size;
    const job = mayGoOn ? this.next() : undefined;
    worker.job = job;
    if (job === undefined) {
      this.#rest(worker);
      this.update();
      return;
    }
    job.worker = worker;
    const turn = this.#turnToAwait(job);
    if (turn === undefined) {
      job.scope.runInAsyncScope(worker.call);
    } else {
      this.#assigned.push(worker);
      void turn.then(this.#startAssigned);
    }
  }

  /** Makes a worker with no job idle, or stops it if the group has become too small for its id. */
  #rest(worker: LocalWorker): void {
    if (worker.id >= this.size) this.#stop(worker);
    else if (this.#workers.has(worker)) this.#idle.push(worker);
  }

  #stop(worker: LocalWorker): void {
    if (!this.#workers.delete(worker)) return;
    this.workerSet.markStopping();
    this.workerSet.release(worker.id);
  }
}

function callArgument(fn: unknown, context: TaskContext): unknown {
  return (fn as (context: TaskContext) => unknown)(context);
}
