import { ClosedError, type WaitOptions } from '@syncraft/core';
import { Cancellation, checkWait, mismatch, PENDING } from '@syncraft/core/internal';
import type { Operation } from './port.js';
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
): Promise<number> {
  checkSource(source);
  checkWait(options);
  const copy = async (sendOptions?: WaitOptions): Promise<number> => {
    let count = 0;
    for await (const item of source) {
      await sender.send(item, sendOptions);
      count++;
    }
    return count;
  };
  if (options === undefined) return copy();
  // A silent source cannot be interrupted, so the call rejects without it, and its next item ends it.
  const controller = new AbortController();
  return new Promise((resolve, reject) => {
    const cancellation = new Cancellation(options, (reason) => {
      controller.abort(reason);
      reject(reason);
    });
    copy({ signal: controller.signal })
      .finally(() => cancellation.stop())
      .then(resolve, reject);
  });
}

export function toReadableStream<T>(receiving: Operation): ReadableStream<T> {
  let withdraw: (() => void) | undefined;
  // The step that takes an item also hands it to the stream, so that a cancel loses none.
  const pull = (controller: ReadableStreamDefaultController<T>): Promise<void> =>
    new Promise<void>((resolve, reject) => {
      const enqueue = (item: unknown): void => resolve(controller.enqueue(item as T));
      const item = receiving.poll(false);
      if (item === PENDING) withdraw = receiving.watch(enqueue, reject);
      else enqueue(item);
    }).catch((error: unknown) => {
      if (!(error instanceof ClosedError)) throw error;
      controller.close();
    });
  return new ReadableStream<T>({ pull, cancel: () => withdraw?.() }, { highWaterMark: 0 });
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
