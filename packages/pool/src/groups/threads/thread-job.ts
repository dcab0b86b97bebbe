import { Job } from '../job.js';

export class ThreadJob extends Job {
  declare readonly transfer: readonly object[] | undefined;
  /** Its place among the claims, while it is out. */
  declare slot: number;
  declare ticket: number;

  constructor(argument: unknown, priority: number, transfer: readonly object[] | undefined) {
    super(argument, priority);
    this.transfer = transfer;
    this.slot = this.ticket = 0;
  }
}
