export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/**
 * Passes on the result of the callback called `name`. A promise is refused: its work would outlast
 * the lock, and it would be taken for true, or be stored.
 */
export function checkSynchronous<R>(name: string, result: R): R {
  if (!isThenable(result)) return result;
  throw new TypeError(`${name} must be synchronous, got a function that returned a promise`);
}
