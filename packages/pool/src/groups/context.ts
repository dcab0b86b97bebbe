import type { TaskContext } from './options.js';

/** Not a private field, whose initializer V8 would call for every task. */
const controllers = new WeakMap<Context, AbortController>();

/** A task's context. Its signal is made on first use, as one costs more than a small task. */
export class Context implements TaskContext {
  declare readonly workerId: number;

  constructor(workerId: number) {
    this.workerId = workerId;
  }

  get signal(): AbortSignal {
    return controllerOf(this).signal;
  }
}

/** A function, so that it is not on the object that a task sees. */
export function controllerOf(context: Context): AbortController {
  let controller = controllers.get(context);
  if (controller === undefined) {
    controller = new AbortController();
    controllers.set(context, controller);
  }
  return controller;
}
