import { checkFunction } from '@syncraft/core/internal';

/** Receives a failure of background work, which has no caller to reject. */
export type ErrorHandler = (error: unknown) => void;

export function checkHook<F>(name: string, hook: F | undefined): F | undefined {
  return hook === undefined ? undefined : checkFunction(name, hook);
}

/** Calls `onError` in a microtask of its own, so that a handler that throws breaks no bookkeeping. */
export function errorReporter(onError: ErrorHandler | undefined): ErrorHandler {
  checkHook('onError', onError);
  return (error) => queueMicrotask(() => (onError ?? console.error)(error));
}
