import { Job } from '../job.js';

export class ThreadJob extends Job {
  declare readonly transfer: readonly object[] | undefined;
  declare readonly arrival: number;
  declare isCancelled: boolean;
  /** Its place among the claims, while it is out. */
  declare slot: number;
  declare ticket: number;

  constructor(
    argument: unknown,
    priority: number,
    transfer: readonly object[] | undefined,
    arrival: number,
  ) {
    super(argument, priority);
    this.transfer = transfer;
    this.arrival = arrival;
    this.isCancelled = false;
    this.slot = this.ticket = 0;
  }
}

export function byTurn(a: ThreadJob, b: ThreadJob): number {
  return b.priority - a.priority || a.arrival - b.arrival;
}
