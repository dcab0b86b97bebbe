import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkInteger,
  checkLimit,
  checkNumber,
  checkWait,
  labelWait,
  now,
  WaitQueue,
} from '@syncraft/core/internal';
import { type AsyncScope, type ErrorHandler, errorReporter, scopeFactory } from '../hooks.js';
import { Autoscaler, type Scalable } from './autoscaler.js';
import { CompletionTracker } from './completion-tracker.js';
import { type Job, JobQueue } from './job.js';
import type { RunOptions, TaskGroupOptions } from './options.js';
import { RateGate } from './rate-gate.js';
import { Histogram, Sampler, type TaskGroupStats } from './stats.js';
import { type WorkerHost, WorkerSet } from './worker-set.js';

/*
 * What both kinds of group do alike: admit, order, cancel and wait for jobs.
 *
 *   run ─▶ overflow ─▶ queue ─▶ round ─▶ next() ─▶ the subclass runs it ─▶ succeed() or fail()
 *
 * A job waits in the overflow only while the queue is full, and in the round only with a `fetchSize`
 * above 1. From the queue on it is "accepted" and counts as `pending`. It is in at most one
 * `JobQueue`, and ends exactly once, in `#finish`. No task and no hook runs inside these steps.
 *
 * Whatever may have freed a worker or a job is followed by `update`, which dispatches jobs, starts
 * and stops workers, and ends a `close`. So no wake-up depends on which event came last. The
 * `Autoscaler` says how many workers to have, and the `WorkerSet` starts and stops them.
 */

const SETTLED = Promise.resolve();

/** What a subclass says of its kind of group. All but `size` has been checked. */
export interface GroupShape {
  /** The public class, for messages. */
  type: string;
  size: number;
  maxSize: number;
  /** How many tasks one worker runs at once; 1 by default. */
  tasksPerWorker?: number;
  /** How many workers to keep with no task; 0 by default. The subclass's first `update` starts them. */
  min?: number;
}

