/** Passes on what `fn` returned under a lock. A promise is refused: its work would outlast the lock. */
export function checkSynchronous<R>(result: R): R {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
  throw new TypeError('fn must be synchronous, got a function that returned a promise');
}
