import { checkDuration, checkObject, mismatch } from '../errors/arguments.js';
import { TimeoutError } from '../errors/errors.js';
import { warnMisspeltOptions } from '../errors/warnings.js';

/** How a blocking call gives up. It takes no signal, because a blocked thread runs no listener. */
export interface SyncWaitOptions {
  /** Milliseconds to wait before failing with `TimeoutError`, from 0 to `Infinity` (the default). */
  timeout?: number | undefined;
}

/** How an async call gives up. A cancelled call has had no effect. */
export interface WaitOptions extends SyncWaitOptions {
  /** Rejects the call with `signal.reason`, even if it could have gone ahead at once. */
  signal?: AbortSignal | undefined;
}

/** Throws for bad options, or the reason of a signal that is already aborted. */
export function checkWait(options: WaitOptions | undefined): void {
  if (options === undefined) return;
  const { signal, timeout } = checkObject('options', options);
  // A signal passed in place of the options would otherwise be ignored.
  if ('aborted' in options) throw new TypeError(mismatch('options', '{ signal }', options));
  warnMisspeltOptions(options);
  if (timeout !== undefined) checkDuration('timeout', timeout);
  if (signal === undefined) return;
  if (typeof signal?.aborted !== 'boolean' || typeof signal.addEventListener !== 'function') {
    throw new TypeError(mismatch('signal', 'an AbortSignal', signal));
  }
  if (signal.aborted) throw signal.reason;
}

/** `checkWait` for a method that returns a promise and is not `async`: the rejection, if any. */
export function refuseWait(options: WaitOptions | undefined): Promise<never> | undefined {
  try {
    checkWait(options);
    return undefined;
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Wait options, with what a `TimeoutError` says of the call. */
export interface LabelledWait extends WaitOptions {
  /** The type and the method, as in `'Mutex.lock'`. */
  call?: string | undefined;
  /** For a shared lock: the tag of the thread that holds it now, or 0. */
  holder?: (() => number) | undefined;
}

/**
 * Names the call in the `TimeoutError` of checked options. Call it only on the way to a wait, since
 * it copies them. The first label stays, so that the error names the method that the user called.
 */
export function labelWait<O extends LabelledWait | undefined>(
  options: O,
  call: string,
  holder?: () => number,
): O {
  if (options?.timeout === undefined) return options;
  const { signal, timeout } = options;
  return {
    ...options,
    signal,
    timeout,
    call: options.call ?? call,
    holder: options.holder ?? holder,
  };
}

/** `timeout` is for a caller that has waited since it read the options, which may have changed. */
export function timedOut(options: LabelledWait, timeout = options.timeout): TimeoutError {
  const tag = options.holder?.();
  const cause = tag ? `: thread ${tag - 1} holds the lock` : '';
  return new TimeoutError(`${options.call ?? 'The call'} timed out after ${timeout} ms${cause}`);
}