export abstract class Scheduler<A, R, O extends RunOptions, J extends Job>
  implements WorkerHost, Scalable
{
  readonly type: string;
  size: number;
  /** Jobs that are accepted and have not ended. */
  pending = 0;
  isClosed = false;
  isPaused = false;
  protected readonly fetchSize: number;
  protected readonly workerSet: WorkerSet;
  protected readonly report: ErrorHandler;
  protected readonly queue = new JobQueue<J>();
  /** Jobs that were taken from the queue together, and that no higher priority overtakes. */
  protected readonly round = new JobQueue<J>();
  readonly #overflow = new JobQueue<J>();
  /** For each job of `submit` in the overflow, what tells its caller whether it got in. */
  readonly #submitted = new Map<J, (isAccepted: boolean) => void>();
  readonly #maxSize: number;
  readonly #tasksPerWorker: number;
  readonly #capacity: number;
  #maxPending: number;
  #isDestroyed = false;
  /** Whether it has neither rounds nor a rate limit. */
  readonly #isPlain: boolean;
  /** Whether no option stops, keeps or holds back workers, so that `update` has less to check. */
  readonly #onlyGrows: boolean;
  readonly #scope: AsyncScope;
  readonly #rateGate: RateGate | undefined;
  readonly #autoscaler: Autoscaler;
  readonly #flushes = new CompletionTracker();
  readonly #barriers = new CompletionTracker();
  readonly #closeWaiters = new WaitQueue<void>();
  #calls = 0;
  #failed = 0;
  readonly #sampler = new Sampler();
  readonly #waitTime = new Histogram();
  readonly #runTime = new Histogram();

  constructor(shape: GroupShape, options: TaskGroupOptions) {
    const { capacity = Infinity, fetchSize = 1, rateLimit } = options;
    this.type = shape.type;
    this.#maxSize = shape.maxSize;
    this.#tasksPerWorker = shape.tasksPerWorker ?? 1;
    this.size = this.#checkSize(shape.size);
    this.#capacity = checkLimit('capacity', capacity, 0);
    this.#maxPending = this.concurrency + capacity;
    this.fetchSize = checkInteger('fetchSize', fetchSize, 1);
    this.#scope = scopeFactory(this.type)();
    this.report = errorReporter(options.onError, this.#scope);
    this.workerSet = new WorkerSet(this, options, this.#scope, this.report);
    this.#autoscaler = new Autoscaler(this, shape.min ?? 0, options);
    this.#onlyGrows = this.#autoscaler.isPassive && rateLimit === undefined;
    this.#isPlain = fetchSize === 1 && rateLimit === undefined;
    if (rateLimit === undefined) return;
    this.#rateGate = new RateGate(
      rateLimit,
      () => this.update(),
      (error) => this.#rejectNext(error),
    );
  }

  abstract launch(workerId: number): Promise<void> | undefined;
  abstract abortLaunch(workerId: number): void;
  abstract retire(count: number): void;
  /** The worker can take tasks. An `update` follows. */
  protected abstract onReady(workerId: number): void;
  /** A job for a call, whose options have passed the common checks. */
  protected abstract createJob(argument: A, priority: number, options: O | undefined): J;
  /** Hands the jobs that `next` gives to workers, as far as there is room. */
  protected abstract dispatch(): void;
  /** Stops a job that has left the queue, and whose call is rejected. It still has to `fail`. */
  protected abstract interrupt(job: J, reason: unknown): void;
  /** Passes to `requeue` each job that has left the queue and has not started. */
  protected abstract recall(): void;
  protected abstract runningJobs(): J[];
  /** Stops each ready worker whose id is `size` or more, as soon as its tasks have ended. */
  protected abstract retireSurplus(): void;
  /** Ends every worker without waiting for its tasks, which have been interrupted and must `fail`. */
  protected abstract terminate(): void;

  get workers(): number {
    return this.workerSet.count;
  }

  /** The most tasks that run at once. */
  get concurrency(): number {
    return this.size * this.#tasksPerWorker;
  }

  get stats(): TaskGroupStats {
    const running = this.countRunning();
    const unfinished = this.pending + this.#overflow.size;
    return {
      queued: unfinished - running,
      running,
      completed: this.#calls - unfinished - this.#failed,
      failed: this.#failed,
      waitTime: this.#waitTime.summarize(),
      runTime: this.#runTime.summarize(),
    };
  }

  run(argument: A, options: O | undefined, method = 'run'): Promise<R> {
    try {
      const job = this.#open(argument, options);
      const result = job.createPromise<R>();
      this.#enqueue(job, options, method);
      return result;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tryRun(argument: A, options: O | undefined): Promise<R> | undefined {
    if (this.pending >= this.#maxPending && !this.isClosed) return undefined;
    return this.run(argument, options, 'tryRun');
  }

  submit(argument: A, options: O | undefined): Promise<{ result: Promise<R> }> {
    return new Promise((resolve, reject) => {
      const job = this.#open(argument, options);
      const result = job.createPromise<R>();
      if (this.#enqueue(job, options, 'submit')) resolve({ result });
      // Only a refusal is caught here, so that an ignored failure of the task still surfaces.
      else this.#submitted.set(job, (isIn) => (isIn ? resolve({ result }) : result.catch(reject)));
    });
  }

  async barrier(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    for (const job of this.runningJobs()) job.ensureExtras().barrierBatch ??= this.#barriers.add();
    await this.#barriers.wait(labelWait(options, `${this.type}.barrier`));
  }

  async flush(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    await this.#flushes.wait(labelWait(options, `${this.type}.flush`));
  }

  /** Resolves when `min` workers are ready, and rejects if one of them cannot start. */
  async ready(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    if (this.isClosed) throw closedError();
    const ready = this.#autoscaler.waitForMin(labelWait(options, `${this.type}.ready`));
    this.update();
    await ready;
  }

  resize(size: number): void {
    this.size = this.#checkSize(size);
    this.#maxPending = this.concurrency + this.#capacity;
    this.workerSet.onResize();
    this.recall();
    this.retireSurplus();
    this.#admitOverflow();
    this.update();
  }

  pause(): void {
    if (this.isClosed) return;
    this.isPaused = true;
    this.recall();
    this.update();
  }

  resume(): void {
    this.isPaused = false;
    this.update();
  }

  async close(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    const closed = this.#closeWaiters.wait(undefined, labelWait(options, `${this.type}.close`));
    this.isClosed = true;
    this.#autoscaler.giveUpOnMin(closedError());
    this.resume();
    await closed;
  }

  destroy(reason: unknown = new ClosedError('The group was destroyed')): Promise<void> {
    if (!this.#isDestroyed) {
      // Paused, as the abort listeners of the running tasks may lead to an `update`.
      this.#isDestroyed = this.isClosed = this.isPaused = true;
      this.#autoscaler.giveUpOnMin(reason);
      this.#rejectWaiting(reason);
      for (const job of this.runningJobs()) this.#cancel(job, reason);
      this.workerSet.destroy();
      this.terminate();
    }
    return this.close(undefined);
  }

  /** Brings workers and jobs together. Call it after anything that may have freed either. */
  update(): void {
    this.dispatch();
    if (this.#onlyGrows && !this.isClosed && this.size !== Infinity) {
      if (this.workerSet.ready < this.pending || this.workerSet.isRetrying) this.workerSet.grow();
    } else {
      this.#adjustWorkers();
    }
  }

  wantedWorkers(): number {
    return this.#autoscaler.wanted;
  }

  countReady(): number {
    return this.workerSet.ready;
  }

  countActive(): number {
    if (!this.isPaused && this.#rateGate === undefined) return this.pending;
    const dispatched = this.pending - this.#countWaiting();
    // Most jobs behind a rate limit cannot start yet, so the workers double as they are used.
    return this.isPaused ? dispatched : Math.min(this.pending, 2 * dispatched || 1);
  }

  onStarted(workerId: number): void {
    this.onReady(workerId);
    if (workerId >= this.size) this.retireSurplus();
    this.update();
  }

  onStartFailed(error: unknown, isLast: boolean): void {
    const isAwaited = this.#autoscaler.giveUpOnMin(error) || this.pending > 0;
    if (!isLast) return;
    this.#rejectWaiting(error);
    if (!isAwaited) this.report(error);
  }

  /** If so, `next` spends a token: call it only for a task that can start at once. */
  protected get isRateLimited(): boolean {
    return this.#rateGate !== undefined;
  }

  /** Whether a new job is sure to change nothing but the queue, which spares an `update`. */
  protected isSaturated(): boolean {
    return false;
  }

  protected countRunning(): number {
    return this.runningJobs().length;
  }

  /** Runs `fn` in the async context in which the group was made, so that it keeps no caller's. */
  protected inOwnContext<T>(fn: () => T): T {
    return this.#scope.runInAsyncScope(fn);
  }

  /** The job whose turn is next, left where it is. */
  protected peek(): J | undefined {
    for (;;) {
      const job = this.round.first ?? this.queue.first;
      // One abort cancels its calls one by one, and the first must not make way for the second.
      if (job?.signal === undefined || !job.signal.aborted) return job;
      this.#withdraw(job, job.signal.reason);
    }
  }

  /** Takes the job whose turn is next, unless a pause or the rate limit holds it back. */
  protected next(): J | undefined {
    if (this.isPaused || this.#countWaiting() === 0) return undefined;
    return (this.#isPlain ? this.queue.shiftPlain() : undefined) ?? this.#takeNext();
  }

  /** Puts back a job that `next` gave and that has not started. It keeps its turn. */
  protected requeue(job: J): void {
    if (job.isCancelled) {
      this.fail(job, undefined);
      return;
    }
    // The rest of its round would otherwise overtake it.
    for (let last = this.round.last; last; last = this.round.last) {
      this.round.remove(last);
      this.queue.putBack(last);
    }
    this.queue.putBack(job);
    // A barrier waits for running tasks only, and this one may now be paused.
    this.#leaveBarrier(job);
  }

  /** Ends a job that `next` gave. Follow it with `update`. */
  protected succeed(job: J, result: unknown): void {
    job.resolve(result);
    this.#autoscaler.keepsMin = true;
    this.#finish(job);
  }

  /** As `succeed`. The call of a cancelled job keeps the reason that it was rejected with. */
  protected fail(job: J, error: unknown): void {
    job.reject(error);
    if (!job.isCancelled) this.#failed++;
    this.#finish(job);
  }

  /** For a job that has a `timing`. The times are on the clock of `sharedNow`. */
  protected recordTimes({ timing }: J, startedAt: number, endedAt: number): void {
    if (timing === undefined) return;
    this.#waitTime.add(startedAt - timing.calledAt, timing.weight);
    this.#runTime.add(endedAt - startedAt, timing.weight);
  }

  #adjustWorkers(): void {
    const { workerSet } = this;
    workerSet.grow();
    if (this.isPaused || this.#countWaiting() === 0) this.#rateGate?.cancel();
    this.#autoscaler.update();
    if (!this.isClosed || this.pending > 0) return;
    workerSet.close();
    if (workerSet.count === 0) this.#closeWaiters.resolveAll();
  }

  #checkSize(size: number): number {
    const max = this.#maxSize;
    return max === Infinity ? checkLimit('size', size, 1) : checkInteger('size', size, 1, max);
  }

  #countWaiting(): number {
    return this.queue.size + this.round.size;
  }

  #open(argument: A, options: O | undefined): J {
    const priority = options === undefined ? 0 : checkRunOptions(options);
    if (this.isClosed) throw closedError();
    const job = this.createJob(argument, priority, options);
    if (this.#sampler.isDue()) job.ensureExtras().timing = this.#sampler.take();
    return job;
  }

  /**
   * Says whether the job was accepted, and not left waiting for room. If the caller's stack overflows
   * in here, either the job is in no queue and this throws, or the job will run.
   */
  #enqueue(job: J, options: O | undefined, method: string): boolean {
    if (options !== undefined) this.#watch(job, options, method);
    const hasRoom = this.pending < this.#maxPending;
    job.arrival = this.#calls;
    if (hasRoom) this.#accept(job);
    else this.#overflow.add(job);
    this.#calls++;
    try {
      if (hasRoom && !this.isSaturated()) this.update();
    } catch {
      void SETTLED.then(this.#updateLater);
    }
    return hasRoom;
  }

  readonly #updateLater = (): void => this.update();

  #watch(job: J, options: O, method: string): void {
    const { signal, timeout } = options;
    if (signal === undefined && timeout === undefined) return;
    const extras = job.ensureExtras();
    extras.signal = signal;
    if (timeout) extras.deadline = now() + timeout;
    extras.cancellation = new Cancellation(
      labelWait(options, `${this.type}.${method}`),
      (reason) => {
        this.#cancel(job, reason);
        this.update();
      },
    );
  }

  #accept(job: J): void {
    const batch = this.#flushes.current;
    this.queue.add(job);
    job.flushBatch = batch;
    batch.unfinished++;
    this.pending++;
  }

  #admitOverflow(): void {
    for (let job = this.#overflow.first; job; job = this.#overflow.first) {
      if (this.pending >= this.#maxPending) return;
      if (job.signal?.aborted) {
        this.#withdraw(job, job.signal.reason);
      } else {
        this.#overflow.remove(job);
        this.#accept(job);
        this.#tellSubmitter(job, true);
      }
    }
  }

  #takeNext(): J | undefined {
    const job = this.peek();
    if (job === undefined || this.#rateGate?.tryPass() === false) return undefined;
    if (job.queue === this.round) {
      this.round.remove(job);
    } else {
      this.queue.remove(job);
      if (this.fetchSize > 1) this.#fillRound();
    }
    return job;
  }

  #fillRound(): void {
    for (let job = this.queue.first; job; job = this.queue.first) {
      if (this.round.size + 1 === this.fetchSize) return;
      this.queue.remove(job);
      this.round.append(job);
    }
  }

  #tellSubmitter(job: J, isAccepted: boolean): void {
    this.#submitted.get(job)?.(isAccepted);
    this.#submitted.delete(job);
  }

  #cancel(job: J, reason: unknown): void {
    if (job.queue !== undefined) {
      this.#withdraw(job, reason);
    } else if (job.flushBatch !== undefined && !job.isCancelled) {
      job.ensureExtras().isCancelled = true;
      job.extras?.cancellation?.stop();
      job.reject(reason);
      this.interrupt(job, reason);
    }
  }

  /** Rejects a job that is in one of the three queues. */
  #withdraw(job: J, reason: unknown): void {
    job.queue?.remove(job);
    this.#tellSubmitter(job, false);
    this.fail(job, reason);
  }

  #rejectNext(error: unknown): void {
    const job = this.peek();
    if (job !== undefined) this.#withdraw(job, error);
    this.update();
  }

  #rejectWaiting(error: unknown): void {
    this.recall();
    for (const queue of [this.#overflow, this.round, this.queue]) {
      for (let job = queue.first; job; job = queue.first) this.#withdraw(job, error);
    }
  }

  /** Counts a job as ended, and gives its room to the next. */
  #finish(job: J): void {
    if (job.extras !== undefined) this.#finishExtras(job);
    if (job.flushBatch === undefined) return;
    this.pending--;
    this.#flushes.done(job.flushBatch);
    if (this.#overflow.size > 0) this.#admitOverflow();
  }

  #finishExtras(job: J): void {
    if (job.isCancelled) this.#failed++;
    job.extras?.cancellation?.stop();
    this.#leaveBarrier(job);
  }

  #leaveBarrier({ extras }: J): void {
    if (extras?.barrierBatch === undefined) return;
    this.#barriers.done(extras.barrierBatch);
    extras.barrierBatch = undefined;
  }
}

/** Gives the priority. */
function checkRunOptions(options: RunOptions): number {
  checkWait(options);
  return options.priority === undefined ? 0 : checkNumber('priority', options.priority);
}

function closedError(): ClosedError {
  return new ClosedError('The group is closed');
}
