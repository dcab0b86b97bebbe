import { type SyncWaitOptions, TimeoutError, type WaitOptions } from '@syncraft/core';
import { Cancellation, checkWait, timedOut } from '@syncraft/core/internal';

/** Runs a call that waits several times. The options it passes to `run` span all those waits. */
export async function withinLimit<R>(
  options: WaitOptions | undefined,
  run: (limit: WaitOptions) => Promise<R>,
): Promise<R> {
  checkWait(options);
  if (options?.timeout === undefined) return await run({ signal: options?.signal });
  const controller = new AbortController();
  const cancellation = new Cancellation(options, (reason) => controller.abort(reason));
  try {
    return await run({ signal: controller.signal });
  } finally {
    cancellation.stop();
  }
}

/** The timeout of a blocking call that waits several times. */
export class Deadline {
  readonly #timeout: number;
  readonly #end: number;

  constructor({ timeout = Infinity }: SyncWaitOptions = {}) {
    this.#timeout = timeout;
    this.#end = timeout === Infinity ? Infinity : performance.now() + timeout;
  }

  /** Runs one wait with the time that is left. */
  run<R>(wait: (options: SyncWaitOptions | undefined) => R): R {
    if (this.#end === Infinity) return wait(undefined);
    try {
      return wait({ timeout: Math.max(this.#end - performance.now(), 0) });
    } catch (error) {
      throw error instanceof TimeoutError ? timedOut({ timeout: this.#timeout }) : error;
    }
  }

  /** For a loop whose waits may all end at once, and so never time out by themselves. */
  check(): void {
    if (this.#end !== Infinity && performance.now() >= this.#end)
      throw timedOut({ timeout: this.#timeout });
  }
}
