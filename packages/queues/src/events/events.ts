import { CapacityError, ClosedError, type WaitOptions } from '@syncraft/core';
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

interface Source<T> {
  receive(options: WaitOptions): Promise<T>;
}

/** Yields what `receive` gives until it rejects with `ClosedError`. */
export function untilClosed<T>(source: Source<T>): AsyncIterableIterator<T> {
  const controller = new AbortController();
  const generator = receiveEach(source, { signal: controller.signal });
  const end = generator.return.bind(generator);
  // A generator queues `return` behind a waiting `next`, which would take what nobody reads.
  generator.return = (value) => {
    controller.abort(new ClosedError('The iteration has ended'));
    return end(value);
  };
  return generator;
}

async function* receiveEach<T>(source: Source<T>, options: WaitOptions): AsyncGenerator<T> {
  for (;;) {
    let received: T;
    try {
      received = await source.receive(options);
    } catch (error) {
      if (error instanceof ClosedError) return;
      throw error;
    }
    yield received;
  }
}
