import type { OwnerDiedError, Recoverable } from '@syncraft/core';
import {
  Cancellation,
  checkDuration,
  checkObject,
  mismatch,
  packError,
  unpackError,
} from '@syncraft/core/internal';
import { byTurn } from '../job.js';
import { Scheduler } from '../scheduler.js';
import { MAX_THREADS } from './claims.js';
import { Link } from './link.js';
import type { ThreadGroupOptions, ThreadRunOptions, ThreadWorkerOptions } from './options.js';
import { type FromThread, KIND, PROTOCOL, type Setup } from './protocol.js';
import { builtin, findEntry, moduleUrl } from './runtime.js';
import { Thread } from './thread.js';
import { ThreadJob } from './thread-job.js';

/** Milliseconds between tries to send into a channel that is full of revoked jobs. */
const CLOGGED_MS = 5;

/**
 * Runs jobs on threads. While all have the default priority their order cannot change, so many are
 * sent ahead. The first with another priority recalls those, and until the group is next idle a job
 * is sent only when its turn has come.
 */
export class ThreadScheduler<A, R> extends Scheduler<A, R, ThreadRunOptions, ThreadJob> {
  /** One list for each `recoverOnExit` call that is still in force. */
  readonly registered = new Set<Recoverable[]>();
  readonly #module: string;
  readonly #entry: string;
  readonly #workerOptions: ThreadWorkerOptions;
  readonly #terminateAfter: number;
  readonly #threads = new Map<number, Thread>();
  readonly #link: Link<ThreadJob>;
  #hasPriorities = false;
  #clogged: ReturnType<typeof setTimeout> | undefined;

