import { checkFunction, mismatch } from '@syncraft/core/internal';
import { fromOtherRelease, type Operation, SELECTABLE } from '../channels/selectable.js';

declare const RESULT: unique symbol;

/** A send or receive for `select`, from `onSend` or `onReceive`. It can be used many times. */
export interface SelectCase<R> {
  /** Carries the handlers' result type for TypeScript. */
  readonly [RESULT]: R;
}

/** An operation and its handlers. It is plain data, so another installed copy's `select` can use it. */
export class Case<R> implements SelectCase<R> {
  declare readonly [RESULT]: R;
  readonly [SELECTABLE]: Operation;
  readonly handler: ((item: never) => R) | undefined;
  readonly onClosed: (() => R) | undefined;

  constructor(operation: Operation, handler?: (item: never) => R, onClosed?: () => R) {
    this[SELECTABLE] = operation;
    this.handler = handler === undefined ? undefined : checkFunction('handler', handler);
    this.onClosed = onClosed === undefined ? undefined : checkFunction('onClosed', onClosed);
  }

  get [Symbol.toStringTag](): string {
    return 'SelectCase';
  }
}

export function checkCase(index: number, value: unknown): Case<unknown> {
  const { [SELECTABLE]: operation, operation: older } = Object(value);
  if (operation?.poll !== undefined) return value as Case<unknown>;
  const name = `cases[${index}]`;
  if (older?.poll !== undefined || Object(value)[Symbol.toStringTag] === 'SelectCase') {
    throw fromOtherRelease(name, value);
  }
  throw new TypeError(mismatch(name, 'the result of onReceive or onSend', value));
}
