import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkInteger,
  checkLimit,
  checkNumber,
  checkWait,
  WaitQueue,
} from '@syncraft/core/internal';
import { type ErrorHandler, errorReporter } from '../hooks.js';
import { IdleTimer } from '../idle-timer.js';
import { Crew, type Employer } from './crew.js';
import { Epochs } from './epochs.js';
import type { Job } from './job.js';
import { Line } from './line.js';
import type { RunOptions, TaskGroupOptions } from './options.js';

/** What `TaskGroup` sees of a scheduler, whatever its jobs are. */
export type Scheduling<A, R, O extends RunOptions> = Pick<
  Scheduler<A, R, O, never>,
  | 'size'
  | 'pending'
  | 'workers'
  | 'isClosed'
  | 'run'
  | 'tryRun'
  | 'submit'
  | 'barrier'
  | 'flush'
  | 'close'
>;

/**
 * What both kinds of group do alike: admit, order, cancel and wait for jobs. A job moves from the
 * entrance, where it waits for room, to the queue, to the round, and then to the subclass, which
 * runs it and calls `finish`.
 */
export abstract class Scheduler<A, R, O extends RunOptions, J extends Job> implements Employer {
  readonly size: number;
  /** Jobs that are accepted and have not ended. */
  pending = 0;
  isClosed = false;
  protected readonly fetchSize: number;
  protected readonly crew: Crew;
  protected readonly report: ErrorHandler;
  protected readonly queue = new Line<J>();
  protected readonly round = new Line<J>();
  readonly #entrance = new Line<J>();
  /** For each job of `submit` at the entrance, what tells its caller whether it got in. */
  readonly #submitted = new Map<J, (isAccepted: boolean) => void>();
  readonly #limit: number;
  readonly #maxIdle: number;
  readonly #timer: IdleTimer | undefined;
  readonly #accepted = new Epochs();
  readonly #running = new Epochs();
  readonly #closers = new WaitQueue<void>();

