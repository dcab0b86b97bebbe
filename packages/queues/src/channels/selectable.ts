import { mismatch, type YieldBudget } from '@syncraft/core/internal';
import type { WaitingCall } from '../waiting-call.js';

/**
 * The key under which a channel, or a view of one, keeps its `Selectable`. Another installed copy
 * of this package has the same key, so raise its number when an interface in this file changes.
 */
export const SELECTABLE: unique symbol = Symbol.for('syncraft.selectable.1');

/** One send or receive, in the two steps that let `select` make exactly one of several happen. */
export interface Operation {
  /** On a shared channel, which other threads can keep ready for ever. */
  readonly yieldBudget?: YieldBudget;
  /** On a shared channel of capacity 0: its memory, and which side this is. */
  readonly rendezvous?: { readonly memory: object; readonly isSend: boolean } | undefined;
  /**
   * Does it now, or returns `ifNotReady`. With no `call`, no `watch` will follow, so it waits for a
   * lock that another thread holds and gives an exact answer.
   */
  poll(ifNotReady: symbol, call?: WaitingCall): unknown;
  /** On a shared channel: `poll`, repeated for as long as that costs less than sleeping. */
  readonly spin?: (ifNotReady: symbol) => unknown;
  /**
   * Queues it, and returns a function that withdraws it. It is done only if `call` may still go
   * ahead, and that step sets `call.isOver`. A callback then runs at once, which may be before this
   * returns. One that overflows the stack is run again, in a microtask.
   */
  watch(
    call: WaitingCall,
    resolve: (value: unknown) => void,
    reject: (reason: unknown) => void,
  ): () => void;
}

/** Decides whether an item leaves its channel. The user's code may change the channel meanwhile. */
export type Borrower<T> = (item: T, isStillNext: () => boolean) => boolean;

/** What `select`, `turnout`, iterators and streams need from a channel. Nothing here waits. */
export interface Selectable<T> {
  receiving(): Operation;
  sending(item: T): Operation;
  /**
   * Shows the next item to `accept`, and takes it only if that returns true. Says whether it did,
   * and throws like `receive` once the channel is drained. After a false, observers are told of the
   * next change.
   */
  lend(accept: Borrower<T>): boolean;
  /**
   * Runs all the user's code that sending `item` needs, and returns a `trySend` of it that runs
   * none. That may also give false while another thread holds a lock. Follow it with `deliver`.
   */
  prepareSend(item: T): () => boolean;
  /** Passes held items to this thread's waiting receivers, which may run a stream's sink. */
  deliver(): void;
  /**
   * Calls `observer` whenever a `lend` or a send may have a new answer, until the returned function
   * is called. The observer must not change the channel.
   */
  observe(observer: () => void): () => void;
}

/** The error for a channel or a case whose copy of this package has another `SELECTABLE` key. */
export function fromOtherRelease(name: string, value: unknown): TypeError {
  return new TypeError(
    `${mismatch(name, 'from this release of @syncraft/queues', value)} from another installed ` +
      'copy. Install one copy, for example with "npm dedupe"',
  );
}
