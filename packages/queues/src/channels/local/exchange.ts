import type { WaitOptions } from '@syncraft/core';
import { PENDING, type Waiter, WaitQueue } from '@syncraft/core/internal';
import type { Overflow } from '../options.js';
import { drainedError, refusedError } from '../outcomes.js';
import type { Operation, Port } from '../port.js';

/** Holds a channel's items in the order of delivery. They go in as entries, made by `pack`. */
export interface ItemBuffer<T> {
  readonly size: number;
  push(entry: unknown): void;
  shift(): T | undefined;
  peek(): T | undefined;
  toArray(): T[];
  clear(): void;
}

/** The entries of one sending call, and how many have gone. */
export interface Outgoing {
  readonly entries: readonly unknown[];
  sent: number;
}

/** In place of a waiting receiver's `max`: it wants one item, and not an array. */
export const ONE = 0;

type Reject = (reason: unknown) => void;

/**
 * Where the senders and receivers of one thread meet. Between calls, receivers wait only while the
 * buffer is empty and senders only while it is full, so a newcomer never overtakes a waiter. Two
 * waiters are never matched with each other, so a `select` cannot meet itself. No user code runs
 * after `pack`.
 */
export class Exchange<T> implements Port<T> {
  readonly buffer: ItemBuffer<T>;
  readonly capacity: number;
  isClosed = false;
  dropped = 0;
  readonly #overflow: Overflow;
  readonly #toEntry: ((item: T) => unknown) | undefined;
  readonly #senders = new WaitQueue<undefined, Outgoing>();
  readonly #receivers = new WaitQueue<unknown, number>();
  #peekers: WaitQueue<T> | undefined;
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

  pack(item: T): unknown {
    return this.#toEntry === undefined ? item : this.#toEntry(item);
  }

  offer(item: T): boolean {
    return this.put(this.pack(item));
  }

