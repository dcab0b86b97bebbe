import type { TaskContext } from './options.js';

/** A task's context. Its signal is made on first use, as one costs more than a small task. */
export class Context implements TaskContext {
  readonly workerId: number;
  #controller: AbortController | undefined;

  constructor(workerId: number) {
    this.workerId = workerId;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /** Static, so that it is not on the object that a task sees. */
  static abort(context: Context, reason: unknown): void {
    context.#controller ??= new AbortController();
    context.#controller.abort(reason);
  }
}
