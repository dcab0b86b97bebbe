import { OWNER_WORDS, type StoreHandle } from '@syncraft/codec/internal';
import { CapacityError, LockStateError } from '@syncraft/core';
import {
  checkIterable,
  checkStack,
  type Futex,
  PENDING,
  summarizeError,
} from '@syncraft/core/internal';
import { HeapStore } from '@syncraft/heap/internal';
import { mayGoAhead, type WaitingCall } from '../../waiting-call.js';
import { drainedError, refusedError, tooLargeError } from '../errors.js';
import type { Borrower } from '../selectable.js';
import type { CloseReason } from '../shared/close-reason.js';
import { ChannelFutexes, type Mode, TRY_LOCK, WAIT_FOR_LOCK } from '../shared/futexes.js';
import type { Batch, ChannelStorage } from '../shared/storage.js';
import { RankedItem, type SideRegion } from './side-region.js';

/*
 * A `HeapStore`, whose one lock orders every operation and whose undo log survives a death, with
 * these words in its header:
 *
 *   FUTEXES        the senders' and the receivers' futex
 *   STATUS         OPEN, CLOSED, or FAILED when there is a reason (side-region.ts)
 *   REMOVALS       counts the calls that removed items; under the lock
 *   IS_RESETTING   a `reset` has happened, and the next holder must finish it; under the lock
 *
 * A send ranks and encodes its item, takes the lock, pushes, unlocks and wakes the receivers.
 *
 * No wake-up is lost: a waiter announces itself before it looks under the lock, and every change is
 * followed by a wake, from its maker or from `recover`. A waiter that finds the lock taken has
 * seen nothing, so it polls. A send that passed its check of STATUS goes before a racing close,
 * and holds the lock until it is done, so no receiver can tell otherwise.
 */
const FUTEXES = OWNER_WORDS;
const STATUS = OWNER_WORDS + 2;
const REMOVALS = OWNER_WORDS + 3;
const IS_RESETTING = OWNER_WORDS + 4;

const OPEN = 0;
const CLOSED = 1;
const FAILED = 2;

const LOCKED = Symbol('locked');

interface RankedBatch extends Batch {
  readonly items: readonly RankedItem[];
}

/** The storage of a `SharedPriorityChannel`. */
export class HeapStorage<T> implements ChannelStorage<T> {
  readonly futexes: ChannelFutexes;
  readonly capacity: number;
  readonly #heap: HeapStore<T>;
  readonly #side: SideRegion;
  readonly #reason: CloseReason;
  readonly #rank: (item: T) => number;
  readonly #maxBytes: number;
  /** The futex to wake once the lock is free. */
  #toWake: Futex | undefined;
  #isLending = false;

  constructor(
    handle: StoreHandle,
    value: unknown,
    side: SideRegion,
    capacity: number,
    rank: (item: T) => number,
  ) {
    this.#heap = new HeapStore<T>(handle, value);
    this.futexes = new ChannelFutexes(this.#heap.header, FUTEXES, capacity);
    this.capacity = capacity;
    this.#side = side;
    this.#reason = side.reason;
    this.#rank = rank;
    this.#maxBytes = handle.buffer.maxByteLength ?? handle.buffer.byteLength;
  }

  get size(): number {
    return this.#heap.size;
  }

  /** False while another thread has the lock, which may be a send that went before the close. */
  get isDrained(): boolean {
    return this.isClosed && this.#heap.tryLocked(() => this.#heap.size === 0, false);
  }

  get isClosed(): boolean {
    return Atomics.load(this.#heap.header, STATUS) !== OPEN;
  }

  encode(item: T): RankedItem {
    const priority = this.#rank(item);
    const scratch = this.#heap.coder.encode(item);
    if (scratch.length <= this.#maxBytes) return new RankedItem(scratch, priority);
    throw tooLargeError(scratch.length, this.#maxBytes);
  }

  retain(item: RankedItem): RankedItem {
    return item;
  }

  encodeMany(source: Iterable<T>): RankedBatch {
    const items = Array.from(checkIterable('items', source), (item) => this.encode(item));
    const release = (): void => {
      for (const item of items) item.release();
    };
    return { items, count: items.length, sent: 0, release };
  }

  put(item: RankedItem, mode: Mode): boolean {
    return this.#push([item], 0, mode) === 1;
  }

  putMany(batch: RankedBatch, mode: Mode): boolean {
    // A short push may have been halved for lack of memory, so only an empty one means full.
    for (;;) {
      const count = this.#push(batch.items, batch.sent, mode);
      batch.sent += count;
      if (batch.sent === batch.count) return true;
      if (count === 0) return false;
    }
  }

  take(mode: Mode, call?: WaitingCall): T | typeof PENDING {
    const heap = this.#heap;
    return this.#whenFilled(mode, () => {
      this.#noteRemoval();
      if (call === undefined || !heap.coder.hasCustom) return heap.pop(PENDING);
      let item: T;
      try {
        item = heap.peek(undefined) as T;
      } catch (error) {
        // As `pop` does: an item that the codec refuses is removed, unless the stack was at fault.
        checkStack();
        heap.discard();
        throw error;
      }
      return mayGoAhead(call) && heap.discard() ? item : PENDING;
    });
  }

  takeMany(max: number, mode: Mode): T[] | typeof PENDING {
    return this.#whenFilled(mode, () => {
      this.#noteRemoval();
      return this.#heap.popMany(max);
    });
  }

