import { builtinModule, checkSynchronous } from '@syncraft/core/internal';

/** Wraps `fn` to run in the present async context, whoever calls it later. */
export function bindContext<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R {
  const hooks = builtinModule('node:async_hooks');
  if (hooks === undefined) return fn;
  const resource = new hooks.AsyncResource('Syncraft');
  return (...args) => resource.runInAsyncScope(fn, undefined, ...args);
}

export function holds<T>(predicate: (value: T) => unknown, value: T): boolean {
  return Boolean(checkSynchronous('predicate', predicate(value)));
}
