import type { PENDING, YieldBudget } from '@syncraft/core/internal';

/** The key under which a channel, or a view of one, keeps its `Port`. */
export const PORT: unique symbol = Symbol('port');

/** One send or receive, in the two steps that let `select` make exactly one of several happen. */
export interface Operation {
  /** On a shared channel, which other threads can keep ready for ever. */
  readonly yieldBudget?: YieldBudget;
  /** On a shared channel of capacity 0: its memory, and which side this is. */
  readonly meeting?: { readonly place: object; readonly isSend: boolean } | undefined;
  /** Does it now, or answers `PENDING`. With `isFinal`, no `watch` follows, so the answer is exact. */
  poll(isFinal: boolean): unknown | typeof PENDING;
  /** On a shared channel: `poll`, repeated for some microseconds. */
  readonly spin?: () => unknown | typeof PENDING;
  /**
   * Queues it, and returns a function that withdraws it. A callback runs in the same synchronous
   * step as the operation, which may be before this returns. Withdrawing one operation can serve
   * others, so this one does nothing once `isOver` says that its call has been settled.
   */
  watch(
    resolve: (value: unknown) => void,
    reject: (reason: unknown) => void,
    isOver?: () => boolean,
  ): () => void;
}

/** What `select` and `turnout` need from a channel. Nothing here waits. */
export interface Port<T> {
  receiving(): Operation;
  sending(item: T): Operation;
  /**
   * Shows the next item to `accept`, and takes it only if that returns true. Answers whether it
   * did, and throws like `receive` once the channel is drained. After a false, observers are told
   * of the next change.
   */
  lend(accept: (item: T) => boolean): boolean;
  /** `trySend`, except that it may also answer false while another thread is in the way. */
  offer(item: T): boolean;
  /**
   * Calls `observer` whenever a `lend` or an `offer` may have a new answer, until the returned
   * function is called. The observer must not change the channel.
   */
  observe(observer: () => void): () => void;
}
