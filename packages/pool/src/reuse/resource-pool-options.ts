import type { WaitOptions } from '@syncraft/core';

/** What each hook of a `ResourcePool` receives. */
export interface HookContext {
  /**
   * Aborts when the hook's time limit is reached, or when the pool closes and no longer needs a
   * `create` or `validate`. It never aborts once the hook has finished, so a socket may keep it.
   */
  readonly signal: AbortSignal;
}

/** The hooks and `onError` run in the async context that made the pool, and not in a caller's. */
export interface ResourcePoolOptions<T> {
  /**
   * Opens a resource. After a failure the pool does not try again by itself: the next caller does,
   * and its success brings the pool back to `min`.
   */
  create: (context: HookContext) => T | PromiseLike<T>;
  /**
   * Checks a used resource before it is lent again. On a falsy answer or an error it is destroyed.
   * A check that takes over 200 ms goes on, but its caller is offered another resource meanwhile.
   */
  validate?: ((resource: T, context: HookContext) => boolean | PromiseLike<boolean>) | undefined;
  /** Closes a resource, which counts toward `max` until this has finished. */
  destroy?: ((resource: T, context: HookContext) => unknown) | undefined;
  /** The most resources that may exist at once. */
  max: number;
  /** Resources to open at once and keep open; 0 by default. */
  min?: number | undefined;
  /**
   * The most calls that may wait for a resource to come back; `Infinity` by default. One more rejects
   * with `CapacityError`. A call for which a resource is being created or validated does not count.
   */
  maxWaiting?: number | undefined;
  /**
   * Milliseconds after which an unused resource above `min` is destroyed, up to a quarter late;
   * `Infinity` by default.
   */
  idleTimeout?: number | undefined;
  /**
   * Milliseconds after which a `create` fails with `TimeoutError` and stops counting toward `max`;
   * `Infinity` by default. A resource that it gives later is destroyed.
   */
  createTimeout?: number | undefined;
  /** Milliseconds after which a `validate` fails, and its resource is destroyed; `Infinity` by default. */
  validateTimeout?: number | undefined;
  /** Milliseconds after which a `destroy` stops counting toward `max`; `Infinity` by default. */
  destroyTimeout?: number | undefined;
  /** Receives the failures that no caller is waiting for; `console.error` by default. */
  onError?: ((error: unknown) => void) | undefined;
}

export const RESOURCE_POOL_OPTIONS: readonly (keyof ResourcePoolOptions<unknown>)[] = [
  'create',
  'validate',
  'destroy',
  'max',
  'min',
  'maxWaiting',
  'idleTimeout',
  'createTimeout',
  'validateTimeout',
  'destroyTimeout',
  'onError',
];

/** `signal` and `timeout` cover the wait for a resource, and not the function. */
export interface UseOptions extends WaitOptions {
  /**
   * Destroys the resource if the function fails; off by default. Pass a function to decide by the
   * error, such as to keep a connection after a failed query and drop it after a reset.
   */
  discardOnError?: boolean | ((error: unknown) => boolean) | undefined;
}
