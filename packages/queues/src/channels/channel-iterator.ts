import { ClosedError } from '@syncraft/core';
import { PENDING, type YieldBudget } from '@syncraft/core/internal';
import type { WaitingCall } from '../waiting-call.js';
import type { Operation } from './selectable.js';

type Result<T> = IteratorResult<T, undefined>;

/** A `next` that waits. */
interface Next<T> extends WaitingCall {
  readonly resolve: (result: Result<T>) => void;
  withdraw: (() => void) | undefined;
  /** Its neighbours among the iterator's waiting calls. */
  earlier: Next<T> | undefined;
  later: Next<T> | undefined;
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
  /** The latest `next` that waits. They form a list, which costs a loop less than a `Set`. */
  #latest: Next<T> | undefined;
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
    const waiting: Next<T>[] = [];
    for (let call = this.#latest; call; call = call.earlier) if (!call.isOver) waiting.push(call);
    this.#latest = undefined;
    // Withdrawing one serves those behind it, so all must be over first.
    for (const call of waiting) call.isOver = true;
    for (const { withdraw, resolve } of waiting.reverse()) {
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
      const earlier = this.#latest;
      const call: Next<T> = {
        isOver: false,
        resolve,
        withdraw: undefined,
        earlier,
        later: undefined,
      };
      if (earlier !== undefined) earlier.later = call;
      this.#latest = call;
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
    const { earlier, later } = call;
    if (earlier !== undefined) earlier.later = later;
    if (later !== undefined) later.earlier = earlier;
    if (this.#latest === call) this.#latest = earlier;
    call.earlier = call.later = undefined;
  }
}
