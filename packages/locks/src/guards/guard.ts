import { LockStateError } from '@syncraft/core';
import { checkFunction, checkSynchronous, isThenable } from '@syncraft/core/internal';

/** Proof that something is held. Release it in a `finally`, or declare it with `using`. */
export interface Guard extends Disposable {
  /** Lets the next caller in. A second call does nothing. */
  release(): void;
}

const quietSignals = new WeakMap<object, AbortSignal>();

/** What guards share. It has no fields, so that each kind of guard is built by monomorphic code. */
export abstract class BaseGuard implements Guard {
  abstract release(): void;

  /** Never aborts. Each guard has its own, so that listeners go when the guard does. */
  get signal(): AbortSignal {
    const signal = quietSignals.get(this) ?? new AbortController().signal;
    quietSignals.set(this, signal);
    return signal;
  }

  [Symbol.dispose](): void {
    this.release();
  }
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
