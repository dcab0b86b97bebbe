import type { Recoverable, WaitOptions } from '@syncraft/core';
import {
  afterDelay,
  Cancellation,
  checkFunction,
  holdProcess,
  labelWait,
  mismatch,
  now,
  type PackedError,
  packError,
  releaseProcess,
  sharedNow,
  unpackError,
} from '@syncraft/core/internal';
import { scopeFactory } from '../../hooks.js';
import { Scheduler } from '../scheduler.js';
import { Assigner } from './assigner.js';
import type { ThreadGroupSettings, ThreadRunOptions } from './options.js';
import { type ReplyHost, ReplyListener } from './reply-listener.js';
import { SentJobs, ThreadJob } from './sent-jobs.js';
import type { Settings } from './settings.js';
import { Thread } from './thread.js';
import { NO_JOB } from './transport/job-table.js';
import {
  ABORT,
  AWAITS_OUTPUT,
  FLUSHED,
  NAME,
  NOT_STARTED,
  PROGRESS,
  RESULT,
  unknownTask,
} from './transport/protocol.js';
import { MAX_THREADS, WakeUps } from './transport/wake-ups.js';

/** Jobs sent ahead of the threads, so that tiny tasks do not wait for this thread's event loop. */
const AHEAD = 512;
/** The same once priorities differ, since each job that overtakes has to offer those behind anew. */
const AHEAD_WITH_PRIORITIES = 32;
/** The most tasks that one group runs at once. */
const MAX_RUNNING = 65_536;
/** Milliseconds by which a timer may be late. A thread's view of a deadline allows for them. */
const TIMER_SLACK_MS = 2;
/** Milliseconds after which an offer wakes another thread. The first may be held up by a callback. */
const REWAKE_MS = 10;
/** Milliseconds for which offers may lie unclaimed before a rate-limited group makes no more. */
const HELD_UP_MS = 10;

