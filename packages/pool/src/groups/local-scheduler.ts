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
  /** Set once it has left the queue. */
  declare worker: LocalWorker | undefined;

  constructor(argument: unknown, priority: number, scope: AsyncScope) {
    super(argument, priority);
    this.scope = scope;
    this.worker = undefined;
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
  /** The worker after it in the list of assigned ones. */
  nextAssigned: LocalWorker | undefined;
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
   * A list of the workers that were given a job, which `#startAssigned` will start in this order. No later job may
   * start before them. One whose job was cancelled or recalled stays listed, with no job.
   */
  #firstAssigned: LocalWorker | undefined;
  #lastAssigned: LocalWorker | undefined;
  /** Workers that are not idle. After a `resize` there can be more than `size`. */
  #busy = 0;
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
      nextAssigned: undefined,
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

  protected createJob(argument: A, priority: number): LocalJob {
    if (this.#task === undefined) checkFunction('argument, in a group with no task,', argument);
    return new LocalJob(argument, priority, this.#captureScope());
  }

  protected override isSaturated(): boolean {
    return this.#busy >= this.size;
  }

  // It runs inside `run` and abort listeners, where a task must not start.
  protected dispatch(): void {
    while (this.#idle.length > 0 && this.#busy < this.size) {
      if (this.isPaused || this.queue.size + this.round.size === 0) return;
      // Before the job is taken, in case the stack overflows.
      if (this.#lastAssigned === undefined) defer(this.#startAssigned);
      const job = this.next();
      if (job === undefined) return;
      const worker = this.#idle.pop() as LocalWorker;
      worker.job = job;
      job.worker = worker;
      this.#busy++;
      if (this.#lastAssigned === undefined) this.#firstAssigned = worker;
      else this.#lastAssigned.nextAssigned = worker;
      this.#lastAssigned = worker;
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
    const assigned: LocalWorker[] = [];
    for (let worker = this.#firstAssigned; worker; worker = worker.nextAssigned)
      assigned.push(worker);
    for (const worker of assigned.reverse()) {
      if (worker.job !== undefined) this.requeue(worker.job);
      worker.job = undefined;
    }
  }

  protected runningJobs(): LocalJob[] {
    return [...this.#workers].flatMap((worker) => worker.job ?? []);
  }

  retire(count: number): void {
    for (const worker of this.#idle.splice(0, count)) this.#stop(worker);
  }

  protected retireSurplus(): void {
    for (const worker of this.#idle) if (worker.id >= this.size) this.#stop(worker);
    this.#idle = this.#idle.filter((worker) => worker.id < this.size);
  }

  protected terminate(): void {
    this.#idle = [];
    // Their jobs have been recalled.
    this.#firstAssigned = this.#lastAssigned = undefined;
    for (const worker of this.#workers) {
      if (worker.job !== undefined) this.fail(worker.job, undefined);
      worker.job = worker.context = undefined;
      this.#stop(worker);
    }
  }

  readonly #startAssigned = (): void => {
    let hasFreed = false;
    for (let worker = this.#firstAssigned; worker; worker = this.#firstAssigned) {
      const { job } = worker;
      if (job !== undefined && this.#yieldsBefore(job)) break;
      this.#firstAssigned = worker.nextAssigned;
      const isLast = worker.nextAssigned === undefined;
      if (isLast) this.#lastAssigned = undefined;
      worker.nextAssigned = undefined;
      if (job === undefined) {
        hasFreed = true;
        this.#rest(worker);
      } else {
        job.scope.runInAsyncScope(worker.call);
      }
      // If the last task queues another, that gets a microtask of its own.
      if (isLast) break;
    }
    if (hasFreed) this.update();
  };

  /** Whether the job must wait for the event loop to turn. If so, `#startAssigned` runs after that. */
  #yieldsBefore(job: LocalJob): boolean {
    if (job.extras !== undefined && this.#yieldsToTimeout(job)) return true;
    return this.#budget.isDue() && this.#yieldsToEventLoop();
  }

  #yieldsToTimeout({ extras }: LocalJob): boolean {
    if (extras?.deadline === undefined || now() < extras.deadline) return false;
    extras.deadline = undefined;
    // Its timer is due. The first turn may be the rest of this one, after the timers.
    nextTurn(() => nextTurn(this.#startAssigned));
    return true;
  }

  /**
   * A spent budget first only asks for a turn, and tasks are held back if that has not come when the
   * budget is spent again. So tasks that wait for I/O or for faked timers, and thereby let the loop
   * turn anyway, are never delayed.
   */
  #yieldsToEventLoop(): boolean {
    if (this.#turn !== undefined) {
      void this.#turn.then(this.#startAssigned);
      return true;
    }
    this.#budget.renew();
    this.#turn = new Promise((resolve) => {
      nextTurn(() => {
        this.#turn = undefined;
        resolve();
      });
    });
    return false;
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
      this.#firstAssigned === undefined && worker.id < this.size && this.#busy <= this.size;
    const job = mayGoOn ? this.next() : undefined;
    worker.job = job;
    if (job === undefined) {
      this.#rest(worker);
      this.update();
      return;
    }
    job.worker = worker;
    if (this.#yieldsBefore(job)) this.#firstAssigned = this.#lastAssigned = worker;
    else job.scope.runInAsyncScope(worker.call);
  }

  /** Makes a worker with no job idle, or stops it if the group has become too small for its id. */
  #rest(worker: LocalWorker): void {
    this.#busy--;
    if (worker.id < this.size) this.#idle.push(worker);
    else this.#stop(worker);
  }

  #stop(worker: LocalWorker): void {
    this.#workers.delete(worker);
    this.workerSet.markStopping();
    this.workerSet.release(worker.id);
  }
}

function callArgument(fn: unknown, context: TaskContext): unknown {
  return (fn as (context: TaskContext) => unknown)(context);
}