  peek(mode: Mode, accept?: Borrower<T>): T | typeof PENDING {
    return this.#whenFilled(mode, () => {
      const item = this.#heap.peek(undefined) as T;
      if (accept !== undefined) this.#lend(item, accept);
      return item;
    });
  }

  isLocked(): boolean {
    return this.#heap.tryLocked(() => false, true);
  }

  toArray(): T[] {
    return this.#locked(WAIT_FOR_LOCK, () => this.#heap.toArray()) as T[];
  }

  clear(): T[] {
    const items = this.takeMany(Infinity, WAIT_FOR_LOCK);
    return items === PENDING ? [] : items;
  }

  close(reason: unknown): void {
    const { header } = this.#heap;
    if (reason === undefined) {
      Atomics.compareExchange(header, STATUS, OPEN, CLOSED);
    } else {
      const text = summarizeError(reason);
      this.#locked(WAIT_FOR_LOCK, () => {
        if (this.isClosed) return;
        this.#reason.clear();
        this.#reason.write(text, reason);
        this.#reason.publish(text.length);
        Atomics.compareExchange(header, STATUS, OPEN, FAILED);
      });
    }
    this.futexes.wake();
  }

  reopen(): void {
    this.#locked(WAIT_FOR_LOCK, () => Atomics.store(this.#heap.header, STATUS, OPEN));
  }

  reset(): void {
    this.#locked(WAIT_FOR_LOCK, () => {
      Atomics.store(this.#heap.header, IS_RESETTING, 1);
      this.#finishReset();
    });
  }

  recover(threadId: number): boolean {
    const held = this.#heap.recover(threadId);
    if (held) this.#locked(TRY_LOCK, () => {});
    this.futexes.forceWake();
    return held;
  }

  /** Every change wakes anyway. */
  markObserved(): void {}

  /** The heap itself refuses a codec that calls back in. */
  checkNotInside(): void {
    if (!this.#isLending) return;
    throw new LockStateError(
      'A codec or a priority function must not block on the channel whose item it was given',
    );
  }

  drainedError(): unknown {
    return drainedError(this.#readReason());
  }

  #readReason(): unknown {
    return Atomics.load(this.#heap.header, STATUS) === FAILED ? this.#reason.read() : undefined;
  }

  #checkOpen(): void {
    if (this.isClosed) throw refusedError(this.#readReason());
  }

  #locked<R>(mode: Mode, action: () => R): R | typeof PENDING {
    const { futexes } = this;
    const heap = this.#heap;
    const run = (): R => {
      if (heap.header[IS_RESETTING] !== 0) this.#finishReset();
      return action();
    };
    try {
      const result =
        mode === WAIT_FOR_LOCK ? heap.locked(run, futexes.method) : heap.tryLocked(run, LOCKED);
      futexes.mustPoll = result === LOCKED;
      return result === LOCKED ? PENDING : result;
    } finally {
      const futex = this.#toWake;
      this.#toWake = undefined;
      try {
        futex?.wake();
      } catch {
        // The stack has overflowed, and the action's outcome stands. This is `forceWake`, without the call.
        const word = futex === futexes.senders ? FUTEXES : FUTEXES + 1;
        Atomics.add(heap.header, word, 2);
        Atomics.notify(heap.header, word);
      }
    }
  }

  #whenFilled<R>(mode: Mode, use: () => R): R | typeof PENDING {
    return this.#locked(mode, () => {
      if (this.#heap.size > 0) return use();
      if (mode !== WAIT_FOR_LOCK && this.isClosed) throw this.drainedError();
      return PENDING;
    });
  }

  #noteRemoval(): void {
    this.#heap.header[REMOVALS]++;
    this.#toWake = this.futexes.senders;
  }

  /** The lock is reentrant, so the user's code in `accept` can remove the item or put one before it. */
  #lend(item: T, accept: Borrower<T>): void {
    const heap = this.#heap;
    const removals = heap.header[REMOVALS];
    const priority = heap.peekPriority();
    const isStillNext = () =>
      heap.header[REMOVALS] === removals && heap.peekPriority() === priority;
    const wasLending = this.#isLending;
    this.#isLending = true;
    try {
      if (!accept(item, isStillNext)) return;
    } finally {
      this.#isLending = wasLending;
    }
    this.#noteRemoval();
    heap.discard();
  }

  /** It can be repeated. */
  #finishReset(): void {
    const heap = this.#heap;
    heap.header[REMOVALS]++;
    heap.clear();
    this.#pushAll(this.#side.loadInitialItems());
    Atomics.store(heap.header, STATUS, OPEN);
    Atomics.store(heap.header, IS_RESETTING, 0);
    this.futexes.wake();
  }

  /** Adds the items from `first` on that fit, and returns how many. */
  #push(items: readonly RankedItem[], first: number, mode: Mode): number {
    this.#checkOpen();
    const count = this.#locked(mode, () => {
      this.#checkOpen();
      const room = this.capacity - this.#heap.size;
      for (let size = Math.min(items.length - first, room); size > 0; size >>= 1) {
        try {
          this.#pushAll(items.slice(first, first + size));
          this.#toWake = this.futexes.receivers;
          return size;
        } catch (error) {
          // Without the memory the channel is full, unless not even an empty one has it.
          if (!(error instanceof CapacityError) || (size === 1 && this.size === 0)) throw error;
        }
      }
      return 0;
    });
    return count === PENDING ? 0 : count;
  }

  /** Adds all or none, even if the thread dies. */
  #pushAll(items: readonly RankedItem[]): void {
    if (items.length === 1) {
      this.#heap.pushEncoded(items[0].scratch, items[0].priority);
    } else if (items.length > 1) {
      this.#heap.pushManyEncoded(
        items.map(({ scratch }) => scratch),
        items.map(({ priority }) => priority),
      );
    }
  }
}
