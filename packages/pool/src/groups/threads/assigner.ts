import type { SentJobs, ThreadJob } from './sent-jobs.js';
import type { Thread } from './thread.js';
import { NO_JOB } from './transport/job-table.js';

/** Jobs that may wait at a group's only thread. With more threads, one could wait at the wrong one. */
const AHEAD_OF_ONLY_THREAD = 32;
/** Bytes of unread commands at which a thread gets no job that it cannot start at once. */
const MAX_UNREAD_BYTES = 2048;

/**
 * Chooses a thread for a job whose argument cannot lie in shared memory, and must be posted.
 *
 * The thread has to be free, or the job would wait behind a long task while others idle. The job
 * table says which are, even of answers that the group has not read. So an idle thread gets its job
 * within the call of `run`, and the caller may block at once.
 */
export class Assigner {
  readonly #sent: SentJobs;
  readonly #threads: ReadonlyMap<number, Thread>;
  readonly #tasksPerThread: number;
  readonly #recycleAfter: number;
  readonly #fail: (job: ThreadJob, error: unknown) => void;

  constructor(
    sent: SentJobs,
    threads: ReadonlyMap<number, Thread>,
    { tasksPerThread, recycleAfter }: { tasksPerThread: number; recycleAfter: number },
    fail: (job: ThreadJob, error: unknown) => void,
  ) {
    this.#sent = sent;
    this.#threads = threads;
    this.#tasksPerThread = tasksPerThread;
    this.#recycleAfter = recycleAfter;
    this.#fail = fail;
  }

  /**
   * Gives a thread that can start `job` now, if there is one for each job on offer too. Those jobs
   * are first assigned as well, so that no thread takes one in the meantime, and they keep their turn.
   */
  reserve(job: ThreadJob, size: number): Thread | undefined {
    const ahead = size === 1 && job.transfer === undefined ? AHEAD_OF_ONLY_THREAD : 0;
    const offered = this.#countJobs(size * this.#tasksPerThread + ahead);
    if (offered === 0) return this.#choose(job, ahead);
    let room = 0;
    for (const thread of this.#threads.values()) room += this.#roomIn(thread, job, ahead);
    if (room <= offered) return undefined;
    const earlier = this.#sent.withdrawOffers();
    this.#countJobs(Infinity);
    for (const other of earlier) {
      if (other.slot === NO_JOB) continue;
      const thread = this.#choose(job, ahead);
      if (thread === undefined) this.#sent.takeBack(other);
      else this.assign(other, thread);
    }
    return this.#choose(job, ahead);
  }

  assign(job: ThreadJob, thread: Thread): void {
    try {
      this.#sent.assign(job, thread);
      thread.unfinished++;
      thread.inTable++;
    } catch (error) {
      if (this.#sent.revoke(job)) this.#fail(job, error);
    }
  }

  /** Counts each thread's jobs, and returns how many are on offer: `Infinity` from `most` on. */
  #countJobs(most: number): number {
    const { table } = this.#sent;
    for (const thread of this.#threads.values()) thread.unfinished = thread.inTable = 0;
    let offered = 0;
    for (let job = this.#sent.last; job; job = job.earlier) {
      const thread = job.assignee ?? this.#threads.get(table.claimant(job.slot));
      if (thread === undefined) {
        if (++offered === most) return Infinity;
      } else {
        thread.inTable++;
        if (!table.hasEnded(job.slot)) thread.unfinished++;
      }
    }
    return offered;
  }

  /** The least busy thread with room, and one that has loaded if possible. */
  #choose(job: ThreadJob, ahead: number): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of this.#threads.values()) {
      if (this.#roomIn(thread, job, ahead) === 0) continue;
      const gain = best && Number(thread.hasLoaded) - Number(best.hasLoaded);
      if (best === undefined || (gain || best.unfinished - thread.unfinished) > 0) best = thread;
    }
    return best;
  }

  #roomIn(thread: Thread, job: ThreadJob, ahead: number): number {
    if (thread.state === 'stopping') return 0;
    // The buffers of a call that is cancelled while the module loads stay with the caller.
    if (!thread.hasLoaded && job.transfer && job.extras?.cancellation) return 0;
    const isClogged = thread.commands.unreadBytes >= MAX_UNREAD_BYTES;
    if (isClogged && !thread.hasLoaded) return 0;
    const free = this.#tasksPerThread + (isClogged ? 0 : ahead) - thread.unfinished;
    return Math.max(Math.min(free, this.#recycleAfter - thread.answered - thread.inTable), 0);
  }
}
