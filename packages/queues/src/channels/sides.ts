import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import type { Equality } from '../containers/queue.js';
import type { SelectCase } from '../select/select-case.js';

/** What both sides of a channel can see. */
export interface ChannelState {
  /** The most items that the channel holds. With 0, each send waits for its receiver. */
  readonly capacity: number;
  /** The number of items held, without those of senders that are still waiting. */
  readonly size: number;
  /** Whether sends are refused. Items may remain. */
  readonly isClosed: boolean;
  /** Whether the channel is closed and empty. */
  readonly isDrained: boolean;
  /**
   * Calls `listener` in a microtask after each change of `size`, until the returned function is
   * called. A shared channel reports a burst as one change, and keeps the process alive meanwhile.
   */
  watchSize(listener: (size: number) => void): () => void;
}

/** The sending side of any channel. */
export interface Sender<T> extends ChannelState {
  /**
   * Sends an item, waiting for room. A thread's waiting sends go in call order. A cancelled send
   * has sent nothing.
   *
   * @throws ClosedError if the channel is closed, or closes while the call waits.
   */
  send(item: T, options?: WaitOptions): Promise<void>;
  /**
   * Sends an item unless that means waiting for room, and says whether it did. A channel that drops
   * on overflow always says `true`.
   *
   * @throws ClosedError if the channel is closed.
   */
  trySend(item: T): boolean;
  /**
   * Sends items in order as room appears, so there may be more of them than the capacity, and
   * resolves with how many were sent. Every item is checked before the first is sent.
   *
   * Cancelled before any was sent, it rejects. Cancelled later, it resolves with the short count.
   *
   * @throws ClosedError if the channel closes first. The error's `sent` is the count so far.
   */
  sendMany(items: Iterable<T>, options?: WaitOptions): Promise<number>;
  /**
   * Sends the leading items that fit now, and returns how many. Room that another thread makes
   * during the call may go unused.
   *
   * @throws ClosedError if the channel is closed.
   */
  trySendMany(items: Iterable<T>): number;
  /**
   * Sends each item of an async iterable, such as a `ReadableStream`, pulling the next only once
   * the last is sent. It resolves with their number and leaves the channel open.
   *
   * An error, a close or a cancellation rejects the call and ends the source. Earlier items stay
   * sent, and one that was already pulled is discarded; `fanIn` loses none. `timeout` covers the
   * whole call.
   */
  sendAll(source: AsyncIterable<T> | Iterable<T>, options?: WaitOptions): Promise<number>;
  /**
   * A case for `select` that sends `item` and then runs `handler`. On a closed channel it runs
   * `onClosed`, or without one fails the select with `ClosedError`.
   */
  onSend<R = undefined, C = never>(
    item: T,
    handler?: () => R,
    onClosed?: () => C,
  ): SelectCase<NoInfer<R | C>>;
  /** A web stream that sends what is written. Closing or aborting it closes the channel. */
  toWritableStream(): WritableStream<T>;
  /**
   * Refuses further sends, waiting ones included. Receivers get the remaining items, and then
   * `error` if there is one, or else `ClosedError`. Closing a closed channel does nothing.
   */
  close(error?: unknown): void;
}

/** The receiving side of any channel. `for await` receives until it is drained. */
export interface Receiver<T> extends ChannelState, AsyncIterable<T> {
  /**
   * Takes the next item, waiting for one. A thread's waiting receives are served in call order. A
   * cancelled receive has taken nothing.
   *
   * Like any promise, the result awaits an item that is itself a promise. `for await`,
   * `receiveMany` and `tryReceive` give such an item as it is.
   *
   * @throws ClosedError, or the error given to `close`, once the channel is drained.
   */
  receive(options?: WaitOptions): Promise<T>;
  /** Takes the next item, or returns `ifEmpty`, as it also does once the channel is drained. */
  tryReceive(): T | undefined;
  tryReceive<E>(ifEmpty: E): T | E;
  /** Waits like `receive` for one item, and takes up to `max` of those that are then there. */
  receiveMany(max?: number, options?: WaitOptions): Promise<T[]>;
  /** Takes up to `max` of the items that are there when the call begins; by default, all. */
  tryReceiveMany(max?: number): T[];
  /** Waits like `receive`, but leaves the item. Another receiver may take it at any time. */
  peek(options?: WaitOptions): Promise<T>;
  /** The item that a receive would take now, or `ifEmpty`. */
  tryPeek(): T | undefined;
  tryPeek<E>(ifEmpty: E): T | E;
  /** Whether a held item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean;
  /** The held items, in the order that receivers would get them. They stay in the channel. */
  toArray(): T[];
  /** Removes and returns the held items. Waiting senders then fill the room. */
  clear(): T[];
  /**
   * A case for `select` that receives an item and passes it to `handler`. On a drained channel it
   * runs `onClosed`. Without one, or if `close` was given an error, the select fails as `receive` does.
   */
  onReceive<R = T, C = never>(
    handler?: (item: T) => R,
    onClosed?: () => C,
  ): SelectCase<NoInfer<R | C>>;
  /** A web stream that receives only when it is read. Cancelling it leaves the channel open. */
  toReadableStream(): ReadableStream<T>;
}

/**
 * The sending side of a shared channel. A `Sync` call serves the async calls that wait on the same
 * object. Those on any other object, even one attached to the same channel, stand still until it
 * returns, so it must not depend on them.
 */
export interface SharedSender<T> extends Sender<T> {
  /** `send`, blocking the thread. It goes after this thread's waiting sends. */
  sendSync(item: T, options?: SyncWaitOptions): void;
  /** `sendMany`, blocking the thread. */
  sendManySync(items: Iterable<T>, options?: SyncWaitOptions): number;
}

/** The receiving side of a shared channel. See `SharedSender` for what a `Sync` call holds up. */
export interface SharedReceiver<T> extends Receiver<T> {
  /** `receive`, blocking the thread. It goes after this thread's waiting receives. */
  receiveSync(options?: SyncWaitOptions): T;
  /** `receiveMany`, blocking the thread. */
  receiveManySync(max?: number, options?: SyncWaitOptions): T[];
  /** `peek`, blocking the thread. */
  peekSync(options?: SyncWaitOptions): T;
}