  constructor(size: number, options: TaskGroupOptions) {
    const { capacity = Infinity, fetchSize = 1, maxIdle = Infinity } = options;
    const { idleTimeout = Infinity } = options;
    this.size = size;
    this.#limit = size + checkLimit('capacity', capacity, 0);
    this.fetchSize = checkInteger('fetchSize', fetchSize, 1);
    this.#maxIdle = checkLimit('maxIdle', maxIdle, 0);
    this.report = errorReporter(options.onError);
    this.crew = new Crew(size, options, this.report, this);
    this.#timer = IdleTimer.for(
      idleTimeout,
      () => this.#countIdle(),
      (count) => this.retire(count),
    );
  }

  abstract launch(workerId: number): Promise<void> | undefined;
  abstract onReady(workerId: number): void;
  /** A job for a call, whose options have passed the common checks. */
  protected abstract createJob(argument: A, priority: number, options: O | undefined): J;
  /** Hands queued jobs to workers, as far as possible. */
  protected abstract dispatch(): void;
  /** Cancels a job that has left the queue. It still has to `finish`. */
  protected abstract interrupt(job: J, reason: unknown): void;
  protected abstract runningJobs(): Iterable<J>;
  /** Stops up to `count` idle workers. */
  protected abstract retire(count: number): void;

  get workers(): number {
    return this.crew.count;
  }

  run(argument: A, options: O | undefined): Promise<R> {
    let job: J;
    try {
      job = this.#open(argument, options);
    } catch (error) {
      return Promise.reject(error);
    }
    const result = job.defer<R>();
    if (this.pending < this.#limit) this.#admit(job);
    else this.#entrance.add(job);
    return result;
  }

  tryRun(argument: A, options: O | undefined): Promise<R> | undefined {
    return this.pending < this.#limit || this.isClosed ? this.run(argument, options) : undefined;
  }

  submit(argument: A, options: O | undefined): Promise<{ result: Promise<R> }> {
    return new Promise((resolve, reject) => {
      const job = this.#open(argument, options);
      const result = job.defer<R>();
      if (this.pending < this.#limit) {
        this.#admit(job);
        resolve({ result });
      } else {
        this.#entrance.add(job);
        // Only a refusal is caught here, so that an ignored failure of the task still surfaces.
        this.#submitted.set(job, (isIn) => (isIn ? resolve({ result }) : result.catch(reject)));
      }
    });
  }

  async barrier(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    for (const job of this.runningJobs()) job.running ??= this.#running.enter();
    await this.#running.wait(options);
  }

  async flush(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    await this.#accepted.wait(options);
  }

  async close(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    this.isClosed = true;
    const closed = this.#closers.wait(undefined, options);
    this.onChange();
    await closed;
  }

  /** Brings workers and jobs together. Call it after anything that may have freed either. */
  onChange(): void {
    this.dispatch();
    if (this.crew.ready < this.size) this.crew.grow(this.pending);
    const idle = this.#countIdle();
    const surplus = this.isClosed ? idle : idle - this.#maxIdle;
    if (surplus > 0) this.retire(surplus);
    this.#timer?.note(this.#countIdle());
    if (this.isClosed && this.pending === 0 && this.crew.count === 0) {
      this.#timer?.stop();
      this.#closers.resolveAll();
    }
  }

  failAll(error: unknown): boolean {
    const hadJobs = this.pending > 0;
    for (const line of [this.#entrance, this.round, this.queue]) this.rejectLine(line, error);
    return hadJobs;
  }

  /** Whether a new job is sure to change nothing but the queue, which spares a call of `onChange`. */
  protected isSaturated(): boolean {
    return false;
  }

  protected rejectLine(line: Line<J>, error: unknown): void {
    for (let job = line.first; job; job = line.first) this.#withdraw(job, error);
  }

  /** The job whose turn is next: from the round, or else the first of a new round. */
  protected next(): J | undefined {
    if (this.round.size > 0) return this.round.shift();
    const job = this.takeQueued();
    for (let taken = 1; taken < this.fetchSize; taken++) {
      const other = this.takeQueued();
      if (other === undefined) break;
      this.round.append(other);
    }
    return job;
  }

  protected takeQueued(): J | undefined {
    return this.queue.shift();
  }

  /** Ends an accepted job, and gives its room to the next. Follow it with `onChange`. */
  protected finish(job: J): void {
    this.pending--;
    job.cancellation?.stop();
    if (job.accepted !== undefined) this.#accepted.leave(job.accepted);
    if (job.running !== undefined) this.#running.leave(job.running);
    if (this.#entrance.size === 0) return;
    const admitted = this.#entrance.shift() as J;
    this.#accept(admitted);
    this.#tellSubmitter(admitted, true);
  }

  #countIdle(): number {
    return Math.max(this.crew.ready - this.pending, 0);
  }

  #open(argument: A, options: O | undefined): J {
    if (options !== undefined) checkWait(options);
    const priority =
      options?.priority === undefined ? 0 : checkNumber('priority', options.priority);
    if (this.isClosed) throw new ClosedError('The group is closed');
    const job = this.createJob(argument, priority, options);
    if (options?.signal !== undefined || options?.timeout !== undefined) this.#watch(job, options);
    return job;
  }

  #watch(job: J, options: O): void {
    job.cancellation = new Cancellation(options, (reason) => {
      if (job.line === undefined) this.interrupt(job, reason);
      else this.#withdraw(job, reason);
      this.onChange();
    });
  }

  #accept(job: J): void {
    this.pending++;
    job.accepted = this.#accepted.enter();
    this.queue.add(job);
  }

  #admit(job: J): void {
    this.#accept(job);
    if (!this.isSaturated()) this.onChange();
  }

  #tellSubmitter(job: J, isAccepted: boolean): void {
    this.#submitted.get(job)?.(isAccepted);
    this.#submitted.delete(job);
  }

  #withdraw(job: J, reason: unknown): void {
    job.line?.remove(job);
    this.#tellSubmitter(job, false);
    job.reject(reason);
    if (job.accepted === undefined) job.cancellation?.stop();
    else this.finish(job);
  }
}
