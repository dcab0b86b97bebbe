import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds that `isPending` leaves for a wrong wake-up to arrive. */
const SETTLE_MS = 5;

/** Whether a promise is still unsettled after the event loop has turned a few times. */
export function isPending(promise: Promise<unknown>): Promise<boolean> {
  const settled = (): boolean => false;
  return Promise.race([promise.then(settled, settled), sleep(SETTLE_MS, true)]);
}

/** Polls until a condition holds, for what another thread does without telling. */
export async function until(condition: () => unknown): Promise<void> {
  while (!(await condition())) await sleep(1);
}
