import type { WaitOptions } from '@syncraft/core';
import {
  badNumber,
  Cancellation,
  checkWait,
  MAX_TIMER_MS,
  nextTurn,
} from '@syncraft/core/internal';

export function checkDelay(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value <= MAX_TIMER_MS) return value;
  throw badNumber(name, `a number of milliseconds from 0 to ${MAX_TIMER_MS}`, value);
}

/** Waits `delay` ms. It follows a faked `setTimeout`, but for 0 it only lets the event loop turn. */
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
    if (delay === 0) nextTurn(wake);
    else timer = setTimeout(wake, delay);
  });
}
