import type { WaitOptions } from '@syncraft/core';

/** What a task receives beside its argument. */
export interface TaskContext {
  /** From 0 to the group's size less one. No two workers have the same id at one time. */
  readonly workerId: number;
  /** Aborts when the task is cancelled. */
  readonly signal: AbortSignal;
}

/** `signal` and `timeout` cover a task's whole life: waiting for room, queued and running. */
export interface RunOptions extends WaitOptions {
  /** Higher goes first, and equals go in arrival order; 0 by default. */
  priority?: number | undefined;
}

/** What a group needs of its `rateLimit`. `RateLimiter` and `SharedRateLimiter` both fit. */
export interface RateLimit {
  tryAcquire(): boolean;
  acquire(options: { signal: AbortSignal }): PromiseLike<unknown>;
}

/** The options that `WorkerGroup` and `ThreadGroup` share. */
export interface TaskGroupOptions {
  /** The most accepted tasks that may wait for a worker; `Infinity` by default. */
  capacity?: number | undefined;
  /**
   * How many tasks are taken from the queue together; 1 by default. They start before any task that
   * arrives later, whatever its priority, so a larger number lets some low priorities through a
   * stream of high ones.
   */
  fetchSize?: number | undefined;
  /** The most idle workers to keep; by default all of them, or 1,024 at a size of `Infinity`. */
  maxIdle?: number | undefined;
  /** Milliseconds after which an idle worker stops; `Infinity` by default. */
  idleTimeout?: number | undefined;
  /**
   * A `RateLimiter` or `SharedRateLimiter` from `@syncraft/locks`. Each task takes one token as it
   * starts. Several groups, and other code, may use the same limiter.
   */
  rateLimit?: RateLimit | undefined;
  /**
   * Runs, and is awaited, before a worker takes its first task. If it fails and the group has no
   * other worker, the waiting tasks reject with its error. If it has others, the error goes to
   * `onError`, and the start is tried again each second while a task waits.
   *
   * Like `onStop` and `onError`, it runs in the thread and the async context that made the group.
   */
  onStart?: ((workerId: number) => unknown) | undefined;
  /** Runs after a started worker has stopped or died. Its id is not reused until this has finished. */
  onStop?: ((workerId: number) => unknown) | undefined;
  /** Receives the failures that no caller is waiting for; `console.error` by default. */
  onError?: ((error: unknown) => void) | undefined;
}

/** The keys of `TaskGroupOptions`. */
export const GROUP_OPTIONS: readonly (keyof TaskGroupOptions)[] = [
  'capacity',
  'fetchSize',
  'maxIdle',
  'idleTimeout',
  'rateLimit',
  'onStart',
  'onStop',
  'onError',
];

export interface WorkerGroupOptions<A, R> extends TaskGroupOptions {
  /** What a worker does with each argument. Without it, each argument is a function to call. */
  task?: ((argument: A, context: TaskContext) => R | PromiseLike<R>) | undefined;
  /** The most tasks that run at once. It may be `Infinity`. */
  size: number;
}
