import type { WaitOptions } from '@syncraft/core';
import { badNumber, Cancellation, checkWait, MAX_TIMER_MS } from '@syncraft/core/internal';

export function checkDelay(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value <= MAX_TIMER_MS) return value;
  throw badNumber(name, `a number of milliseconds from 0 to ${MAX_TIMER_MS}`, value);
}

/** Waits `delay` ms. For 0 it lets the event loop turn, with no timer where the runtime can. */
export function sleep(delay: number, options: WaitOptions = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    checkWait(options);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const cancellation = new Cancellation(options, (reason) => {
      clearTimeout(timer);
      reject(reason);
    });
    const wake = (): void => {
      cancellation.stop();
      resolve();
    };
    if (delay === 0 && typeof setImmediate === 'function') setImmediate(wake);
    else timer = setTimeout(wake, delay);
  });
}
