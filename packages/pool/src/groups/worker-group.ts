import { checkObject } from '@syncraft/core/internal';
import { LocalScheduler } from './local-scheduler.js';
import type { RunOptions, TaskContext, WorkerGroupOptions } from './options.js';
import { TaskGroup } from './task-group.js';

/**
 * Runs async tasks in this thread, on a limited set of workers. Each task runs in the async context
 * of the call that asked for it, and never starts before that call has returned. Tasks that never
 * wait for I/O do not starve the event loop: it gets a turn between them every few milliseconds.
 */
export class WorkerGroup<A = (context: TaskContext) => unknown, R = unknown> extends TaskGroup<
  A,
  R
> {
  constructor(options: WorkerGroupOptions<A, R>) {
    super(new LocalScheduler(checkObject('options', options)));
  }

  /** As `TaskGroup.run`. In a group with no `task`, the result has the type that `fn` returns. */
  override run<T>(
    this: WorkerGroup,
    fn: (context: TaskContext) => T | PromiseLike<T>,
    options?: RunOptions,
  ): Promise<T>;
  override run(argument: A, options?: RunOptions): Promise<R>;
  override run(argument: unknown, options?: RunOptions): Promise<unknown> {
    return super.run(argument as A, options);
  }

  /** As `TaskGroup.tryRun`, and typed like `run`. */
  override tryRun<T>(
    this: WorkerGroup,
    fn: (context: TaskContext) => T | PromiseLike<T>,
    options?: RunOptions,
  ): Promise<T> | undefined;
  override tryRun(argument: A, options?: RunOptions): Promise<R> | undefined;
  override tryRun(argument: unknown, options?: RunOptions): Promise<unknown> | undefined {
    return super.tryRun(argument as A, options);
  }

  /** As `TaskGroup.submit`, and typed like `run`. */
  override submit<T>(
    this: WorkerGroup,
    fn: (context: TaskContext) => T | PromiseLike<T>,
    options?: RunOptions,
  ): Promise<{ result: Promise<T> }>;
  override submit(argument: A, options?: RunOptions): Promise<{ result: Promise<R> }>;
  override submit(argument: unknown, options?: RunOptions): Promise<{ result: Promise<unknown> }> {
    return super.submit(argument as A, options);
  }
}
