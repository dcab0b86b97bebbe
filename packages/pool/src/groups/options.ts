import type { WaitOptions } from '@syncraft/core';
import type { ErrorHandler } from '../hooks.js';

/** What a task receives beside its argument. */
export interface TaskContext {
  /** From 0 to the group's size less one. No two running tasks have the same. */
  readonly workerId: number;
  /** Aborts when the task is cancelled. */
  readonly signal: AbortSignal;
}

/** `signal` and `timeout` cover a task's whole life: waiting for room, queued and running. */
export interface RunOptions extends WaitOptions {
  /** Higher goes first, and equals go in arrival order; 0 by default. */
  priority?: number | undefined;
}

/** The options that `WorkerGroup` and `ThreadGroup` share. */
export interface TaskGroupOptions {
  /** The most accepted tasks that may wait for a worker; `Infinity` by default. */
  capacity?: number | undefined;
  /**
   * How many tasks are taken from the queue in one round; 1 by default. Nothing overtakes a task
   * once it is in a round, so a larger round lets low priorities through a stream of high ones.
   */
  fetchSize?: number | undefined;
  /** The most idle workers to keep; all of them by default. */
  maxIdle?: number | undefined;
  /** Milliseconds after which an idle worker stops; `Infinity` by default. */
  idleTimeout?: number | undefined;
  /**
   * Runs, and is awaited, before a worker takes its first task. If it fails and the group has no
   * other worker, the waiting tasks reject with its error.
   */
  onStart?: ((workerId: number) => unknown) | undefined;
  /** Runs after a started worker has stopped or died. Its id is not reused until this has finished. */
  onStop?: ((workerId: number) => unknown) | undefined;
  /** Receives the failures that no caller is waiting for; `console.error` by default. */
  onError?: ErrorHandler | undefined;
}
