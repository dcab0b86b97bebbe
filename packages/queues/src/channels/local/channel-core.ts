import type { WaitOptions } from '@syncraft/core';
import { checkStack, PENDING, type Waiter, WaitQueue } from '@syncraft/core/internal';
import { RESOLVED } from '../../stack-overflow.js';
import {
  firstToGrant,
  grant,
  mayGoAhead,
  type Request,
  rejectAll,
  type WaitingCall,
} from '../../waiting-call.js';
import { drainedError, refusedError } from '../errors.js';
import type { Overflow } from '../options.js';
import type { Borrower, Operation, Selectable } from '../selectable.js';

/**
 * Holds a channel's items in the order of delivery. They go in as entries, made by `toEntry`. A
 * method that throws has changed nothing.
 */
export interface ItemBuffer<T> {
  readonly size: number;
  /** Runs the user's comparator, so that a `push` of this entry straight afterwards need not. */
  locate?(entry: unknown): void;
  push(entry: unknown): void;
  shift(): T | undefined;
  peek(): T | undefined;
  toArray(): T[];
  clear(): void;
}

/** The entries of one sending call, and how many have gone. */
export interface SendRequest extends Request {
  readonly entries: readonly unknown[];
  sent: number;
}

interface ReceiveRequest extends Request {
  readonly max: number;
}

/** In place of a waiting receiver's `max`: it wants one item, and not an array. */
export const ONE = 0;

type Reject = (reason: unknown) => void;

export function toSendRequest(entries: readonly unknown[], call?: WaitingCall): SendRequest {
  return { entries, sent: 0, isGranted: false, call };
}

/**
 * The buffer and the wait queues of a channel within one thread, like Go's `hchan`.
 *
 * An operation changes the buffer in one step, and then `deliver` serves the waiters. After that,
 * receivers wait only while the buffer is empty and senders only while it is full. Serving can run
 * a stream's sink, which may call back in, so a newcomer first lets earlier waiters go ahead. Two
 * waiters are never matched with each other, so a `select` cannot meet itself.
 */
export class ChannelCore<T> implements Selectable<T> {
  buffer: ItemBuffer<T>;
  readonly capacity: number;
  isClosed = false;
  dropped = 0;
  readonly #overflow: Overflow;
  readonly #toEntry: ((item: T) => unknown) | undefined;
  readonly #senders = new WaitQueue<undefined, SendRequest>();
  readonly #receivers = new WaitQueue<unknown, ReceiveRequest>();
  #peekers: WaitQueue<T, Request> | undefined;
  #observers: Set<() => void> | undefined;
  #reason: unknown;
  /** A `lend` found nothing. At capacity 0 it counts as a receiver, and one item is held for it. */
  #isWanted = false;

  constructor(
    buffer: ItemBuffer<T>,
    capacity: number,
    overflow: Overflow,
    toEntry?: (item: T) => unknown,
  ) {
    this.buffer = buffer;
    this.capacity = capacity;
    this.#overflow = overflow;
    this.#toEntry = toEntry;
  }

  toEntry(item: T): unknown {
    return this.#toEntry === undefined ? item : this.#toEntry(item);
  }

