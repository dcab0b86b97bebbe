import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkStack,
  checkWait,
  labelWait,
  mismatch,
  PENDING,
  YieldBudget,
} from '@syncraft/core/internal';
import type { WaitingCall } from '../waiting-call.js';
import type { Operation } from './selectable.js';
import type { Sender } from './sides.js';

export function checkSource<T>(source: AsyncIterable<T> | Iterable<T>): void {
  const { [Symbol.asyncIterator]: walkAsync, [Symbol.iterator]: walk } = Object(source);
  if (typeof (walkAsync ?? walk) === 'function') return;
  throw new TypeError(mismatch('source', 'iterable or async iterable', source));
}

export async function sendAll<T>(
  sender: Sender<T>,
  source: AsyncIterable<T> | Iterable<T>,
  options: WaitOptions | undefined,
  call: string,
): Promise<number> {
  checkSource(source);
  checkWait(options);
  if (options === undefined) return copy(sender, source);
  // A silent source may not heed `return`, so the call rejects without waiting for it.
  const controller = new AbortController();
  const signal = follow(controller.signal, options.signal);
  return new Promise((resolve, reject) => {
    const cancellation = new Cancellation(labelWait(options, call), (reason) => {
      controller.abort(reason);
      reject(reason);
    });
    copy(sender, source, signal)
      .finally(() => cancellation.stop())
      .then(resolve, reject);
  });
}

/**
 * Makes `signal` read as aborted as soon as `source` does. The event comes later, and a listener
 * that runs before it may make room for a waiting send.
 */
function follow(signal: AbortSignal, source: AbortSignal | undefined): AbortSignal {
  if (source === undefined) return signal;
  const read = (key: string): unknown =>
    source.aborted
      ? Reflect.get(source, key)
      : Reflect.get(Object.getPrototypeOf(signal), key, signal);
  return Object.defineProperties(signal, {
    aborted: { get: () => read('aborted') },
    reason: { get: () => read('reason') },
  });
}

async function copy<T>(
  sender: Sender<T>,
  source: AsyncIterable<T> | Iterable<T>,
  signal?: AbortSignal,
): Promise<number> {
  const options = signal && { signal };
  const yieldBudget = new YieldBudget();
  let count = 0;
  for await (const item of signal ? endOnAbort(source, signal) : source) {
    await sender.send(item, options);
    count++;
    if (yieldBudget.isDue()) await yieldBudget.yield();
    // Before the next pull, whose item would be discarded.
    if (signal?.aborted) throw signal.reason;
  }
  return count;
}

/** Ends an async source even while it is being pulled, so that a channel keeps its next item. */
function endOnAbort<T>(
  source: AsyncIterable<T> | Iterable<T>,
  signal: AbortSignal,
): AsyncIterable<T> | Iterable<T> {
  const iterator = (source as Partial<AsyncIterable<T>>)[Symbol.asyncIterator]?.();
  if (iterator === undefined) return source;
  let ending: Promise<IteratorResult<T>> | undefined;
  const callReturn = async (): Promise<IteratorResult<T>> => {
    await iterator.return?.();
    return { value: undefined, done: true };
  };
  const end = () => (ending ??= callReturn());
  // The call rejects with the abort's reason, which a failure to end the source does not replace.
  new Cancellation({ signal }, () => void end().catch(() => {}));
  return { [Symbol.asyncIterator]: () => ({ next: () => iterator.next(), return: end }) };
}

export function toReadableStream<T>(receiving: Operation): ReadableStream<T> {
  let call: WaitingCall = { isOver: true };
  let withdraw: (() => void) | undefined;
  // The step that takes an item also hands it to the stream, so that a cancel loses none.
  const pull = (controller: ReadableStreamDefaultController<T>): Promise<void> =>
    new Promise<void>((resolve, reject) => {
      const enqueue = (item: unknown): void => resolve(controller.enqueue(item as T));
      call = { isOver: false };
      const item = receiving.poll(PENDING, call);
      if (item !== PENDING) return enqueue(item);
      const onItem = (sent: unknown): void => {
        // This runs on the sender's stack, and a stream does not survive an overflow half way.
        checkStack();
        enqueue(sent);
      };
      if (!call.isOver) withdraw = receiving.watch(call, onItem, reject);
    }).then(
      () => receiving.yieldBudget?.dueTurn(),
      (error: unknown) => {
        if (!(error instanceof ClosedError)) throw error;
        controller.close();
      },
    );
  const cancel = (): void => {
    call.isOver = true;
    withdraw?.();
  };
  return new ReadableStream<T>({ pull, cancel }, { highWaterMark: 0 });
}

export function toWritableStream<T>(sender: Sender<T>): WritableStream<T> {
  return new WritableStream<T>({
    write: (item, { signal }) =>
      sender.send(item, { signal }).catch((error: unknown) => {
        // A stream whose write fails is errored, and never calls `abort`.
        if (signal?.aborted) sender.close(signal.reason);
        throw error;
      }),
    close: () => sender.close(),
    abort: (reason) => sender.close(reason),
  });
}
