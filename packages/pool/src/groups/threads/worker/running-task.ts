import { Context, controllerOf } from '../../context.js';
import type { ThreadContext } from '../options.js';

/** What a running task's context needs of its thread. */
export interface TaskHost {
  /** Aborts the task's signal if the group has cancelled it. */
  pollCancel(task: RunningTask): void;
  sendProgress(task: RunningTask, value: unknown): void;
}

/** A job in the thread that claimed it, from the claim to the answer. */
export class RunningTask {
  declare readonly host: TaskHost;
  declare readonly slot: number;
  declare readonly ticket: number;
  /** The task word of its slot. */
  declare readonly flags: number;
  declare readonly context: ThreadTaskContext;
  declare startTime: number;
  declare isAborted: boolean;
  /** Once this is set, the slot may be another job's. */
  declare hasEnded: boolean;
  declare transfer: object[] | undefined;

  constructor(host: TaskHost, workerId: number, slot: number, ticket: number, flags: number) {
    this.host = host;
    this.slot = slot;
    this.ticket = ticket;
    this.flags = flags;
    this.context = new ThreadTaskContext(workerId, this);
    this.startTime = 0;
    this.isAborted = this.hasEnded = false;
    this.transfer = undefined;
  }

  abort(reason: unknown): void {
    this.isAborted = true;
    controllerOf(this.context).abort(reason);
  }
}

/** Its members are getters, so that a task may take them apart and pays only for those it uses. */
class ThreadTaskContext extends Context implements ThreadContext {
  readonly #task: RunningTask;

  constructor(workerId: number, task: RunningTask) {
    super(workerId);
    this.#task = task;
  }

  /** Polls on each look, because a task that never awaits lets no message in. */
  override get signal(): AbortSignal {
    const signal = super.signal;
    if (Object.hasOwn(signal, 'aborted')) return signal;
    const task = this.#task;
    const isAborted = (): boolean => {
      task.host.pollCancel(task);
      return Reflect.get(AbortSignal.prototype, 'aborted', signal);
    };
    const throwIfAborted = (): void => {
      if (isAborted()) throw signal.reason;
    };
    return Object.defineProperties(signal, {
      aborted: { get: isAborted },
      throwIfAborted: { value: throwIfAborted },
    });
  }

  get transfer(): (...items: object[]) => void {
    const task = this.#task;
    return (...items) => {
      if (!task.hasEnded) task.transfer = [...(task.transfer ?? []), ...items];
    };
  }

  get progress(): (value: unknown) => void {
    const task = this.#task;
    return (value) => task.host.sendProgress(task, value);
  }
}
