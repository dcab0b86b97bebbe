import type { Recoverable } from '@syncraft/core';
import { checkFunction, checkObject } from '@syncraft/core/internal';
import { TaskGroup } from '../task-group.js';
import type { ThreadGroupOptions, ThreadRunOptions } from './options.js';
import { ThreadScheduler } from './thread-scheduler.js';

/**
 * Runs a module's default export on worker threads, one task at a time on each. It needs Node, Bun
 * or Deno. An idle group uses no CPU and does not hold the process open.
 *
 * Arguments and results are copied as by `structuredClone`, so they may hold handles. An argument is
 * copied at some point before its task starts: leave it unchanged until then.
 *
 * If a thread dies, its running task rejects with `OwnerDiedError`, and no other task is affected.
 * A new thread starts as soon as a task needs one.
 */
export class ThreadGroup<A = unknown, R = unknown> extends TaskGroup<A, R, ThreadRunOptions> {
  readonly #registered: Set<Recoverable[]>;

  constructor(options: ThreadGroupOptions) {
    const scheduler = new ThreadScheduler<A, R>(checkObject('options', options));
    super(scheduler);
    this.#registered = scheduler.registered;
  }

  /**
   * Calls `recover` on each primitive whenever one of the group's threads exits, before that
   * thread's task rejects.
   *
   * @returns A function that stops doing so.
   */
  recoverOnExit(...primitives: Recoverable[]): () => void {
    primitives.forEach((primitive, i) => {
      checkFunction(`primitives[${i}].recover`, primitive?.recover);
    });
    this.#registered.add(primitives);
    return () => void this.#registered.delete(primitives);
  }
}