  put(entry: unknown): boolean {
    if (this.isClosed) throw refusedError(this.#reason);
    if (this.buffer.size < this.capacity) this.buffer.push(entry);
    else if (!this.#putBeyondCapacity(entry)) return false;
    this.#deliver();
    return true;
  }

  /** Sends what it can, and says whether that was all. */
  putMany(batch: Outgoing): boolean {
    if (this.isClosed) throw refusedError(this.#reason);
    const { entries } = batch;
    while (batch.sent < entries.length) {
      const before = batch.sent;
      while (batch.sent < entries.length && this.buffer.size < this.capacity) {
        this.buffer.push(entries[batch.sent++]);
      }
      if (batch.sent > before) this.#deliver();
      else if (this.put(entries[batch.sent])) batch.sent++;
      else return false;
    }
    return true;
  }

  take<E>(ifEmpty: E): T | E {
    if (this.buffer.size === 0 && !this.#admitOne()) return ifEmpty;
    const item = this.buffer.shift() as T;
    this.#refill();
    return item;
  }

  takeMany(max: number): T[] {
    const items: T[] = [];
    while (items.length < max && (this.buffer.size > 0 || this.#admitOne())) {
      items.push(this.buffer.shift() as T);
    }
    if (items.length > 0) this.#refill();
    return items;
  }

  peek<E>(ifEmpty: E): T | E {
    if (this.buffer.size > 0) return this.buffer.peek() as T;
    // Only at capacity 0, where an entry is the item itself.
    const batch = this.#senders.first?.data;
    return batch === undefined ? ifEmpty : (batch.entries[batch.sent] as T);
  }

  /** Swaps the held items for `entries`, and returns them. */
  replace(entries: readonly unknown[]): T[] {
    const items = this.buffer.toArray();
    this.buffer.clear();
    for (const entry of entries) this.buffer.push(entry);
    if (entries.length > 0) this.#deliver();
    this.#refill();
    return items;
  }

  close(reason: unknown): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#reason = reason;
    if (this.#senders.size > 0) this.#senders.rejectAll(refusedError(reason));
    if (this.#receivers.size > 0) this.#receivers.rejectAll(drainedError(reason));
    this.#peekers?.rejectAll(drainedError(reason));
    this.#notify();
  }

  reopen(): void {
    this.isClosed = false;
    this.#reason = undefined;
  }

  /** For a send that has just failed. */
  queueSend(
    batch: Outgoing,
    resolve: (value: undefined) => void,
    reject: Reject,
    options?: WaitOptions,
  ): Waiter<undefined, Outgoing> {
    const waiter = this.#senders.add(batch, resolve, reject, options);
    if (this.capacity === 0) this.#deliver();
    return waiter;
  }

  /** For a receive that has just failed. Throws if the channel is drained. */
  queueReceive(
    max: number,
    resolve: (value: unknown) => void,
    reject: Reject,
    options?: WaitOptions,
  ): Waiter<unknown, number> {
    this.#checkNotDrained();
    const waiter = this.#receivers.add(max, resolve, reject, options);
    if (this.capacity === 0) this.#notify();
    return waiter;
  }

  /** For a peek that has just failed. Throws if the channel is drained. */
  queuePeek(options: WaitOptions | undefined): Promise<T> {
    this.#checkNotDrained();
    this.#peekers ??= new WaitQueue();
    return this.#peekers.wait(undefined, options);
  }

  receiving(): Operation {
    return {
      poll: () => {
        const item = this.take(PENDING);
        if (item === PENDING) this.#checkNotDrained();
        return item;
      },
      watch: (resolve, reject) => {
        const waiter = this.queueReceive(ONE, resolve, reject);
        return () => this.#receivers.remove(waiter);
      },
    };
  }

  sending(item: T): Operation {
    const entry = this.pack(item);
    return {
      poll: () => (this.put(entry) ? undefined : PENDING),
      watch: (resolve, reject) => {
        const waiter = this.queueSend({ entries: [entry], sent: 0 }, resolve, reject);
        return () => this.#senders.remove(waiter);
      },
    };
  }

  lend(accept: (item: T) => boolean): boolean {
    if (this.buffer.size === 0 && !this.#admitOne()) {
      this.#checkNotDrained();
      if (this.capacity === 0 && !this.#isWanted) {
        this.#isWanted = true;
        this.#notify();
      }
      return false;
    }
    if (!accept(this.buffer.peek() as T)) return false;
    this.take(undefined);
    return true;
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

  #putBeyondCapacity(entry: unknown): boolean {
    if (this.#overflow !== 'wait') {
      this.dropped++;
      if (this.#overflow === 'drop-newest') return true;
      this.buffer.shift();
    } else if (this.#receivers.size === 0) {
      if (!this.#isWanted || this.buffer.size > 0) return false;
      this.#isWanted = false;
    }
    this.buffer.push(entry);
    return true;
  }

  /** After an item has come. */
  #deliver(): void {
    if (this.#peekers?.size) this.#peekers.resolveAll(this.peek(undefined) as T);
    if (this.#receivers.size > 0) this.#serveReceivers();
    if (this.#observers !== undefined) this.#notify();
  }

  #serveReceivers(): void {
    const { buffer } = this;
    const receivers = this.#receivers;
    for (let waiter = receivers.first; waiter && buffer.size > 0; waiter = receivers.first) {
      const count = Math.min(waiter.data, buffer.size);
      if (count === ONE) {
        receivers.resolve(waiter, buffer.shift());
      } else {
        const items = new Array<unknown>(count);
        for (let i = 0; i < count; i++) items[i] = buffer.shift();
        receivers.resolve(waiter, items);
      }
    }
  }

  /** After an item has left. */
  #refill(): void {
    while (this.#senders.size > 0 && this.buffer.size < this.capacity) this.#admitOne();
    if (this.#observers !== undefined) this.#notify();
  }

  /** Moves the first waiting sender's next entry into the buffer, if a sender waits. */
  #admitOne(): boolean {
    const waiter = this.#senders.first;
    if (waiter === undefined) return false;
    const batch = waiter.data;
    this.buffer.push(batch.entries[batch.sent++]);
    if (batch.sent === batch.entries.length) this.#senders.resolve(waiter, undefined);
    return true;
  }

  #notify(): void {
    for (const observer of this.#observers ?? []) observer();
  }
}