/** Runs jobs on threads. thread-group.ts describes the path of a call. */
export class ThreadScheduler<A, R>
  extends Scheduler<A, R, ThreadRunOptions, ThreadJob>
  implements ReplyHost
{
  /** One list for each `recoverOnExit` call that is still in force. */
  readonly registered = new Set<Recoverable[]>();
  readonly #settings: Settings;
  readonly #threads = new Map<number, Thread>();
  readonly #sent: SentJobs;
  readonly #wakeUps = new WakeUps();
  readonly #assigner: Assigner;
  readonly #listener = new ReplyListener(this.#wakeUps.group, this);
  /** The number of each task name that has been called. */
  readonly #taskNumbers = new Map([['default', 0]]);
  /** The module's tasks, once a thread has loaded it. */
  #taskNames: string[] | undefined;
  /** The priority of the first job since the group was idle, and whether a later one has differed. */
  #firstPriority = 0;
  #hasPriorities = false;
  #isDispatching = false;
  #isRewaking = false;
  /** Under a rate limit: when no job was last seen on offer, and whether another look is to come. */
  #caughtUpAt = 0;
  #isLookDue = false;

  constructor(settings: Settings, options: ThreadGroupSettings) {
    const { size, min, tasksPerThread: tasksPerWorker } = settings;
    super({ type: 'ThreadGroup', size, maxSize: MAX_THREADS, tasksPerWorker, min }, options);
    this.#settings = settings;
    const slots = Math.min(MAX_THREADS * tasksPerWorker, MAX_RUNNING) + AHEAD;
    this.#sent = new SentJobs(slots, (job) => this.requeue(job));
    this.#assigner = new Assigner(this.#sent, this.#threads, settings, this.fail.bind(this));
    this.update();
  }

  // Calls.

  protected createJob(argument: A, priority: number, options?: ThreadRunOptions): ThreadJob {
    const name = options?.name;
    const job = new ThreadJob(argument, priority, name === undefined ? 0 : this.#numberOf(name));
    if (options !== undefined) this.#readOptions(job, options);
    if (this.pending === 0) {
      this.#firstPriority = priority;
      this.#hasPriorities = false;
    } else if (priority !== this.#firstPriority && !this.#hasPriorities) {
      this.#hasPriorities = true;
      if (this.fetchSize > 1) this.recall();
    }
    return job;
  }

  #readOptions(job: ThreadJob, { transfer, onProgress, timeout }: ThreadRunOptions): void {
    if (transfer !== undefined) {
      if (!Array.isArray(transfer)) throw new TypeError(mismatch('transfer', 'an array', transfer));
      job.transfer = transfer;
      job.payloadBytes = Infinity;
    } else if (timeout !== undefined) {
      job.deadline = sharedNow() + timeout + TIMER_SLACK_MS;
    }
    if (onProgress !== undefined) {
      checkFunction('onProgress', onProgress);
      const caller = scopeFactory(this.type)();
      job.onProgress = (value) => caller.runInAsyncScope(() => onProgress(value));
    }
  }

  /** A job carries a number in place of its task's name, which each thread is told once. */
  #numberOf(name: string): number {
    const known = this.#taskNumbers.get(name);
    if (known !== undefined) return known;
    if (typeof name !== 'string') throw new TypeError(mismatch('name', 'a string', name));
    if (this.#taskNames?.includes(name) === false) throw unknownTask(name, this.#taskNames);
    for (const { commands } of this.#threads.values()) commands.send(NAME, NO_JOB, 0, name);
    this.#taskNumbers.set(name, this.#taskNumbers.size);
    return this.#taskNumbers.size - 1;
  }

  override async ready(options: WaitOptions | undefined): Promise<void> {
    holdProcess();
    await super.ready(options).finally(releaseProcess);
  }

  // Sending jobs.

  protected override isSaturated(): boolean {
    if (this.#hasPriorities || this.isRateLimited || this.workerSet.ready < this.size) return false;
    return this.#sent.size >= this.#mostSent(false);
  }

  protected dispatch(): void {
    // Copying an argument runs its getters, which may call the group.
    if (this.#isDispatching) return;
    this.#isDispatching = true;
    try {
      // The first thread is started first, so that it boots while this one encodes.
      while (this.#threads.size > 0 && this.#sendNext());
    } finally {
      this.#isDispatching = false;
    }
    if (!this.expectsReplies()) this.#listener.recheck();
    else if (!this.#listener.isListening) this.inOwnContext(() => void this.#listener.listen());
  }

  #sendNext(): boolean {
    const sent = this.#sent;
    const job = this.isPaused ? undefined : this.peek();
    if (job === undefined) return false;
    // Rounds and the rate limit fix the order of the jobs that are out.
    const isPaced = this.isRateLimited || (this.#hasPriorities && this.fetchSize > 1);
    const overtakes = !isPaced && sent.last !== undefined && sent.last.priority < job.priority;
    if (sent.size >= this.#mostSent(isPaced)) {
      return overtakes && sent.takeBack(sent.last as ThreadJob);
    }
    if (this.isRateLimited && this.#isHeldUp()) return false;
    const payload = sent.encode(job);
    if (payload === undefined) return this.#assignNext(job, overtakes);
    // A getter of the argument may have cancelled the job, or queued one that comes before it.
    const isStillFirst = this.peek() === job;
    if (!isStillFirst || this.next() === undefined) {
      sent.freePage(job);
      return !isStillFirst;
    }
    sent.offer(job, payload, overtakes);
    if (this.#wakeUps.wakeOne() && !this.#isRewaking) this.#rewakeLater();
    return true;
  }

  #mostSent(isPaced: boolean): number {
    const running = Math.min(this.concurrency, MAX_RUNNING);
    if (!isPaced) return running + (this.#hasPriorities ? AHEAD_WITH_PRIORITIES : AHEAD);
    if (!this.isRateLimited) return running + (this.round.size > 0 ? AHEAD : 0);
    return Math.min(running, this.workerSet.ready * this.#settings.tasksPerThread);
  }

  /**
   * A thread with room for more tasks claims none while one of them computes. The jobs that were
   * offered meanwhile would start together, on saved tokens. No reply tells of a claim, so this polls.
   */
  #isHeldUp(): boolean {
    if (!this.#sent.table.hasOffers) this.#caughtUpAt = now();
    if (now() - this.#caughtUpAt < HELD_UP_MS) return false;
    if (this.#isLookDue) return true;
    this.#isLookDue = true;
    this.inOwnContext(() =>
      afterDelay(HELD_UP_MS, () => {
        this.#isLookDue = false;
        this.update();
      }),
    );
    return true;
  }

  #assignNext(job: ThreadJob, overtakes: boolean): boolean {
    if (overtakes) this.#sent.takeBackAll((other) => other.priority < job.priority);
    const thread = this.#assigner.reserve(job, this.size);
    if (this.peek() !== job) return true;
    if (thread === undefined || this.next() === undefined) return false;
    this.#assigner.assign(job, thread);
    return true;
  }

  #rewakeLater(): void {
    this.#isRewaking = true;
    this.inOwnContext(() =>
      afterDelay(REWAKE_MS, () => {
        this.#isRewaking = false;
        if (this.#sent.table.hasOffers && this.#wakeUps.wakeOne()) this.#rewakeLater();
      }),
    );
  }

  protected recall(): void {
    this.#sent.takeBackAll();
  }

  protected interrupt(job: ThreadJob, reason: unknown): void {
    const sent = this.#sent;
    // A thread whose task is cancelled goes on to the next, which may wait on the same signal.
    if (job.signal === undefined) sent.takeBack(job);
    else sent.takeBackAll((other) => other === job || other.signal?.aborted === true);
    if (job.slot === NO_JOB || job.conclude !== undefined) return;
    const { slot } = job;
    const thread = this.#threadOf(job) as Thread;
    thread.commands.send(ABORT, slot, job.ticket, packError(reason));
    sent.table.cancel(slot);
    job.cancellation = new Cancellation({ timeout: this.#settings.terminateAfter }, () => {
      if (!sent.table.doom(slot)) return;
      thread.terminate();
      this.update();
    });
  }

  /** A job whose buffers have been moved to a thread counts too, as it cannot be taken back. */
  protected runningJobs(): ThreadJob[] {
    return this.#sent.filter((job) => job.transfer !== undefined || !!this.#threadOf(job));
  }

  #threadOf(job: ThreadJob): Thread | undefined {
    return this.#threads.get(this.#sent.table.claimant(job.slot));
  }

  // Replies.

  expectsReplies(): boolean {
    return this.#sent.size > 0 || (this.pending > 0 && !this.isPaused);
  }

  awaitsLoneAnswer(): boolean {
    return this.#sent.size === 1 && this.#sent.last?.onProgress === undefined;
  }

  onReplies(): void {
    // A thread that has become free is a better place for a job than one that loads or is dying.
    if (this.#sent.assigned > 0 && this.workerSet.ready < this.#threads.size) {
      this.#sent.takeBackAll(
        ({ assignee }) => !!assignee && (!assignee.hasLoaded || assignee.hasFailed),
      );
    }
    this.update();
  }

  #onReply(thread: Thread, job: ThreadJob, kind: number, flag: number, value: unknown): void {
    if (kind === PROGRESS) {
      this.#tellProgress(job, value);
    } else if (kind === FLUSHED) {
      job.conclude?.();
    } else if (kind === NOT_STARTED) {
      this.#retryLater(thread, job);
    } else if (flag === AWAITS_OUTPUT) {
      job.conclude = () => this.#conclude(thread, job, kind, value);
    } else {
      this.#conclude(thread, job, kind, value);
    }
  }

  #conclude(thread: Thread, job: ThreadJob, kind: number, value: unknown): void {
    const { table } = this.#sent;
    if (job.timing) this.recordTimes(job, table.startTime(job.slot), table.endTime(job.slot));
    this.#sent.remove(job);
    thread.answered++;
    if (kind === RESULT) this.succeed(job, value);
    else this.fail(job, unpackError(value as PackedError));
  }

  #tellProgress(job: ThreadJob, value: unknown): void {
    try {
      if (!job.isCancelled) job.onProgress?.(value);
    } catch (error) {
      this.report(error);
    }
  }

  /** The job's own timer is about to cancel it, unless a test has faked the clock. */
  #retryLater(thread: Thread, job: ThreadJob): void {
    const requeue = (): void => {
      this.#sent.remove(job);
      thread.answered++;
      job.deadline = 0;
      this.requeue(job);
    };
    job.conclude = requeue;
    afterDelay(TIMER_SLACK_MS, () => {
      if (job.conclude === requeue) requeue();
      this.update();
    });
  }

  // Threads.

  launch(workerId: number): Promise<void> {
    const { module, teardown, tasksPerThread, recycleAfter, loadTimeout } = this.#settings;
    const names = [...this.#taskNumbers.keys()];
    const { handle: table } = this.#sent.table;
    const setup = { module, teardown, tasksPerThread, recycleAfter, names, table };
    const thread: Thread = new Thread(this.#settings.worker(), workerId, setup, this.#wakeUps, {
      onReply: (kind, slot, flag, value) =>
        this.#onReply(thread, this.#sent.at(slot), kind, flag, value),
      onReady: (taskNames) => {
        this.#taskNames = taskNames;
        timer.stop();
      },
      onStopping: () => this.workerSet.markStopping(),
      onNotice: () => {
        this.onReplies();
        this.#listener.recheck();
      },
      report: this.report,
      recover: (threadIds) => this.#recover(threadIds),
      onExit: () => {
        timer.stop();
        this.#onExit(thread);
      },
    });
    const limit = labelWait({ timeout: loadTimeout }, "Loading ThreadGroup's module");
    const timer = new Cancellation(limit, (reason) => thread.fail(reason));
    this.#threads.set(workerId, thread);
    this.#listener.threads = [...this.#threads.values()];
    this.dispatch();
    return thread.loaded;
  }

  abortLaunch(workerId: number): void {
    this.#threads.get(workerId)?.terminate();
  }

  protected onReady(): void {}

  retire(count: number): void {
    const busy = new Set(this.#sent.filter(() => true).map((j) => j.assignee ?? this.#threadOf(j)));
    const idle = [...this.#threads.values()].filter((t) => t.state === 'ready' && !busy.has(t));
    // Those with the highest ids are the last to be woken, and so have been idle the longest.
    for (const thread of idle.sort((a, b) => b.workerId - a.workerId).slice(0, count))
      thread.stop();
  }

  protected retireSurplus(): void {
    for (const thread of this.#threads.values()) {
      if (thread.state === 'ready' && thread.workerId >= this.size) thread.stop();
    }
  }

  protected terminate(): void {
    for (const thread of this.#threads.values()) thread.terminate();
  }

  #recover(threadIds: number[]): void {
    for (const primitive of [...this.registered].flat()) {
      for (const threadId of threadIds) {
        try {
          primitive.recover(threadId);
        } catch (error) {
          this.report(error);
        }
      }
    }
  }

  #onExit(thread: Thread): void {
    const sent = this.#sent;
    const isOwn = (job: ThreadJob): boolean => (job.assignee ?? this.#threadOf(job)) === thread;
    // The jobs that it had not claimed go to other threads, and nothing later may overtake them.
    if (sent.filter(isOwn).length > 0) this.recall();
    for (const job of sent.filter(isOwn).reverse()) job.conclude?.();
    const lost = sent.filter(isOwn).reverse();
    const death = thread.hasLoaded ? thread.death : thread.loadError;
    for (const job of lost) {
      sent.remove(job);
      this.fail(job, death);
    }
    this.#threads.delete(thread.workerId);
    this.#listener.threads = [...this.#threads.values()];
    this.#wakeUps.recover(thread.workerId, this.#threads.keys());
    // The worker set hears of a thread that never loaded through `launch`.
    if (!thread.hasLoaded) return;
    if (lost.length === 0 && (thread.hasFailed || !thread.isDismissed)) {
      if (thread.answered === 0 && !thread.isDismissed) this.workerSet.failedToStart(death);
      else this.report(death);
    }
    this.workerSet.release(thread.workerId);
    this.update();
  }
}
