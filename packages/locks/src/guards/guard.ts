import { LockStateError } from '@syncraft/core';
import { checkFunction, checkSynchronous, isThenable } from '@syncraft/core/internal';

/** Proof that something is held. Release it in a `finally`, or declare it with `using`. */
export interface Guard extends Disposable {
  /** Lets the next caller in. A second call does nothing. */
  release(): void;
}

/*
 * Guards have no common base class, because V8 does not inline a `super()` inside a `try`, and so in
 * no async function.
 */

const quietSignals = new WeakMap<Guard, AbortSignal>();

/** A signal that never aborts. Each guard has its own, so that listeners go when the guard does. */
export function quietSignal(guard: Guard): AbortSignal {
  const signal = quietSignals.get(guard) ?? new AbortController().signal;
  quietSignals.set(guard, signal);
  return signal;
}

export function released(): never {
  throw new LockStateError('This guard no longer holds its lock');
}

/** The body of every `assert…Locked` method. */
export function assertHeld(isHeld: boolean, expected: string): void {
  if (!isHeld) throw new LockStateError(`The lock must be held${expected}`);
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

/** The body of every `withXSync`, which checks `fn` before it acquires. */
export function withGuardSync<G extends Guard, R>(guard: G, fn: (guard: G) => R): R {
  try {
    return checkSynchronous('fn', fn(guard));
  } finally {
    guard.release();
  }
}
