import type { Recoverable, WaitOptions } from '@syncraft/core';
import { checkFunction, refuseWait } from '@syncraft/core/internal';
import { TaskGroup } from '../task-group.js';
import type {
  ThreadGroupOptions,
  ThreadGroupWorkerOptions,
  ThreadRunOptions,
  ThreadTasks,
} from './options.js';
import { checkSettings } from './settings.js';
import { ThreadScheduler } from './thread-scheduler.js';

/*
 * The path of a call:
 *
 * 1. `Scheduler` queues a job, and `ThreadScheduler` sends it on while few enough are out.
 * 2. `SentJobs` encodes its argument into the job table, offers it to all threads, and one is woken.
 *    An argument that only `postMessage` carries goes to one free thread, which `Assigner` chooses.
 * 3. A thread's `TaskRunner` claims the job, calls the task, and writes the answer to its own ring.
 * 4. `ReplyListener` reads the rings, and the scheduler settles the call.
 *
 * A job that no thread has claimed can always be taken back: for a cancel, a pause, a higher priority
 * or a thread's death. transport/job-table.ts has the memory layout, and the invariant by which each
 * job runs at most once and none is lost.
 */

/**
 * Runs a module's functions on worker threads. An idle group uses no CPU and does not hold the
 * process open.
 *
 * Arguments and results are copied as by `structuredClone`, so they may hold handles. An argument is
 * copied at some point before its task starts: leave it unchanged until then.
 *
 * If a thread dies, its running task rejects with `OwnerDiedError`, and no other task is affected.
 * A new thread starts as soon as a task needs one. An uncaught error ends its thread, but the running
 * task first gets two seconds to finish, since the error may be one that an earlier task left behind.
 */
export class ThreadGroup<A = unknown, R = unknown> extends TaskGroup<A, R, ThreadRunOptions> {
  readonly #scheduler: ThreadScheduler<A, R>;

  constructor(options: ThreadGroupOptions | ThreadGroupWorkerOptions) {
    const scheduler = new ThreadScheduler<A, R>(checkSettings(options), options);
    super(scheduler);
    this.#scheduler = scheduler;
  }

  /**
   * Gives a function for each of the module's tasks, which is `run` with that name. Pass the module's
   * type, as in `group.tasks<typeof import('./tasks.js')>()`, to have arguments and results checked.
   */
  tasks<Module = Record<string, (argument: A) => R>>(): ThreadTasks<Module> {
    const made = new Map<string, unknown>();
    const get = (_: object, name: string | symbol): unknown => {
      // `await` and `JSON.stringify` look for these two on any object.
      if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
      if (!made.has(name)) made.set(name, this.#task(name));
      return made.get(name);
    };
    return new Proxy({}, { get }) as ThreadTasks<Module>;
  }

  /**
   * Resolves once `min` threads have loaded the module, and rejects if one of them cannot, or if the
   * group is closed first. Cancelling it stops no thread.
   */
  ready(options?: WaitOptions): Promise<void> {
    return this.#scheduler.ready(options);
  }

  /**
   * Calls `recover` on each primitive whenever one of the group's threads exits, before that
   * thread's task rejects. An object that was declared with `shared` needs no such call.
   *
   * @returns A function that stops doing so.
   */
  recoverOnExit(...primitives: Recoverable[]): () => void {
    primitives.forEach((primitive, i) => {
      checkFunction(`primitives[${i}].recover`, primitive?.recover);
    });
    const { registered } = this.#scheduler;
    registered.add(primitives);
    return () => void registered.delete(primitives);
  }

  #task(name: string): (argument: A, options?: ThreadRunOptions) => Promise<R> {
    const named = { name };
    return (argument, options) =>
      options === undefined
        ? this.run(argument, named)
        : (refuseWait(options) ?? this.run(argument, withName(options, name)));
  }
}

/** A spread would drop what the options inherit, as a task's context does its `signal`. */
function withName(options: ThreadRunOptions, name: string): ThreadRunOptions {
  const { signal, timeout, priority, transfer, onProgress } = options;
  return { signal, timeout, priority, transfer, onProgress, name } as ThreadRunOptions;
}
