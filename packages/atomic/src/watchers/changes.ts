import type { WaitOptions } from '@syncraft/core';
import { type Attempt, checkWait, type Futex, labelWait } from '@syncraft/core/internal';

/** A value travels in one of these, or else a promise would be awaited on the way. */
type Step<T> = IteratorYieldResult<T>;

function unwrap<T>(result: IteratorResult<Step<T>, undefined>): IteratorResult<T, undefined> {
  return result.done ? result : result.value;
}

/**
 * Yields what `take` gives, waiting on `source` in between. A bare generator would not do: its
 * `return` queues behind a pending `next`, which may never end.
 */
export function iterateChanges<T>(
  source: Pick<Futex, 'watch' | 'unwatch'>,
  take: Attempt<T>,
  options: WaitOptions | undefined,
  call: string,
): AsyncIterableIterator<T> {
  // Dropped at the end, since it keeps every value that was set after the last one taken.
  let attempt: Attempt<T> | undefined = take;
  let interrupt: (() => void) | undefined;

  function next(resolve: (step?: Step<T>) => void, reject: (reason: unknown) => void) {
    const give = (value: T) => resolve({ done: false, value });
    const waiter = source.watch(attempt as Attempt<T>, give, reject, labelWait(options, call));
    interrupt = () => {
      source.unwatch(waiter);
      resolve();
    };
  }

  function end(): void {
    interrupt?.();
    attempt = interrupt = undefined;
  }

  async function* generate(): AsyncGenerator<Step<T>, undefined> {
    try {
      while (attempt !== undefined) {
        checkWait(options);
        const step = await new Promise<Step<T> | undefined>(next);
        if (step !== undefined) yield step;
      }
    } finally {
      end();
    }
    return undefined;
  }

  const generator = generate();
  return {
    next: () => generator.next().then(unwrap),
    return() {
      end();
      return generator.return(undefined).then(unwrap);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
