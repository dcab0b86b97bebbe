import { ClosedError } from '@syncraft/core';
import type { YieldBudget } from '@syncraft/core/internal';
import { PENDING } from '@syncraft/core/internal';
import type { Operation } from './port.js';

type Result<T> = IteratorResult<T, undefined>;

function end(): IteratorReturnResult<undefined> {
  return { value: undefined, done: true };
}

function toEnd(error: unknown): Promise<IteratorReturnResult<undefined>> {
  return error instanceof ClosedError ? Promise.resolve(end()) : Promise.reject(error);
}

/** `for await` over a channel. It receives only on `next`, so leaving the loop loses nothing. */
export class ChannelIterator<T> implements AsyncIterableIterator<T> {
  readonly #receiving: Operation;
  readonly #poll: () => unknown;
  readonly #yieldBudget: YieldBudget | undefined;
  /** Ends each `next` that waits. They are served in order, so the first is always the oldest. */
  readonly #waiting: (() => void)[] = [];
  #hasReturned = false;

  /** `poll` is the fastest way to take an item without waiting, or to answer `PENDING`. */
  constructor(receiving: Operation, poll: () => unknown) {
    this.#receiving = receiving;
    this.#poll = poll;
    this.#yieldBudget = receiving.yieldBudget;
  }

  next(): Promise<Result<T>> {
    if (this.#hasReturned) return Promise.resolve(end());
    if (this.#yieldBudget?.isDue()) return this.#yieldBudget.yield().then(this.next.bind(this));
    try {
      let value = this.#poll();
      if (value === PENDING) value = (this.#receiving.spin ?? this.#receiving.poll)(false);
      return value === PENDING ? this.#wait() : Promise.resolve({ value: value as T, done: false });
    } catch (error) {
      return toEnd(error);
    }
  }

  /** Withdraws a waiting `next`, which would take an item that nobody reads. The channel stays open. */
  return(): Promise<Result<T>> {
    this.#hasReturned = true;
    for (const stop of this.#waiting.splice(0)) stop();
    return Promise.resolve(end());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #wait(): Promise<Result<T>> {
    return new Promise((resolve) => {
      const settle = (result: Result<T> | Promise<Result<T>>): void => {
        this.#waiting.shift();
        resolve(result);
      };
      this.#waiting.push(() => {
        withdraw();
        resolve(end());
      });
      const withdraw = this.#receiving.watch(
        (value) => settle({ value: value as T, done: false }),
        (error) => settle(toEnd(error)),
        this.#isOver,
      );
    });
  }

  readonly #isOver = (): boolean => this.#hasReturned;
}
