import { Cancellation, isThenable, labelWait } from '@syncraft/core/internal';
import type { AsyncScope } from '../hooks.js';
import { SignalContext } from '../signal-context.js';
import type { HookContext } from './resource-pool-options.js';

/** One call of a `ResourcePool` hook, under a time limit. Its signal never aborts once it has ended. */
export class HookCall {
  /** Whether the pool has said that it no longer needs the result. */
  isCancelled = false;
  readonly #name: string;
  readonly #timeout: number;
  readonly #scope: AsyncScope;
  readonly #context = new SignalContext();
  #timer: Cancellation | undefined;
  /** Set while the hook is under way and is still waited for. */
  #reject: ((reason: unknown) => void) | undefined;

  constructor(name: string, timeout: number, scope: AsyncScope) {
    this.#name = name;
    this.#timeout = timeout;
    this.#scope = scope;
  }

  /** Calls the hook now. If it is abandoned, its result goes to `onLate`, and its error is dropped. */
  run<R>(
    hook: (context: HookContext) => R | PromiseLike<R>,
    onLate?: (result: R) => void,
  ): Promise<R> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      const succeed = (result: R): void => (this.#end() ? resolve(result) : onLate?.(result));
      const fail = (error: unknown): void => void (this.#end() && reject(error));
      try {
        const result = this.#scope.runInAsyncScope(() => hook(this.#context));
        if (!isThenable(result)) return succeed(result);
        Promise.resolve(result).then(succeed, fail);
      } catch (error) {
        return fail(error);
      }
      if (this.#timeout === Infinity) return;
      const options = labelWait({ timeout: this.#timeout }, `ResourcePool.${this.#name}`);
      this.#timer = new Cancellation(options, (reason) => this.abandon(reason));
    });
  }

  /** Aborts the hook's signal, and goes on waiting for it. */
  cancel(reason: unknown): void {
    this.isCancelled = true;
    if (this.#reject !== undefined) SignalContext.controllerOf(this.#context).abort(reason);
  }

  /** Aborts the hook's signal, and makes `run` reject now. */
  abandon(reason: unknown): void {
    this.#reject?.(reason);
    if (this.#end()) SignalContext.controllerOf(this.#context).abort(reason);
  }

  /** False if the call had already ended. */
  #end(): boolean {
    const wasPending = this.#reject !== undefined;
    this.#reject = undefined;
    this.#timer?.stop();
    return wasPending;
  }
}
