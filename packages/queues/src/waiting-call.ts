import type { Waiter, WaitQueue } from '@syncraft/core/internal';
import { RESOLVED } from './stack-overflow.js';

/** What a waiting call keeps in a queue that is served by `grant`. */
export interface Request {
  /** Set once the call has its result. It may still be in the queue, and is then passed over. */
  isGranted: boolean;
  /** For a call that waits in several places, as `select` does. */
  readonly call?: WaitingCall | undefined;
}

/** A call that can end while one of its operations is still queued. */
export interface WaitingCall {
  /** Set by the caller when it gives up, or by a channel in the step that does the operation. */
  isOver: boolean;
  readonly signal?: AbortSignal | undefined;
}

/** A signal is aborted before its listeners run, and an earlier listener may make way for the call. */
export function mayGoAhead(call: WaitingCall | undefined): boolean {
  return call === undefined || (!call.isOver && call.signal?.aborted !== true);
}

/** The first waiter that can be granted. It unlinks those before it. */
export function firstToGrant<T, R extends Request>(
  queue: WaitQueue<T, R>,
): Waiter<T, R> | undefined {
  for (let waiter = queue.first; waiter !== undefined; waiter = queue.first) {
    if (!waiter.data.isGranted && mayGoAhead(waiter.data.call)) return waiter;
    queue.remove(waiter);
  }
  return undefined;
}

/** Resolves a waiter with what `operate` returns. If this throws, the waiter has got nothing. */
export function grant<T, R extends Request>(
  queue: WaitQueue<T, R>,
  waiter: Waiter<T, R>,
  operate: (request: R) => T,
): void {
  const request = waiter.data;
  const value = operate(request);
  request.isGranted = true;
  if (request.call !== undefined) request.call.isOver = true;
  try {
    queue.resolve(waiter, value);
  } catch {
    const { cancellation } = waiter;
    if (cancellation !== undefined) cancellation.isSuspended = true;
    RESOLVED.then(() => {
      queue.remove(waiter);
      cancellation?.stop();
      waiter.resolve(value);
    });
  }
}

/** Rejects the waiters that have no result yet, with one error. */
export function rejectAll<T, R extends Request>(
  queue: WaitQueue<T, R>,
  makeError: () => unknown,
): void {
  let waiter = firstToGrant(queue);
  const error = waiter && makeError();
  for (; waiter; waiter = firstToGrant(queue)) queue.reject(waiter, error);
}
