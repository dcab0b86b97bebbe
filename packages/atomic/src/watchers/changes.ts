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
  let isEnded = false;
  let interrupt: (() => void) | undefined;

  async function* generate(): AsyncGenerator<T, undefined> {
    while (!isEnded) {
      checkWait(options);
      const value = await new Promise<T | typeof ENDED>((resolve, reject) => {
        const waiter = source.watch(take, resolve, reject, options);
        interrupt = () => {
          source.unwatch(waiter);
          resolve(ENDED);
        };
      });
      if (value !== ENDED) yield value;
    }
    return undefined;
  }

  const generator = generate();
  return {
    next: () => generator.next(),
    return() {
      isEnded = true;
      interrupt?.();
      return generator.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
