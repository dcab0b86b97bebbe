import type { WaitOptions } from '@syncraft/core';
import { type Attempt, checkWait, type Futex } from '@syncraft/core/internal';

const ENDED = Symbol('ended');

/**
 * Yields what `take` gives, waiting on `source` in between. A bare generator would not do: its
 * `return` queues behind a pending `next`, which may never end.
 */
export function iterateChanges<T>(
  source: Pick<Futex, 'watch' | 'unwatch'>,
  take: Attempt<T>,
  options: WaitOptions | undefined,
): AsyncIterableIterator<T> {
  // Dropped at the end, since it keeps every value that was set after the last one taken.
  let attempt: Attempt<T> | undefined = take;
  let interrupt: (() => void) | undefined;

  function next(resolve: (value: T | typeof ENDED) => void, reject: (reason: unknown) => void) {
    const waiter = source.watch(attempt as Attempt<T>, resolve, reject, options);
    interrupt = () => {
      source.unwatch(waiter);
      resolve(ENDED);
    };
  }

  function end(): void {
    interrupt?.();
    attempt = interrupt = undefined;
  }

  async function* generate(): AsyncGenerator<T, undefined> {
    try {
      while (attempt !== undefined) {
        checkWait(options);
        const value = await new Promise(next);
        if (value !== ENDED) yield value;
      }
    } finally {
      end();
    }
    return undefined;
  }

  const generator = generate();
  return {
    next: () => generator.next(),
    return() {
      end();
      return generator.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