  constructor(options: ThreadGroupOptions) {
    const { size = Math.min(builtin('node:os').availableParallelism(), MAX_THREADS) } = options;
    const { terminateAfter = Infinity, workerOptions = {} } = options;
    super({ type: 'ThreadGroup', size, maxSize: MAX_THREADS }, options);
    this.#terminateAfter = checkDuration('terminateAfter', terminateAfter);
    // Deno reports the exit while the thread runs on, and recovery would free what it still holds.
    if (terminateAfter !== Infinity && 'Deno' in globalThis) {
      const expected = 'Infinity on Deno, which cannot stop a busy thread';
      throw new RangeError(mismatch('terminateAfter', expected, terminateAfter));
    }
    this.#workerOptions = checkObject('workerOptions', workerOptions);
    this.#module = moduleUrl(options.module);
    this.#entry = findEntry(this.#module);
    this.#link = new Link(size, {
      onResult: (job, result) => this.succeed(job, result),
      onFetch: (job) => this.#postArgument(job),
      onBatch: () => this.update(),
    });
  }

  launch(workerId: number): Promise<void> {
    const identity = { protocol: PROTOCOL, module: this.#module, workerId };
    const setup: Setup = { [KIND]: 'setup', ...identity, ...this.#link.handles };
    const thread = new Thread(this.#entry, setup, this.#workerOptions, {
      onAnswer: (answer) => this.#onAnswer(answer),
      onExit: (exited) => this.#onExit(exited),
    });
    this.#threads.set(workerId, thread);
    return thread.loaded;
  }

  abortLaunch(workerId: number): void {
    this.#threads.get(workerId)?.terminate();
  }

  protected onReady(): void {}

  protected recall(): void {
    this.#recall(0);
  }

  protected retireSurplus(): void {
    for (const thread of this.#threads.values()) {
      if (thread.state === 'ready' && thread.workerId >= this.size) this.#stop(thread);
    }
  }

  protected terminate(): void {
    for (const thread of this.#threads.values()) {
      if (thread.state === 'ready') this.#stop(thread);
      thread.terminate();
    }
  }

  protected createJob(
    argument: A,
    priority: number,
    options: ThreadRunOptions | undefined,
  ): ThreadJob {
    const transfer = options?.transfer;
    if (transfer !== undefined && !Array.isArray(transfer)) {
      throw new TypeError(mismatch('transfer', 'an array', transfer));
    }
    if (this.pending === 0) this.#hasPriorities = false;
    if (priority !== 0 && !this.#hasPriorities) {
      this.#hasPriorities = true;
      this.#recall(this.size);
    }
    return new ThreadJob(argument, priority, transfer);
  }

  protected dispatch(): void {
    const link = this.#link;
    while (link.hasRoom && this.#clogged === undefined) {
      if (this.#hasPriorities && link.size >= this.size && this.round.size === 0) return;
      if (this.isRateLimited && link.size >= this.workerSet.ready) return;
      const job = this.next();
      if (job === undefined) return;
      this.#send(job);
    }
  }

  protected interrupt(job: ThreadJob, reason: unknown): void {
    if (this.#link.revoke(job)) {
      this.fail(job, reason);
      return;
    }
    const thread = this.#threadOf(job);
    thread?.post({ [KIND]: 'abort', ticket: job.ticket, reason: packError(reason) });
    this.#link.claims.cancel(job.slot);
    job.cancellation = new Cancellation({ timeout: this.#terminateAfter }, () => {
      if (this.#link.claims.doom(job.slot)) thread?.terminate();
    });
  }

  protected runningJobs(): ThreadJob[] {
    return this.#link.jobs().filter((job) => this.#threadOf(job) !== undefined);
  }

  protected retire(count: number): void {
    const busy = new Set(this.#link.jobs().map((job) => this.#threadOf(job)));
    const idle = [...this.#threads.values()].filter((t) => t.state === 'ready' && !busy.has(t));
    for (const thread of idle.slice(0, count)) this.#stop(thread);
  }

  #stop(thread: Thread): void {
    this.workerSet.markStopping();
    thread.stop();
  }

  #threadOf(job: ThreadJob): Thread | undefined {
    return this.#threads.get(this.#link.claims.workerOf(job.slot));
  }

  #send(job: ThreadJob): void {
    if (this.#link.send(job)) return;
    this.requeue(job);
    this.#clogged = setTimeout(() => {
      this.#clogged = undefined;
      this.update();
    }, CLOGGED_MS);
  }

  /** Takes back unclaimed jobs, the latest first, until `keep` jobs are out. */
  #recall(keep: number): void {
    for (const job of this.#link.jobs().sort(byTurn).reverse()) {
      if (this.#link.size > keep && this.#link.revoke(job)) this.requeue(job);
    }
  }

  #postArgument(job: ThreadJob): void {
    const thread = this.#threadOf(job);
    try {
      if (job.isCancelled) thread?.post({ [KIND]: 'skip' });
      else thread?.post({ [KIND]: 'argument', argument: job.argument }, job.transfer);
    } catch (error) {
      job.reject(error);
      thread?.post({ [KIND]: 'skip' });
    }
  }

  #onAnswer(answer: Extract<FromThread, { slot: number }>): void {
    const job = this.#link.at(answer.slot) as ThreadJob;
    this.#link.remove(job);
    if (answer[KIND] === 'result') this.succeed(job, answer.result);
    else this.fail(job, unpackError(answer.error));
    this.update();
  }

  #onExit(thread: Thread): void {
    this.#link.recover(thread.threadId);
    for (const primitive of [...this.registered].flat()) {
      try {
        primitive.recover(thread.threadId);
      } catch (error) {
        this.report(error);
      }
    }
    // The worker set hears of a thread that never loaded through `launch`.
    if (thread.state === 'loading') this.#threads.delete(thread.workerId);
    else this.#link.afterResults(() => this.#bury(thread));
  }

  /** Runs once the thread's last results are in, so that any job it still has was cut short. */
  #bury(thread: Thread): void {
    const death = thread.death as OwnerDiedError;
    const lost = this.#link.jobs().filter((job) => this.#threadOf(job) === thread);
    this.#threads.delete(thread.workerId);
    for (const job of lost) {
      this.#link.remove(job);
      this.fail(job, death);
    }
    // It may have received one more job without claiming it, and nothing says which.
    this.#recall(0);
    const hasServed = this.#link.claims.takeServed(thread.workerId) || lost.length > 0;
    if (thread.state === 'ready') {
      this.workerSet.markStopping();
      if (!hasServed) this.workerSet.failedToStart(death);
      else if (lost.length === 0) this.report(death);
    }
    this.workerSet.release(thread.workerId);
  }
}
