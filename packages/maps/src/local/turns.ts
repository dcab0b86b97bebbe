import type { WaitOptions } from '@syncraft/core';
import { type Guard, Mutex, RWLock } from '@syncraft/locks';
import type { Hasher } from '../hashing/hasher.js';
import { createTable, type KeyTable } from './key-table.js';

/** Ends a turn. A second call does nothing. */
export type EndTurn = () => void;

interface Line {
  readonly mutex: Mutex;
  /** Calls that hold the mutex or wait for it. At 0 the line is dropped. */
  calls: number;
}

/** Orders the async calls on a `ConcurrentMap`: one at a time for a key, or one for the whole map. */
export class Turns<K> {
  readonly #whole = new RWLock();
  readonly #lines: KeyTable<K, Line>;

  constructor(hasher: Hasher<K> | undefined) {
    this.#lines = createTable(hasher);
  }

  /**
   * A turn at once if nothing is ahead, else a promise of one. A call joins both queues in one step,
   * so they agree on the order and nobody holds what an earlier call waits for.
   */
  forKey(key: K, options: WaitOptions | undefined): EndTurn | Promise<EndTurn> {
    const line = this.#lines.get(key) ?? { mutex: new Mutex(), calls: 0 };
    if (line.calls++ === 0) this.#lines.set(key, line);
    let guards: Guard[] | undefined;
    const end = (): void => {
      if (guards === undefined) return;
      for (const guard of guards) guard.release();
      guards = undefined;
      if (--line.calls === 0) this.#lines.delete(key);
    };
    const share = this.#whole.tryRead();
    const own = line.mutex.tryLock();
    if (share !== undefined && own !== undefined) {
      guards = [share, own];
      return end;
    }
    const waits = [share ?? this.#whole.read(options), own ?? line.mutex.lock(options)];
    return Promise.allSettled(waits).then((results) => {
      guards = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
      const failure = results.find((result) => result.status === 'rejected');
      if (failure === undefined) return end;
      end();
      throw failure.reason;
    });
  }

  /** Runs `fn` after every earlier call, and before any later one. */
  withWhole<R>(fn: () => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    return this.#whole.withWrite(fn, options);
  }
}
