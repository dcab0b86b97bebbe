import type { WaitOptions } from '@syncraft/core';
import { checkFunction, defer } from '@syncraft/core/internal';
import { contains, type Equality } from '../containers/queue.js';
import { Case, type SelectCase } from '../select/select-case.js';
import { SELECTABLE, type Selectable } from './selectable.js';
import type { Receiver, Sender } from './sides.js';
import { sendAll, toReadableStream, toWritableStream } from './streams.js';
import { createView, RECEIVER_METHODS, SENDER_METHODS } from './views.js';

/** What all four channels build the same way from their own operations. */
export abstract class BaseChannel<T, S = Sender<T>, R = Receiver<T>>
  implements Sender<T>, Receiver<T>
{
  #sender: S | undefined;
  #receiver: R | undefined;

  abstract get capacity(): number;
  abstract get size(): number;
  abstract get isClosed(): boolean;
  abstract get isDrained(): boolean;
  /** @internal */
  abstract get [SELECTABLE](): Selectable<T>;
  /**
   * The name of the public class. It also keeps Vue from wrapping the channel in a proxy.
   *
   * @internal
   */
  abstract get [Symbol.toStringTag](): string;
  abstract send(item: T, options?: WaitOptions): Promise<void>;
  abstract trySend(item: T): boolean;
  abstract sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number>;
  abstract trySendMany(items: Iterable<T>): number;
  abstract receive(options?: WaitOptions): Promise<T>;
  abstract tryReceive(): T | undefined;
  abstract tryReceive<E>(ifEmpty: E): T | E;
  abstract receiveMany(max?: number, options?: WaitOptions): Promise<T[]>;
  abstract tryReceiveMany(max?: number): T[];
  abstract peek(options?: WaitOptions): Promise<T>;
  abstract tryPeek(): T | undefined;
  abstract tryPeek<E>(ifEmpty: E): T | E;
  abstract toArray(): T[];
  abstract clear(): T[];
  abstract close(error?: unknown): void;
  /** Accepts sends again, and forgets the error given to `close`. The held items stay. */
  abstract reopen(): void;
  /** Makes the channel as it was when new: open, with its initial items and none dropped. */
  abstract reset(): void;
  abstract [Symbol.asyncIterator](): AsyncIterableIterator<T>;

  /** A view that can send and close, and cannot receive. */
  get sender(): S {
    this.#sender ??= createView<S>(this, SENDER_METHODS);
    return this.#sender;
  }

  /** A view that can receive, and cannot send or close. */
  get receiver(): R {
    this.#receiver ??= createView<R>(this, RECEIVER_METHODS);
    return this.#receiver;
  }

  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this.toArray(), item, equals);
  }

  /** The held items, as `toArray` gives them. */
  toJSON(): T[] {
    return this.toArray();
  }

  watchSize(listener: (size: number) => void): () => void {
    checkFunction('listener', listener);
    let reported = this.size;
    let isWatching = true;
    const stop = this[SELECTABLE].observe(() => {
      const { size } = this;
      if (size === reported) return;
      // Outside the operation, the listener may throw or use the channel without harming it.
      defer(() => isWatching && listener(size));
      reported = size;
    });
    return () => {
      isWatching = false;
      stop();
    };
  }

  onSend<V = undefined, C = never>(
    item: T,
    handler?: () => V,
    onClosed?: () => C,
  ): SelectCase<NoInfer<V | C>> {
    return new Case<V | C>(this[SELECTABLE].sending(item), handler, onClosed);
  }

  onReceive<V = T, C = never>(
    handler?: (item: T) => V,
    onClosed?: () => C,
  ): SelectCase<NoInfer<V | C>> {
    return new Case<V | C>(this[SELECTABLE].receiving(), handler, onClosed);
  }

  sendAll(source: AsyncIterable<T> | Iterable<T>, options?: WaitOptions): Promise<number> {
    return sendAll(this, source, options, `${this[Symbol.toStringTag]}.sendAll`);
  }

  toWritableStream(): WritableStream<T> {
    return toWritableStream(this);
  }

  toReadableStream(): ReadableStream<T> {
    return toReadableStream(this[SELECTABLE].receiving());
  }
}

/** How a channel prints before its items, as in `Channel(2/8, closed)`. */
export function label(channel: BaseChannel<unknown, unknown, unknown>): string {
  const { [Symbol.toStringTag]: name, size, capacity, isClosed } = channel;
  return `${name}(${size}/${capacity}${isClosed ? ', closed' : ''})`;
}
