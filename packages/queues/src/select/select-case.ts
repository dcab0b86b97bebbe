import { ClosedError } from '@syncraft/core';
import { checkFunction } from '@syncraft/core/internal';
import type { Operation } from '../channels/port.js';

declare const RESULT: unique symbol;

/** A send or receive for `select`, from `onSend` or `onReceive`. It can be used many times. */
export interface SelectCase<R> {
  /** Carries the handlers' result type for TypeScript. */
  readonly [RESULT]: R;
}

/** An operation and its handlers. */
export class Case<R> implements SelectCase<R> {
  declare readonly [RESULT]: R;
  readonly operation: Operation;
  readonly #handler: ((item: never) => R) | undefined;
  readonly #onClosed: (() => R) | undefined;

  constructor(operation: Operation, handler?: (item: never) => R, onClosed?: () => R) {
    this.operation = operation;
    this.#handler = handler === undefined ? undefined : checkFunction('handler', handler);
    this.#onClosed = onClosed === undefined ? undefined : checkFunction('onClosed', onClosed);
  }

  /** The result, once the operation has given `value`. */
  succeed(value: unknown): R {
    const handler = this.#handler;
    return handler === undefined ? (value as R) : handler(value as never);
  }

  /** The result, once the operation has thrown `error`. */
  fail(error: unknown): R {
    const onClosed = this.#onClosed;
    if (onClosed !== undefined && error instanceof ClosedError) return onClosed();
    throw error;
  }
}
