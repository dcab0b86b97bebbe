import { builtinModule, checkFunction, defer } from '@syncraft/core/internal';

/** Receives a failure of background work, which has no caller to reject. */
export type ErrorHandler = (error: unknown) => void;

/** The part of Node's `AsyncResource` that runs a function in the async context of its creation. */
export interface AsyncScope {
  runInAsyncScope<R>(fn: () => R): R;
}

/** Milliseconds that a closing pool or group waits for a hook whose result it no longer needs. */
export const CLOSE_GRACE_MS = 2000;

/** The defaults. Node's own stand-in for them is a dictionary, which is slower to read. */
const SCOPE_OPTIONS = { triggerAsyncId: undefined, requireManualDestroy: false };

/** For a runtime with no async context, such as a browser. */
const NO_SCOPE: AsyncScope = { runInAsyncScope: (fn) => fn() };

/** Gives a function that captures the async context of its caller. */
export function scopeFactory(type: string): () => AsyncScope {
  const AsyncResource = builtinModule('node:async_hooks')?.AsyncResource;
  return AsyncResource ? () => new AsyncResource(type, SCOPE_OPTIONS) : () => NO_SCOPE;
}

export function checkHook<F>(name: string, hook: F | undefined): F | undefined {
  return hook === undefined ? undefined : checkFunction(name, hook);
}

/**
 * Calls `onError` in `scope`, and in a microtask of its own, so that a handler that throws breaks
 * no bookkeeping.
 */
export function errorReporter(onError: ErrorHandler | undefined, scope = NO_SCOPE): ErrorHandler {
  checkHook('onError', onError);
  return (error) => scope.runInAsyncScope(() => defer(() => (onError ?? console.error)(error)));
}
