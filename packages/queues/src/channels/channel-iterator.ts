import { ClosedError } from '@syncraft/core';
import { PENDING, type YieldBudget } from '@syncraft/core/internal';
import type { WaitingCall } from '../waiting-call.js';
import type { Operation } from './selectable.js';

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
  /** Each `next` that waits, and the function that ends it. */
  readonly #waiting = new Map<WaitingCall, () => void>();
  #hasReturned = false;

  /** `poll` is the fastest way to take an item without waiting, or to answer `PENDING`. */
  constructor(receiving: Operation, poll: () => unknown) {
    this.#receiving = receiving;
    this.#poll = poll;
    this.#yieldBudget = receiving.yieldBudget;
  }

  next(): Promise<Result<T>> {
    if (this.#hasReturned) return Promise.resolve(end());
    try {
      const turn = this.#yieldBudget?.dueTurn();
      if (turn !== undefined) return turn.then(this.next.bind(this));
      let value = this.#poll();
      if (value === PENDING && this.#receiving.spin) value = this.#receiving.spin(PENDING);
      return value === PENDING ? this.#wait() : Promise.resolve({ value: value as T, done: false });
    } catch (error) {
      return toEnd(error);
    }
  }

  /** Withdraws a waiting `next`, which would take an item that nobody reads. The channel stays open. */
  return(): Promise<Result<T>> {
    this.#hasReturned = true;
    const waiting = [...this.#waiting].filter(([call]) => !call.isOver);
    // Withdrawing one serves those behind it, so all must be over first.
    for (const [call] of waiting) call.isOver = true;
    for (const [, stop] of waiting) stop();
    this.#waiting.clear();
    return Promise.resolve(end());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return 'ChannelIterator';
  }

  #wait(): Promise<Result<T>> {
    return new Promise((resolve) => {
      const call: WaitingCall = { isOver: false };
      const settle = (result: Result<T> | Promise<Result<T>>): void => {
        this.#waiting.delete(call);
        resolve(result);
      };
      let withdraw: (() => void) | undefined;
      this.#waiting.set(call, () => {
        withdraw?.();
        resolve(end());
      });
      withdraw = this.#receiving.watch(
        call,
        (value) => settle({ value: value as T, done: false }),
        (error) => settle(toEnd(error)),
      );
      // A codec has called `return` from inside `watch`.
      if (this.#hasReturned) withdraw();
    });
  }
}
