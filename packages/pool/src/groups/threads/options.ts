import type { RunOptions, TaskContext, TaskGroupOptions } from '../options.js';

/** The options of Node's `Worker` that a group passes on. */
export interface ThreadWorkerOptions {
  workerData?: unknown;
  argv?: unknown[];
  env?: Record<string, string | undefined>;
  execArgv?: string[];
  name?: string;
  resourceLimits?: {
    maxOldGenerationSizeMb?: number;
    maxYoungGenerationSizeMb?: number;
    codeRangeSizeMb?: number;
    stackSizeMb?: number;
  };
}

export interface ThreadGroupOptions extends TaskGroupOptions {
  /** A URL, or a path from the working directory. Its default export is `(argument, context) => result`. */
  module: string | URL;
  /** The most threads, up to 1024; by default one for each core. */
  size?: number | undefined;
  /**
   * Milliseconds that a cancelled task may go on running before its thread is terminated and
   * replaced; `Infinity` by default, and always on Deno.
   */
  terminateAfter?: number | undefined;
  /** For each `Worker`, such as `workerData` or `resourceLimits`. */
  workerOptions?: ThreadWorkerOptions | undefined;
}

export interface ThreadRunOptions extends RunOptions {
  /** Buffers and ports in the argument to move, not copy. They leave this thread when the task starts. */
  transfer?: readonly object[] | undefined;
}

/**
 * What a task on a thread receives. A task that never awaits can poll `signal.aborted` or call
 * `signal.throwIfAborted()`: both see a cancel at once.
 */
export interface ThreadContext extends TaskContext {
  /** Moves these buffers and ports with the result, in place of copying them. */
  transfer(...items: object[]): void;
}
