import type { RunOptions, TaskContext, TaskGroupOptions } from '../options.js';

/** The options of Node's `Worker` that a group passes on. */
export interface ThreadWorkerOptions {
  workerData?: unknown;
  argv?: unknown[];
  env?: Record<string, string | undefined>;
  execArgv?: string[];
  name?: string;
  /**
   * On Node, a task that exceeds these rejects with `OwnerDiedError`. Bun ignores them, and the group
   * warns. On Deno a thread that runs out of memory gives no sign, so give such calls a `timeout`.
   */
  resourceLimits?: {
    maxOldGenerationSizeMb?: number;
    maxYoungGenerationSizeMb?: number;
    codeRangeSizeMb?: number;
    stackSizeMb?: number;
  };
}

/** The options of a `ThreadGroup` that say neither what its threads run nor how they start. */
export interface ThreadGroupSettings extends TaskGroupOptions {
  /** The most threads, up to 1024. By default one for each core, within a container's CPU quota. */
  size?: number | undefined;
  /** How many threads start at once and stay, even with no task; 0 by default. See `ready`. */
  min?: number | undefined;
  /**
   * How many tasks a thread runs at once; 1 by default. Raise it for tasks that await I/O. They share
   * their thread's fate: if it dies or is terminated, all of them reject. A group runs at most 65,536.
   */
  tasksPerThread?: number | undefined;
  /** How many tasks a thread runs before a new one replaces it; `Infinity` by default. */
  recycleAfter?: number | undefined;
  /**
   * The name of an export that each thread calls, and awaits, before it stops. Its failure goes to
   * `onError`. A thread that dies or is terminated, as by `destroy`, does not call it.
   */
  teardown?: string | undefined;
  /**
   * Milliseconds that a cancelled task may go on running before its thread is terminated and
   * replaced; `Infinity` by default, and always on Deno.
   */
  terminateAfter?: number | undefined;
  /**
   * Milliseconds that a thread may take to start and load the module; `Infinity` by default. After
   * that it is terminated, and the start has failed with a `TimeoutError`.
   */
  loadTimeout?: number | undefined;
}

/** For a group that starts its own threads, in Node, Bun or Deno. */
export interface ThreadGroupOptions extends ThreadGroupSettings {
  /**
   * A URL, or a path from the working directory. Each function that it exports is a task,
   * `(argument, context) => result`. The default export may also be a promise of one.
   */
  module: string | URL;
  /** For each `Worker`, such as `workerData` or `resourceLimits`. */
  workerOptions?: ThreadWorkerOptions | undefined;
  worker?: undefined;
}

/** For a group in a browser, or one whose worker a bundler has to see. */
export interface ThreadGroupWorkerOptions extends ThreadGroupSettings {
  /**
   * Starts a new worker whose file calls `serve`: a Web Worker in a browser, and elsewhere one of
   * `node:worker_threads`.
   */
  worker: () => { terminate(): unknown };
  module?: undefined;
  workerOptions?: undefined;
}

export interface ThreadRunOptions extends RunOptions {
  /** Which of the module's exports to call; its default export by default. */
  name?: string | undefined;
  /**
   * Buffers and ports in the argument to move, not copy. They leave this thread as soon as another
   * has room for the task, which may be within the call.
   */
  transfer?: readonly object[] | undefined;
  /**
   * Receives each value that the task passes to `context.progress`, in order and before the call
   * settles. What it throws goes to `onError`.
   */
  onProgress?(value: unknown): void;
}

/**
 * What a task on a thread receives. A task that never awaits can poll `signal.aborted` or call
 * `signal.throwIfAborted()`: both see a cancel at once.
 */
export interface ThreadContext extends TaskContext {
  /** Moves these buffers and ports with the result, in place of copying them. */
  transfer(...items: object[]): void;
  /** Sends a copy of `value` to the call's `onProgress`, if it has one. It never waits. */
  progress(value: unknown): void;
}

/** What `tasks` gives: for each function of a module, one that runs it on a thread. */
export type ThreadTasks<Module> = {
  readonly [Name in keyof Module as Awaited<Module[Name]> extends (
    argument: never,
    context: never,
  ) => unknown
    ? Name
    : never]: Awaited<Module[Name]> extends (...parameters: infer P) => infer R
    ? undefined extends P[0]
      ? (argument?: P[0], options?: Omit<ThreadRunOptions, 'name'>) => Promise<Awaited<R>>
      : (argument: P[0], options?: Omit<ThreadRunOptions, 'name'>) => Promise<Awaited<R>>
    : never;
};
