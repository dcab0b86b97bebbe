import { Job } from '../job.js';

export class ThreadJob extends Job {
  readonly transfer: readonly object[] | undefined;
  readonly arrival: number;
  isCancelled = false;
  /** Its place among the claims, while it is out. */
  slot = 0;
  ticket = 0;

  constructor(
    argument: unknown,
    priority: number,
    transfer: readonly object[] | undefined,
    arrival: number,
  ) {
    super(argument, priority);
    this.transfer = transfer;
    this.arrival = arrival;
  }
}

export function byTurn(a: ThreadJob, b: ThreadJob): number {
  return b.priority - a.priority || a.arrival - b.arrival;
}
