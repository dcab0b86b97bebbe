import { ClosedError } from '@syncraft/core';
import { PENDING } from '@syncraft/core/internal';
import type { Breather } from './breather.js';
import type { Receiver } from './sides.js';

function toResult<T>(items: T[]): IteratorResult<T, undefined> {
  return { value: items[0], done: false };
}

function toEnd(error: unknown): IteratorReturnResult<undefined> {
  if (error instanceof ClosedError) return { value: undefined, done: true };
  throw error;
}

/** `for await` over a channel. It receives only on `next`, so leaving the loop loses nothing. */
export class ChannelIterator<T> implements AsyncIterableIterator<T> {
  readonly #receiver: Receiver<T>;
  readonly #poll: () => unknown;
  readonly #breather: Breather | undefined;

  /** `poll` takes an item without waiting, or answers `PENDING`. */
  constructor(receiver: Receiver<T>, poll: () => unknown, breather?: Breather) {
    this.#receiver = receiver;
    this.#poll = poll;
    this.#breather = breather;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.#breather?.isDue()) return this.#breather.breathe().then(this.next.bind(this));
    try {
      const value = this.#poll() as T;
      if (value !== PENDING) return Promise.resolve({ value, done: false });
    } catch (error) {
      return Promise.reject(error).catch(toEnd);
    }
    // Inside an array, an item that is itself a promise is not awaited.
    return this.#receiver.receiveMany(1).then(toResult, toEnd);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
