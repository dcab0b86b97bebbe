import type { Cancellation, Waiter, WaitQueue } from '@syncraft/core/internal';
import type { Epoch } from './epochs.js';

/** Where jobs wait. A waiter's callbacks are used only by `submit`, to hear of acceptance. */
export type Line<J> = WaitQueue<void, J>;

/** One call of `run`, from the call until its task has ended. */
export interface Job<Self> {
  readonly priority: number;
  /** Rejects the caller's promise. */
  reject: (reason: unknown) => void;
  cancellation: Cancellation | undefined;
  /** Its place while it waits. */
  line: Line<Self> | undefined;
  waiter: Waiter<void, Self> | undefined;
  /** Set once the group has accepted it. */
  accepted: Epoch | undefined;
  /** Set once a barrier has found it running. */
  running: Epoch | undefined;
}

export function ignore(): void {}

export function join<J extends Job<J>>(
  line: Line<J>,
  job: J,
  priority: number,
  onAccept = ignore,
  onRefuse = ignore,
): void {
  job.line = line;
  job.waiter = line.add(job, onAccept, onRefuse, undefined, priority);
}

/** Takes out the job whose turn is next. */
export function shift<J extends Job<J>>(line: Line<J>): J | undefined {
  const waiter = line.first;
  if (waiter === undefined) return undefined;
  line.remove(waiter);
  const job = waiter.data;
  job.line = job.waiter = undefined;
  return job;
}
