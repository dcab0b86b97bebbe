import { Job } from '../job.js';
import { warnOfSharedObjects } from './misplaced-shared.js';
import type { Thread } from './thread.js';
import { JobTable, NO_JOB, nextTicket, SLOT_ARGUMENT_BYTES } from './transport/job-table.js';
import { PageAllocator } from './transport/page-allocator.js';
import { Payload } from './transport/payload.js';
import {
  ASSIGN,
  HAS_DEADLINE,
  IS_ALONE,
  IS_TIMED,
  NAME_SHIFT,
  WANTS_PROGRESS,
} from './transport/protocol.js';

/** Bytes for the arguments that are out. Pages that none has reached take no memory. */
const PAGE_BYTES = 4 * 2 ** 20;

/** A job, with what its group keeps while a thread has it or may claim it. */
export class ThreadJob extends Job {
  /** The number of its task's name. */
  declare readonly task: number;
  declare transfer: readonly object[] | undefined;
  declare onProgress: ((value: unknown) => void) | undefined;
  /** The time on the clock of `sharedNow` after which no thread starts it, or 0 for none. */
  declare deadline: number;
  /** What its argument last encoded to: 0 before that, and `Infinity` if it needs `postMessage`. */
  declare payloadBytes: number;
  /** Its place in the job table, or `NO_JOB` if it is not sent. */
  declare slot: number;
  declare ticket: number;
  /** The offset of its argument among the table's pages, or -1. */
  declare page: number;
  /** The thread that it was sent to, unless it is on offer to all. */
  declare assignee: Thread | undefined;
  /** Set once its thread has answered, if the answer must wait. It ends or requeues the job. */
  declare conclude: (() => void) | undefined;
  /** Its neighbours among the sent jobs. */
  declare earlier: ThreadJob | undefined;
  declare later: ThreadJob | undefined;

  constructor(argument: unknown, priority: number, task: number) {
    super(argument, priority);
    this.task = task;
    this.transfer = this.onProgress = this.assignee = this.conclude = undefined;
    this.earlier = this.later = undefined;
    this.deadline = this.payloadBytes = this.ticket = 0;
    this.slot = NO_JOB;
    this.page = -1;
  }
}

/**
 * The jobs that have left a group's queue and have not ended, in the order in which they are to
 * start. This is the group's side of the job table: it owns the slots, the pages and the tickets.
 */
export class SentJobs {
  readonly table: JobTable;
  size = 0;
  last: ThreadJob | undefined;
  /** How many of them were sent to one thread, and not offered to all. */
  assigned = 0;
  readonly #requeue: (job: ThreadJob) => void;
  readonly #pages = new PageAllocator(PAGE_BYTES);
  readonly #bySlot: (ThreadJob | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  #ticket = 0;

  /** `requeue` receives the jobs that are taken back. */
  constructor(slots: number, requeue: (job: ThreadJob) => void) {
    this.table = JobTable.create(slots, PAGE_BYTES);
    this.#requeue = requeue;
  }

  at(slot: number): ThreadJob {
    return this.#bySlot[slot] as ThreadJob;
  }

  /** The latest comes first. */
  filter(test: (job: ThreadJob) => boolean): ThreadJob[] {
    const found: ThreadJob[] = [];
    for (let job = this.last; job; job = job.earlier) if (test(job)) found.push(job);
    return found;
  }

