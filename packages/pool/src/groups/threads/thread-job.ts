import { Job } from '../job.js';
import type { Thread } from './thread.js';
import { NO_JOB } from './transport/job-table.js';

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
