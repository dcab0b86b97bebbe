import { CapacityError, ClosedError } from '@syncraft/core';
import { checkBoolean, checkObject, warnUnknownOptions } from '@syncraft/core/internal';

/** The most pending events: what one shared word holds beside the closed flag. */
export const MAX_PENDING = 0x7fff_ffff;

export interface EventQueueOptions {
  /** A receive takes every pending event, so that a burst is one signal. By default it takes one. */
  merge?: boolean | undefined;
}

export function isMerging(type: string, options: EventQueueOptions): boolean {
  const { merge = false } = checkObject('options', options);
  warnUnknownOptions(type, options, ['merge']);
  return checkBoolean('merge', merge);
}

export function closed(): ClosedError {
  return new ClosedError('The event queue is closed');
}

export function checkRoom(pending: number, count: number): void {
  if (count <= MAX_PENDING - pending) return;
  throw new CapacityError(
    `At most ${MAX_PENDING} events may be pending, got ${pending} + ${count}`,
  );
}

/** Yields what `receive` gives until it rejects with `ClosedError`. */
export async function* untilClosed<T>(source: { receive(): Promise<T> }): AsyncIterableIterator<T> {
  for (;;) {
    let received: T;
    try {
      received = await source.receive();
    } catch (error) {
      if (error instanceof ClosedError) return;
      throw error;
    }
    yield received;
  }
}
