import type { WaitOptions } from '@syncraft/core';
import { checkNumber, checkWait } from '@syncraft/core/internal';

/** Wait options, and a place in the queue. */
export interface PriorityOptions<P = number> extends WaitOptions {
  /** Higher goes first, and equals go in arrival order. The default is 0. */
  priority?: P | undefined;
}

export function checkPriority(priority: unknown): number {
  return priority === undefined ? 0 : checkNumber('priority', priority);
}

/** `checkWait`, which also gives the checked priority. */
export function checkPriorityWait(options: PriorityOptions | undefined): number {
  checkWait(options);
  return checkPriority(options?.priority);
}