  /**
   * Encodes a job's argument and finds room for it, or else gives `undefined`. Follow it with `offer`
   * or `freePage`. A job that must wait is encoded again only once it is known to fit.
   */
  encode(job: ThreadJob): Payload | undefined {
    if (job.payloadBytes > 0) {
      if (job.payloadBytes === Infinity || !this.#allocate(job)) return undefined;
      this.freePage(job);
    }
    const payload = Payload.of(job.argument);
    job.payloadBytes = payload === undefined ? Infinity : payload.length;
    return payload !== undefined && this.#allocate(job) ? payload : undefined;
  }

  freePage(job: ThreadJob): void {
    if (job.page >= 0) this.#pages.free(job.page);
    job.page = -1;
  }

  /** Offers a job to every thread, behind the others or, if it `overtakes`, by its priority. */
  offer(job: ThreadJob, payload: Payload, overtakes: boolean): void {
    const { table } = this;
    if (!table.canOffer(this.size + 1)) this.#compact();
    const overtaken = overtakes ? this.#revokeBelow(job.priority) : undefined;
    this.#add(job);
    table.writeArgument(job.slot, payload, job.page < 0 ? undefined : table.pagesAt + job.page);
    table.offer(job.slot, this.#drawTicket(job));
    while (overtaken?.length) {
      const next = overtaken.pop() as ThreadJob;
      this.#link(next);
      table.offer(next.slot, this.#drawTicket(next));
    }
  }

  /**
   * Withdraws the offers that no thread has claimed, and gives their jobs, the earliest first. They
   * keep their slots, and each must be passed to `assign`, or taken back.
   */
  withdrawOffers(): ThreadJob[] {
    const { table } = this;
    const jobs = this.filter((job) => !job.assignee && table.revoke(job.slot, job.ticket));
    for (const job of jobs) table.issue(job.slot, this.#drawTicket(job));
    return jobs.reverse();
  }

  /** Sends a job to one thread. It runs the argument's getters, and throws if it cannot be cloned. */
  assign(job: ThreadJob, thread: Thread): void {
    if (job.slot === NO_JOB) {
      this.#add(job);
      this.table.issue(job.slot, this.#drawTicket(job));
    }
    this.freePage(job);
    job.assignee = thread;
    this.assigned++;
    const { slot, ticket, argument, transfer = [] } = job;
    if (job.payloadBytes === Infinity) {
      warnOfSharedObjects(argument);
      thread.commands.post(ASSIGN, slot, ticket, argument, transfer);
    } else {
      thread.commands.send(ASSIGN, slot, ticket, argument);
    }
  }

  /** Removes a job, unless a thread has claimed it. */
  revoke(job: ThreadJob): boolean {
    if (job.slot === NO_JOB || !this.table.revoke(job.slot, job.ticket)) return false;
    this.remove(job);
    return true;
  }

  /** Requeues a job, unless a thread has claimed it or its buffers have been moved to one. */
  takeBack(job: ThreadJob): boolean {
    const isWanted = !job.isCancelled && !job.signal?.aborted;
    if ((job.transfer !== undefined && isWanted) || !this.revoke(job)) return false;
    this.#requeue(job);
    return true;
  }

  /** Takes back each job that passes the test. The latest goes first, so that none starts early. */
  takeBackAll(test: (job: ThreadJob) => boolean = () => true): void {
    for (const job of this.filter(test)) this.takeBack(job);
  }

  /** Forgets a job that no thread will touch again. */
  remove(job: ThreadJob): void {
    this.#unlink(job);
    this.freePage(job);
    this.#bySlot[job.slot] = undefined;
    this.#freeSlots.push(job.slot);
    if (job.assignee !== undefined) this.assigned--;
    job.slot = NO_JOB;
    job.assignee = job.conclude = undefined;
    this.size--;
  }

  #allocate(job: ThreadJob): boolean {
    if (job.payloadBytes <= SLOT_ARGUMENT_BYTES) return true;
    job.page = this.#pages.allocate(job.payloadBytes);
    return job.page >= 0;
  }

  #add(job: ThreadJob): void {
    job.slot = this.#freeSlots.pop() ?? this.#bySlot.length;
    this.#bySlot[job.slot] = job;
    this.#link(job);
    this.size++;
    const flags =
      (this.size === 1 ? IS_ALONE : 0) |
      (job.timing === undefined ? 0 : IS_TIMED) |
      (job.deadline === 0 ? 0 : HAS_DEADLINE) |
      (job.onProgress === undefined ? 0 : WANTS_PROGRESS);
    this.table.describe(job.slot, (job.task << NAME_SHIFT) | flags, job.deadline);
  }

  #drawTicket(job: ThreadJob): number {
    this.#ticket = nextTicket(this.#ticket);
    job.ticket = this.#ticket;
    return job.ticket;
  }

  /** Unlinks the offers of a lower priority, the latest first. Their arguments stay where they are. */
  #revokeBelow(priority: number): ThreadJob[] {
    if (this.assigned > 0) this.takeBackAll((job) => job.priority < priority);
    const revoked: ThreadJob[] = [];
    for (let job = this.last; job && job.priority < priority; job = this.last) {
      if (job.assignee !== undefined || !this.table.revoke(job.slot, job.ticket)) break;
      this.#unlink(job);
      revoked.push(job);
    }
    return revoked;
  }

  /** While every thread is busy, none skips the stale offers, and they can fill the ring. */
  #compact(): void {
    const jobs = this.withdrawOffers();
    this.table.dropStaleOffers();
    for (const job of jobs) this.table.offer(job.slot, job.ticket);
  }

  #link(job: ThreadJob): void {
    job.earlier = this.last;
    if (this.last !== undefined) this.last.later = job;
    this.last = job;
  }

  #unlink(job: ThreadJob): void {
    const { earlier, later } = job;
    if (earlier !== undefined) earlier.later = later;
    if (later === undefined) this.last = earlier;
    else later.earlier = earlier;
    job.earlier = job.later = undefined;
  }
}