  put(entry: unknown): boolean {
    if (this.#senders.linked > 0) this.#admitSenders();
    else if (this.#receivers.linked > 0 && this.#handOver(entry)) return true;
    if (!this.#add(entry)) return false;
    try {
      this.#afterPut();
    } catch {
      RESOLVED.then(this.deliver);
    }
    return true;
  }

  /** Sends what it can, and says whether that was all. A waiting `receiveMany` gets whole runs. */
  putMany(request: SendRequest): boolean {
    const { entries } = request;
    if (this.isClosed) throw refusedError(this.#reason);
    while (request.sent < entries.length) {
      if (this.#senders.linked > 0) this.#admitSenders();
      if (!this.#add(entries[request.sent])) return false;
      request.sent++;
      try {
        while (request.sent < entries.length && this.buffer.size < this.capacity) {
          this.#add(entries[request.sent]);
          request.sent++;
        }
      } finally {
        try {
          this.#afterPut();
        } catch {
          RESOLVED.then(this.deliver);
        }
      }
    }
    return true;
  }

  take<E>(ifEmpty: E): T | E {
    if (!this.#hasItemInTurn()) return ifEmpty;
    const item = this.buffer.shift() as T;
    try {
      this.#afterTake();
    } catch {
      RESOLVED.then(this.deliver);
    }
    return item;
  }

  takeMany(max: number): T[] {
    const items: T[] = [];
    try {
      while (items.length < max && this.#hasItemInTurn()) items.push(this.buffer.shift() as T);
      if (items.length > 0) this.#afterTake();
    } catch (error) {
      if (items.length === 0) throw error;
      RESOLVED.then(this.deliver);
    }
    return items;
  }

  peek<E>(ifEmpty: E): T | E {
    if (this.buffer.size > 0) return this.buffer.peek() as T;
    // Only at capacity 0, where an entry is the item itself.
    const request = this.capacity === 0 ? firstToGrant(this.#senders)?.data : undefined;
    return request === undefined ? ifEmpty : (request.entries[request.sent] as T);
  }

  clear(): T[] {
    const items = this.buffer.toArray();
    this.buffer.clear();
    try {
      this.#afterTake();
    } catch {
      RESOLVED.then(this.deliver);
    }
    return items;
  }

  /** Opens the channel, with `buffer` in place of the held items. */
  reset(buffer: ItemBuffer<T>): void {
    this.buffer.clear();
    this.reopen();
    this.buffer = buffer;
    this.dropped = 0;
    try {
      this.deliver();
    } catch {
      RESOLVED.then(this.deliver);
    }
  }

  close(reason: unknown): void {
    if (this.isClosed) return;
    if (this.#senders.size + this.#receivers.size > 0 || this.#peekers || this.#observers) {
      checkStack();
    }
    this.isClosed = true;
    this.#reason = reason;
    try {
      this.deliver();
    } catch {
      RESOLVED.then(this.deliver);
    }
  }

  reopen(): void {
    this.isClosed = false;
    this.#reason = undefined;
  }

  /** Once it has returned, the call is settled only through its callbacks. */
  queueSend(
    request: SendRequest,
    resolve: (value: undefined) => void,
    reject: Reject,
    options?: WaitOptions,
  ): Waiter<undefined, SendRequest> {
    const waiter = this.#senders.add(request, resolve, reject, options);
    try {
      if (this.isClosed || this.buffer.size < this.capacity || this.capacity === 0) this.deliver();
    } catch {
      RESOLVED.then(this.deliver);
    }
    return waiter;
  }

  queueReceive(
    max: number,
    resolve: (value: unknown) => void,
    reject: Reject,
    options?: WaitOptions,
    call?: WaitingCall,
  ): Waiter<unknown, ReceiveRequest> {
    const waiter = this.#receivers.add({ max, isGranted: false, call }, resolve, reject, options);
    try {
      if (this.isClosed || this.buffer.size > 0) this.deliver();
      else if (this.capacity === 0) this.#notify();
    } catch {
      RESOLVED.then(this.deliver);
    }
    return waiter;
  }

  /** For a peek that has just failed. Throws if the channel is drained. */
  queuePeek(options: WaitOptions | undefined): Promise<T> {
    this.#checkNotDrained();
    this.#peekers ??= new WaitQueue();
    return this.#peekers.wait({ isGranted: false }, options);
  }

  /** Serves every waiter that can be served. It can be repeated. */
  readonly deliver = (): void => {
    if (this.isClosed) rejectAll(this.#senders, () => refusedError(this.#reason));
    this.#admitSenders();
    this.#afterPut();
    if (!this.isClosed || this.buffer.size > 0) return;
    rejectAll(this.#receivers, () => drainedError(this.#reason));
    if (this.#peekers) rejectAll(this.#peekers, () => drainedError(this.#reason));
  };

  receiving(): Operation {
    return {
      poll: (ifNotReady) => {
        const item = this.take(ifNotReady);
        if (item === ifNotReady) this.#checkNotDrained();
        return item;
      },
      watch: (call, resolve, reject) => {
        const waiter = this.queueReceive(ONE, resolve, reject, undefined, call);
        return () => this.#receivers.remove(waiter);
      },
    };
  }

  sending(item: T): Operation {
    const entry = this.toEntry(item);
    return {
      poll: (ifNotReady) => (this.put(entry) ? undefined : ifNotReady),
      watch: (call, resolve, reject) => {
        const waiter = this.queueSend(toSendRequest([entry], call), resolve, reject);
        return () => this.#senders.remove(waiter);
      },
    };
  }

  lend(accept: Borrower<T>): boolean {
    if (!this.#hasItemInTurn()) {
      this.#checkNotDrained();
      if (this.capacity === 0 && !this.#isWanted) {
        this.#isWanted = true;
        this.#notify();
      }
      return false;
    }
    const item = this.buffer.peek() as T;
    if (!accept(item, () => this.buffer.size > 0 && Object.is(this.buffer.peek(), item))) {
      return false;
    }
    this.buffer.shift();
    this.#afterTake();
    return true;
  }

  prepareSend(item: T): () => boolean {
    const entry = this.toEntry(item);
    if (this.buffer.size < this.capacity) this.buffer.locate?.(entry);
    return () => this.#add(entry);
  }

  observe(observer: () => void): () => void {
    this.#observers ??= new Set();
    this.#observers.add(observer);
    return () => {
      if (!this.#observers?.delete(observer)) return;
      if (this.#observers.size === 0) this.#observers = undefined;
      this.#isWanted = false;
      this.#notify();
    };
  }

  #checkNotDrained(): void {
    if (this.isClosed) throw drainedError(this.#reason);
  }

  /** Gives an item straight to a waiting receiver, where nothing could tell that from buffering it. */
  #handOver(entry: unknown): boolean {
    if (this.isClosed || this.buffer.size > 0 || this.#toEntry !== undefined) return false;
    if (this.#peekers !== undefined || this.#observers !== undefined) return false;
    const waiter = firstToGrant(this.#receivers);
    if (waiter === undefined || waiter.data.max !== ONE) return false;
    grant(this.#receivers, waiter, () => entry);
    return true;
  }

  #add(entry: unknown): boolean {
    if (this.isClosed) throw refusedError(this.#reason);
    if (this.buffer.size >= this.capacity) return this.#addBeyondCapacity(entry);
    this.buffer.push(entry);
    return true;
  }

  #addBeyondCapacity(entry: unknown): boolean {
    if (this.#overflow !== 'wait') {
      if (this.#overflow === 'drop-oldest') this.buffer.shift();
      this.dropped++;
      if (this.#overflow === 'drop-oldest') this.buffer.push(entry);
      return true;
    }
    // At capacity 0 the buffer holds an item on its way to a receiver that waits.
    if (this.capacity > 0 || this.buffer.size > 0) return false;
    const isForLend = firstToGrant(this.#receivers) === undefined;
    if (isForLend && !this.#isWanted) return false;
    this.buffer.push(entry);
    if (isForLend) this.#isWanted = false;
    return true;
  }

  /** Whether the buffer has an item that no earlier receiver waits for. */
  #hasItemInTurn(): boolean {
    if (this.#receivers.linked > 0) this.#serveReceivers();
    return this.buffer.size > 0 || this.#admitOne();
  }

  #afterPut(): void {
    if (this.#peekers !== undefined) this.#servePeekers(this.#peekers);
    if (this.#receivers.linked > 0) this.#serveReceivers();
    if (this.#observers !== undefined) this.#notify();
  }

  #afterTake(): void {
    if (this.#senders.linked > 0) this.#admitSenders();
    if (this.#observers !== undefined) this.#notify();
  }

  #servePeekers(peekers: WaitQueue<T, Request>): void {
    for (let waiter = firstToGrant(peekers); waiter; waiter = firstToGrant(peekers)) {
      const item = this.peek(PENDING);
      if (item === PENDING) return;
      grant(peekers, waiter, () => item as T);
    }
  }

  #serveReceivers(): void {
    while (this.buffer.size > 0) {
      const waiter = firstToGrant(this.#receivers);
      if (waiter === undefined) return;
      grant(this.#receivers, waiter, this.#takeFor);
      if (this.#senders.linked > 0) this.#admitSenders();
    }
  }

  readonly #takeFor = ({ max }: ReceiveRequest): unknown => {
    const { buffer } = this;
    if (max === ONE) return buffer.shift();
    const items = [buffer.shift()];
    try {
      while (items.length < max && buffer.size > 0) items.push(buffer.shift());
    } catch {
      // The stack is full, and a shorter batch will do.
    }
    return items;
  };

  #admitSenders(): void {
    while (this.buffer.size < this.capacity && this.#admitOne());
  }

  /** Moves the first waiting sender's next entry into the buffer, if a sender waits. */
  #admitOne(): boolean {
    const senders = this.#senders;
    for (let waiter = firstToGrant(senders); waiter; waiter = firstToGrant(senders)) {
      if (this.isClosed) return false;
      if (this.buffer.locate !== undefined && !this.#locateFor(waiter)) continue;
      const request = waiter.data;
      if (request.sent + 1 < request.entries.length) this.#pushNext(request);
      else grant(senders, waiter, this.#pushNext);
      return true;
    }
    return false;
  }

  readonly #pushNext = (request: SendRequest): undefined => {
    this.buffer.push(request.entries[request.sent]);
    request.sent++;
  };

  /** Says whether the sender still waits. A comparator may fail it, cancel it or close the channel. */
  #locateFor(waiter: Waiter<undefined, SendRequest>): boolean {
    const { entries, sent, call } = waiter.data;
    try {
      this.buffer.locate?.(entries[sent]);
    } catch (error) {
      // An overflow of the receiver's stack is not this sender's failure.
      checkStack();
      if (mayGoAhead(call)) this.#senders.reject(waiter, error);
    }
    return firstToGrant(this.#senders) === waiter;
  }

  #notify(): void {
    for (const observer of this.#observers ?? []) observer();
  }
}
