import type { WaitOptions } from '@syncraft/core';
import {
  checkInteger,
  INSPECT,
  type InspectArguments,
  labelWait,
  refuseWait,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import { RESOLVED } from '../stack-overflow.js';
import { firstToGrant, grant, type Request, rejectAll } from '../waiting-call.js';
import { checkRoom, closed, type EventQueueOptions, isMerging, untilClosed } from './events.js';

/** A queue of events that carry nothing. It only counts them, so any backlog takes constant memory. */
export class EventQueue implements AsyncIterable<number> {
  readonly #isMerging: boolean;
  readonly #receivers = new WaitQueue<number, Request>();
  #pending = 0;
  #isClosed = false;

  constructor(options: EventQueueOptions = {}) {
    this.#isMerging = isMerging('EventQueue', options);
  }

  /** The number of pending events. */
  get size(): number {
    return this.#pending;
  }

  /** Whether `close` has been called. Events may still be pending. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /**
   * Adds `count` events. It never waits.
   * @throws `ClosedError` once closed, or `CapacityError` past 2^31 - 1 pending events.
   */
  send(count = 1): void {
    checkInteger('count', count, 0);
    if (this.#isClosed) throw closed();
    checkRoom(this.#pending, count);
    const wasEmpty = this.#pending === 0;
    const hasReceivers = this.#receivers.size > 0;
    this.#pending += count;
    if (!hasReceivers) return;
    try {
      if (!this.#isMerging) this.#serve();
      // The rest of a burst comes before the microtask does.
      else if (wasEmpty) RESOLVED.then(this.#serve);
    } catch {
      RESOLVED.then(this.#serve);
    }
  }

  /** Takes one event, or all if merging, and returns how many: 0 if there is none for this call. */
  tryReceive(): number {
    return this.#receivers.size === 0 ? this.#take() : 0;
  }

  /**
   * Waits for an event, and resolves with how many it took: 1, or all if merging. Calls are served
   * in order, and a cancelled one takes nothing. Rejects with `ClosedError` once closed and empty.
   */
  receive(options?: WaitOptions): Promise<number> {
    const refused = refuseWait(options);
    if (refused) return refused;
    const taken = this.tryReceive();
    if (taken > 0) return Promise.resolve(taken);
    if (this.#isClosed) return Promise.reject(closed());
    return this.#receivers.wait({ isGranted: false }, labelWait(options, 'EventQueue.receive'));
  }

  /** Discards the pending events, and returns how many there were. */
  clear(): number {
    const count = this.#pending;
    this.#pending = 0;
    return count;
  }

  /** Refuses further events. The pending ones can still be received. A second call is harmless. */
  close(): void {
    this.#isClosed = true;
    try {
      this.#serve();
    } catch {
      RESOLVED.then(this.#serve);
    }
  }

  /** Receives until the queue is closed and empty. */
  [Symbol.asyncIterator](): AsyncIterableIterator<number> {
    return untilClosed(this);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'EventQueue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('EventQueue', { size: this.size, isClosed: this.isClosed }, args);
  }

  readonly #take = (): number => {
    const taken = this.#isMerging ? this.#pending : Math.min(this.#pending, 1);
    this.#pending -= taken;
    return taken;
  };

  readonly #serve = (): void => {
    const receivers = this.#receivers;
    for (
      let next = firstToGrant(receivers);
      next && this.#pending > 0;
      next = firstToGrant(receivers)
    ) {
      grant(receivers, next, this.#take);
    }
    if (this.#isClosed) rejectAll(receivers, closed);
  };
}
