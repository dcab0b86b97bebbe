import type { WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, labelWait, mismatch, show } from '@syncraft/core/internal';
import { Mutex } from '@syncraft/locks';

/**
 * Lets many tasks draw from one async iterator that cannot take overlapping calls. Each item goes to
 * one of them. Once the source has ended or failed, it is not called again.
 */
export class SynchronizedIterator<T> implements AsyncIterableIterator<T> {
  readonly #lock = new Mutex();
  #source: AsyncIterator<T> | undefined;

  constructor(source: AsyncIterable<T> | AsyncIterator<T>) {
    const iterator = (source as AsyncIterable<T> | undefined)?.[Symbol.asyncIterator]?.() ?? source;
    if (typeof (iterator as AsyncIterator<T> | undefined)?.next !== 'function') {
      throw new TypeError(mismatch('source', 'an async iterable or iterator', source));
    }
    this.#source = iterator as AsyncIterator<T>;
  }

  /**
   * The next item, in arrival order. Cancelling ends only the wait for the lock, so no item is lost.
   * An error of the source rejects the one call that met it.
   */
  next(options?: WaitOptions): Promise<IteratorResult<T>> {
    return this.#lock.withLock(
      async (): Promise<IteratorResult<T>> => {
        const source = this.#source;
        if (source === undefined) return { done: true, value: undefined };
        try {
          // Copied, as a source may reuse one result object for every step.
          const { done = false, value } = await source.next();
          if (done) this.#source = undefined;
          return { done, value };
        } catch (error) {
          this.#source = undefined;
          throw error;
        }
      },
      labelWait(options, 'SynchronizedIterator.next'),
    );
  }

  /** Ends the source for every consumer, after the calls before it. A `break` from `for await` calls it. */
  return(value?: unknown): Promise<IteratorResult<T>> {
    return this.#lock.withLock(async () => {
      const source = this.#source;
      this.#source = undefined;
      return (await source?.return?.(value)) ?? { done: true, value };
    });
  }

  /** This iterator. */
  [Symbol.asyncIterator](): this {
    return this;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SynchronizedIterator';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SynchronizedIterator', { isDone: this.#source === undefined }, args);
  }
}
