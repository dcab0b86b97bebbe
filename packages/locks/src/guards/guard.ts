import { LockStateError, type SyncWaitOptions } from '@syncraft/core';
import { checkFunction, checkSynchronous, isThenable, labelWait } from '@syncraft/core/internal';

/** Proof that something is held. Release it in a `finally`, or declare it with `using`. */
export interface Guard extends Disposable {
  /** Lets the next caller in. A second call does nothing. */
  release(): void;
}

/*
 * Guards have no common base class, because V8 does not inline a `super()` inside a `try`, and so in
 * no async function.
 *
 * Guards and locks each have a `Symbol.toStringTag`, which keeps Vue from wrapping them in a proxy.
 * A private field cannot be read through one.
 */

const inertSignals = new WeakMap<Guard, AbortSignal>();

/** A signal that never aborts. Each guard has its own, so that listeners go when the guard does. */
export function inertSignal(guard: Guard): AbortSignal {
  const signal = inertSignals.get(guard) ?? new AbortController().signal;
  inertSignals.set(guard, signal);
  return signal;
}

export function released(): never {
  throw new LockStateError('This guard no longer holds its lock');
}

/** The body of every `assert…Locked` method. */
export function assertHeld(isHeld: boolean, expected: string): void {
  if (!isHeld) throw new LockStateError(`The lock must be held${expected}`);
}

/**
 * `labelWait` for options that have yet to be read. Only a plain object is labelled, since the copy
 * would lose an inherited `priority` or `permits`.
 */
export function labelPlain<O extends SyncWaitOptions | undefined>(options: O, call: string): O {
  return options && Object.getPrototypeOf(options) === Object.prototype
    ? labelWait(options, call)
    : options;
}

/** The body of every async `withX`. Awaiting here keeps `fn` in its caller's async context. */
export async function withGuard<G extends Guard, R>(
  acquire: () => Promise<G>,
  fn: (guard: G) => R | PromiseLike<R>,
): Promise<R> {
  checkFunction('fn', fn);
  const guard = await acquire();
  try {
    const result = fn(guard);
    return isThenable(result) ? await result : result;
  } finally {
    guard.release();
  }
}

/** The body of every `withXSync`. No call may come between `acquire` and the `try`. */
export function withGuardSync<G extends Guard, R>(acquire: () => G, fn: (guard: G) => R): R {
  checkFunction('fn', fn);
  const guard = acquire();
  try {
    return checkSynchronous('fn', fn(guard));
  } finally {
    guard.release();
  }
}
