import { mismatch } from '@syncraft/core/internal';

/** Wraps `fn` to run in the present async context, whoever calls it later. */
export function bindContext<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  if (hooks === undefined) return fn;
  const resource = new hooks.AsyncResource('Syncraft');
  return (...args) => resource.runInAsyncScope(fn, undefined, ...args);
}

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/** Passes on a callback's result. A promise is refused: it would be taken for true, or be stored. */
export function checkSettled<T>(name: string, result: T): T {
  if (!isThenable(result)) return result;
  throw new TypeError(mismatch(`the result of ${name}`, 'a value, not a promise', result));
}

export function holds<T>(predicate: (value: T) => unknown, value: T): boolean {
  return Boolean(checkSettled('predicate', predicate(value)));
}
