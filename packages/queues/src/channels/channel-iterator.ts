import { ClosedError } from '@syncraft/core';
import { PENDING, type YieldBudget } from '@syncraft/core/internal';
import type { WaitingCall } from '../waiting-call.js';
import type { Operation } from './selectable.js';

type Result<T> = IteratorResult<T, undefined>;

/** A `next` that waits. */
interface Next<T> extends WaitingCall {
  readonly resolve: (result: Result<T>) => void;
  withdraw: (() => void) | undefined;
}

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
  /** Hardly ever more than one. */
  readonly #waiting: Next<T>[] = [];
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
    const waiting = this.#waiting.splice(0).filter((call) => !call.isOver);
    // Withdrawing one serves those behind it, so all must be over first.
    for (const call of waiting) call.isOver = true;
    for (const { withdraw, resolve } of waiting) {
      withdraw?.();
      resolve(end());
    }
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
      const call: Next<T> = { isOver: false, resolve, withdraw: undefined };
      this.#waiting.push(call);
      call.withdraw = this.#receiving.watch(
        call,
        (value) => {
          this.#forget(call);
          resolve({ value: value as T, done: false });
        },
        (error) => {
          this.#forget(call);
          resolve(toEnd(error));
        },
      );
      // A codec has called `return` from inside `watch`.
      if (this.#hasReturned) call.withdraw();
    });
  }

  #forget(call: Next<T>): void {
    const waiting = this.#waiting;
    if (waiting[waiting.length - 1] === call) waiting.pop();
    else if (waiting.includes(call)) waiting.splice(waiting.indexOf(call), 1);
  }
}
