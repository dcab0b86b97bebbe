import { mismatch } from '@syncraft/core/internal';
import { Delay } from '../delay.js';

/** Milliseconds to wait for a source to close while a read of it is pending, which may never end. */
const PENDING_READ_MS = 100;

/** A web `ReadableStream`, which not every browser can iterate. */
interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** What `mapConcurrent` reads: an array or other iterable, an async iterable, or a Node or web stream. */
export type MapSource<T> = AsyncIterable<T> | Iterable<T> | WebStream<T>;

export type Step<T> = { done?: false; value: T } | { done: true; value?: unknown };

/** One way to read and close every kind of source. */
export interface SourceReader<T> {
  /** Whether `read` gives promises. */
  readonly isAsync: boolean;
  read(): Step<T> | PromiseLike<Step<T>>;
  /**
   * Ends the source early. `isBetweenReads` if it has given an item and no read is pending, which is
   * the only state in which an async generator is sure to run its clean-up promptly.
   */
  close(isBetweenReads: boolean, reason: unknown): unknown;
}

/** Checks the source now, and gives a function that starts to read it. */
export function sourceOpener<T>(source: MapSource<T>): () => SourceReader<T> {
  if (hasMethods(source, 'getReader')) return () => openWebStream(source as WebStream<T>);
  if (hasMethods(source, Symbol.asyncIterator)) return () => openAsync(source as AsyncIterable<T>);
  if (hasMethods(source, Symbol.iterator)) return () => openSync(source as Iterable<T>);
  throw new TypeError(mismatch('source', 'an iterable, an async iterable or a stream', source));
}

function hasMethods(value: unknown, ...names: PropertyKey[]): boolean {
  return names.every((name) => typeof Object(value)[name] === 'function');
}

function openSync<T>(source: Iterable<T>): SourceReader<T> {
  const iterator = source[Symbol.iterator]();
  return { isAsync: false, read: () => iterator.next(), close: () => iterator.return?.() };
}

function openAsync<T>(source: AsyncIterable<T>): SourceReader<T> {
  const iterator = source[Symbol.asyncIterator]();
  return {
    isAsync: true,
    read: () => iterator.next(),
    close(isBetweenReads) {
      if (isBetweenReads) return iterator.return?.();
      // A generator queues `return` behind the pending read. A Node stream's iterator is one too.
      const returned = iterator.return?.();
      if (hasMethods(source, 'pipe', 'destroy')) (source as never as { destroy(): void }).destroy();
      const delay = new Delay();
      const timeUp = new Promise<void>((resolve) => delay.start(PENDING_READ_MS, resolve));
      delay.holdProcess(true);
      return Promise.race([returned, timeUp]).finally(() => delay.cancel());
    },
  };
}

function openWebStream<T>(source: WebStream<T>): SourceReader<T> {
  const reader = source.getReader();
  return {
    isAsync: true,
    async read() {
      let isOver = true;
      try {
        const step = await reader.read();
        isOver = step.done;
        return step;
      } finally {
        if (isOver) reader.releaseLock();
      }
    },
    close(_, reason) {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return cancelled;
    },
  };
}
