/** An attempt's result when it cannot go ahead until the futex is woken. */
export const PENDING: unique symbol = Symbol('pending');

/** Like `PENDING`, when time alone may change the answer: the attempt is repeated within `POLL_MS`. */
export const POLL: unique symbol = Symbol('poll');

/** Milliseconds between attempts that answer `POLL`: the finest delay that timers offer. */
export const POLL_MS = 1;

/**
 * One try at an operation: it does all of it and returns the result, or throws, or does nothing.
 *
 * `parking` is true when the caller will sleep if the try fails. A type whose fast path skips
 * `Futex.wake` unless it finds a mark in its own word sets that mark then.
 */
export type Attempt<T> = (parking: boolean) => T | typeof PENDING | typeof POLL;
