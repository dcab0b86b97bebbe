import type { Cancellation, Waiter } from '@syncraft/core/internal';
import type { Epoch } from './epochs.js';

/**
 * One call of `run`, from the call until its task has ended.
 *
 * It is a class, as V8 allocates an object literal straight in the old generation once a long queue
 * has kept many alive, and there each dead job would pin its promises until a full collection. Its
 * fields are `declare`d, as V8 does not inline field initializers.
 */
export class Job {
  declare readonly argument: unknown;
  declare readonly priority: number;
  /** These two settle the promise that `defer` made. */
  declare resolve: (value: unknown) => void;
  declare reject: (reason: unknown) => void;
  declare cancellation: Cancellation | undefined;
  /** Set once the group has accepted it. */
  declare accepted: Epoch | undefined;
  /** Set once a barrier has found it running. */
  declare running: Epoch | undefined;
  /** Its place while it waits. Only that line writes to these four. */
  declare line: { remove(job: Job): void } | undefined;
  declare previous: this | undefined;
  declare next: this | undefined;
  declare waiter: Waiter<void, Job> | undefined;

  constructor(argument: unknown, priority: number) {
    this.argument = argument;
    this.priority = priority;
    this.resolve = this.reject = ignore;
    this.cancellation = this.accepted = this.running = undefined;
    this.line = this.previous = this.next = this.waiter = undefined;
  }

  defer<T>(): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.resolve = resolve as (value: unknown) => void;
      this.reject = reject;
    });
  }
}

export function ignore(): void {}
