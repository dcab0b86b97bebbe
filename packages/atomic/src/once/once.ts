import { LockStateError, type WaitOptions } from '@syncraft/core';
import {
  checkBoolean,
  checkFunction,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  WaitQueue,
  warnUnknownOptions,
} from '@syncraft/core/internal';

export interface OnceOptions {
  /**
   * Whether the next call after a failure runs its function anew. By default the failure is kept, and
   * every later call rejects with it.
   */
  retry?: boolean | undefined;
}

export function selfWait(): LockStateError {
  return new LockStateError('This call would wait for a run that cannot end until the call does');
}

/** Runs one function, however many async tasks in a thread ask, and gives them all its result. */
export class Once<T = unknown> {
  readonly #retry: boolean;
  readonly #waiters = new WaitQueue<T>();
  #status: 'idle' | 'starting' | 'running' | 'fulfilled' | 'rejected' = 'idle';
  #outcome: unknown;

  constructor(options: OnceOptions = {}) {
    warnUnknownOptions('Once', options, ['retry']);
    const { retry = false } = checkObject('options', options);
    this.#retry = checkBoolean('retry', retry);
  }

  /** Whether it has a result or a kept failure, so that no function will run again. */
  get isDone(): boolean {
    return this.#status === 'fulfilled' || this.#status === 'rejected';
  }

  /**
   * Runs `fn` unless a run is done or under way, and settles as that run does. Callers are served in
   * order. `TimeoutError` or an abort ends only this caller's wait: a run that has begun goes on.
   * `fn` must not await this `Once`.
   */
  async run(fn: () => T | PromiseLike<T>, options?: WaitOptions): Promise<T> {
    checkWait(options);
    checkFunction('fn', fn);
    if (this.#status === 'fulfilled') return this.#outcome as T;
    if (this.#status === 'rejected') throw this.#outcome;
    if (this.#status === 'starting') throw selfWait();
    const result = this.#waiters.wait(undefined, labelWait(options, 'Once.run'));
    if (this.#status === 'idle') this.#start(fn);
    return result;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Once';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Once', { isDone: this.isDone }, args);
  }

  #start(fn: () => T | PromiseLike<T>): void {
    this.#status = 'starting';
    new Promise<T>((resolve) => resolve(fn())).then(
      (value) => {
        this.#status = 'fulfilled';
        this.#outcome = value;
        this.#waiters.resolveAll(value);
      },
      (error: unknown) => {
        this.#status = this.#retry ? 'idle' : 'rejected';
        this.#outcome = error;
        this.#waiters.rejectAll(error);
      },
    );
    this.#status = 'running';
  }
}

/** `fn` behind a `Once`. The run gets the `this` and the arguments of the call that starts it. */
export function once<T, A extends unknown[] = [], This = unknown>(
  fn: (this: This, ...args: A) => T | PromiseLike<T>,
  options?: OnceOptions,
): (this: This, ...args: A) => Promise<T> {
  checkFunction('fn', fn);
  const guard = new Once<T>(options);
  return function (...args) {
    return guard.run(() => fn.apply(this, args));
  };
}
