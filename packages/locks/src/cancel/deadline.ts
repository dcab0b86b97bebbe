import { type SyncWaitOptions, TimeoutError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkWait,
  type LabelledWait,
  labelWait,
  now,
  timedOut,
} from '@syncraft/core/internal';

/**
 * Runs a call that waits several times under one timeout. `run` gives the `deadline` to each wait
 * as its options. `call` and `holder` are for the `TimeoutError`, as in `labelWait`.
 */
export async function withDeadline<R>(
  options: WaitOptions | undefined,
  call: string,
  run: (deadline: WaitOptions) => Promise<R>,
  holder?: () => number,
): Promise<R> {
  checkWait(options);
  if (options?.timeout === undefined) return await run({ signal: options?.signal });
  const controller = new AbortController();
  const cancellation = new Cancellation(labelWait(options, call, holder), (reason) =>
    controller.abort(reason),
  );
  try {
    return await run({ signal: controller.signal });
  } finally {
    cancellation.stop();
  }
}

/** The timeout of a blocking call that waits several times. */
export class Deadline {
  readonly #options: LabelledWait;
  readonly #end: number;

  constructor(options: SyncWaitOptions | undefined, call: string, holder?: () => number) {
    this.#options = labelWait(options ?? {}, call, holder);
    const { timeout = Infinity } = this.#options;
    this.#end = timeout === Infinity ? Infinity : now() + timeout;
  }

  /** Runs one wait with the time that is left. */
  run<R>(wait: (options: SyncWaitOptions | undefined) => R): R {
    if (this.#end === Infinity) return wait(undefined);
    try {
      return wait({ timeout: Math.max(this.#end - now(), 0) });
    } catch (error) {
      throw error instanceof TimeoutError ? timedOut(this.#options) : error;
    }
  }

  /** For a loop whose waits may all end at once, and so never time out by themselves. */
  check(): void {
    if (this.#end !== Infinity && now() >= this.#end) throw timedOut(this.#options);
  }
}
