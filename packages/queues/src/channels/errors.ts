import { CapacityError, ClosedError, type WaitOptions } from '@syncraft/core';

/** What a sender gets from a channel that was closed with `reason`. */
export function refusedError(reason: unknown): ClosedError {
  return new ClosedError('The channel is closed', reason === undefined ? {} : { cause: reason });
}

/** What a receiver gets from a drained channel that was closed with `reason`. */
export function drainedError(reason: unknown): unknown {
  return reason === undefined ? new ClosedError('The channel is closed and empty') : reason;
}

export function tooLargeError(bytes: number, maxBytes: number): CapacityError {
  return new CapacityError(
    `value must encode to at most maxBytes (${maxBytes}), got ${bytes} bytes`,
  );
}

/** The result of a `sendMany` that `error` stopped after `sent` items: a short count, or a throw. */
export function endBatch(error: unknown, sent: number, options?: WaitOptions): number {
  const isAbort = options?.signal?.aborted === true && error === options.signal.reason;
  if (error instanceof ClosedError && !isAbort) {
    throw Object.assign(refusedError(error.cause), { sent });
  }
  if (error instanceof CapacityError && !isAbort) throw Object.assign(error, { sent });
  if (sent === 0) throw error;
  return sent;
}
