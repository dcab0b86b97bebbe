import type { Scratch } from '@syncraft/codec/internal';
import { OWNER_WORDS, type StoreHandle } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import { checkIterable, PENDING, summarizeError } from '@syncraft/core/internal';
import { HeapStore } from '@syncraft/heap/internal';
import { drainedError, refusedError, tooLargeError } from '../outcomes.js';
import type { CloseReason } from '../shared/close-reason.js';
import { Signals } from '../shared/signals.js';
import { type Batch, EXACT, type Mode, type Store } from '../shared/store.js';

/*
 * A `HeapStore`, whose one lock orders every operation and whose journal survives a death, with
 * three words in its header:
 *
 *   SIGNALS   the senders' and the receivers' futex
 *   STATUS    OPEN, CLOSED, or FAILED when there is a reason, which has a region of its own
 *
 * No wake-up is lost: a waiter announces itself before it looks under the lock, and every change is
 * followed by a wake, from its maker or from `recover`. A waiter that finds the lock taken has
 * seen nothing, so it polls. A send that passed its check of STATUS goes before a racing close,
 * and holds the lock until it is done, so no receiver can tell otherwise.
 */
const SIGNALS = OWNER_WORDS;
const STATUS = OWNER_WORDS + 2;

const OPEN = 0;
const CLOSED = 1;
const FAILED = 2;

interface RankedParcel {
  readonly scratch: Scratch;
  readonly priority: number;
  release(): void;
}

interface RankedBatch extends Batch {
  readonly parcels: readonly RankedParcel[];
}

function releaseParcel(this: RankedParcel): void {
  this.scratch.release();
}

function toBatch(parcels: readonly RankedParcel[]): RankedBatch {
  const release = (): void => {
    for (const parcel of parcels) parcel.release();
  };
  return { parcels, count: parcels.length, sent: 0, release };
}

/** The store of a `SharedPriorityChannel`. */
export class PriorityStore<T> implements Store<T> {
  readonly signals: Signals;
  readonly capacity: number;
  mustPoll = false;
  readonly #heap: HeapStore<T>;
  /** The same memory with the codec `'bytes'`, which stores an encoding as it is. */
  readonly #rawHeap: HeapStore<Uint8Array>;
  readonly #reason: CloseReason;
  readonly #rank: (item: T) => number;
  readonly #maxBytes: number;
  #isLending = false;

  constructor(
    handle: StoreHandle,
    value: unknown,
    reason: CloseReason,
    capacity: number,
    rank: (item: T) => number,
  ) {
    const heap = new HeapStore<T>(handle, value);
    this.signals = new Signals(heap.header, SIGNALS);
    this.capacity = capacity;
    this.#heap = heap;
    this.#rawHeap = new HeapStore({ ...handle, value: 'bytes' });
    this.#reason = reason;
    this.#rank = rank;
    this.#maxBytes = handle.buffer.maxByteLength;
  }

  get size(): number {
    return this.#heap.size;
  }

  /** False while another thread has the lock, which may be a send that went before the close. */
  get isDrained(): boolean {
    const took = this.isClosed ? this.#heap.tryEnter() : undefined;
    if (took === undefined) return false;
    const isEmpty = this.#heap.size === 0;
    this.#heap.leave(took);
    return isEmpty;
  }

  get isClosed(): boolean {
    return Atomics.load(this.#heap.header, STATUS) !== OPEN;
  }

  pack(item: T): RankedParcel {
    const priority = this.#rank(item);
    const scratch = this.#heap.coder.encode(item);
    if (scratch.length <= this.#maxBytes) return { scratch, priority, release: releaseParcel };
    throw tooLargeError(scratch.length, this.#maxBytes);
  }

  packMany(items: Iterable<T>): RankedBatch {
    return toBatch(Array.from(checkIterable('items', items), (item) => this.pack(item)));
  }

  put(parcel: RankedParcel, mode: Mode): boolean {
    return this.#push([parcel], 0, mode) === 1;
  }

  putMany(batch: RankedBatch, mode: Mode): boolean {
    // A short push may have been halved for lack of memory, so only an empty one means full.
    for (;;) {
      const count = this.#push(batch.parcels, batch.sent, mode);
      batch.sent += count;
      if (batch.sent === batch.count) return true;
      if (count === 0) return false;
    }
  }

  take(mode: Mode): T | typeof PENDING {
    return this.#whenFilled(mode, () => this.#heap.pop(PENDING));
  }

  takeMany(max: number, mode: Mode): T[] | typeof PENDING {
    return this.#whenFilled(mode, () => this.#heap.popMany(max));
  }

  peek(mode: Mode, accept?: (item: T) => boolean): T | typeof PENDING {
    return this.#whenFilled(mode, () => {
      const item = this.#heap.peek(undefined) as T;
      this.#isLending = true;
      try {
        if (accept?.(item)) this.#heap.pop(undefined);
      } finally {
        this.#isLending = false;
      }
      return item;
    });
  }

  isHeld(): boolean {
    const took = this.#heap.tryEnter();
    if (took !== undefined) this.#heap.leave(took);
    return took === undefined;
  }

  toArray(): T[] {
    return this.#locked(() => this.#heap.toArray());
  }

  clear(): T[] {
    const items = this.takeMany(Infinity, EXACT);
    return items === PENDING ? [] : items;
  }

  close(reason: unknown): void {
    const { header } = this.#heap;
    if (reason === undefined) {
      Atomics.compareExchange(header, STATUS, OPEN, CLOSED);
    } else {
      const text = summarizeError(reason);
      this.#locked(() => {
        if (this.isClosed) return;
        this.#reason.clear();
        this.#reason.write(text, reason);
        this.#reason.publish(text.length);
        Atomics.compareExchange(header, STATUS, OPEN, FAILED);
      });
    }
    this.signals.wake();
  }

  reopen(): void {
    this.#locked(() => Atomics.store(this.#heap.header, STATUS, OPEN));
  }

  recover(threadId: number): boolean {
    const held = this.#heap.recover(threadId);
    this.signals.forceWake();
    return held;
  }

  /** Every change wakes anyway. */
  markObserved(): void {}

  /** The heap refuses a codec that calls back in. */
  checkNotInside(): void {}

  drainedError(): unknown {
    return drainedError(this.#readReason());
  }

  #readReason(): unknown {
    return Atomics.load(this.#heap.header, STATUS) === FAILED ? this.#reason.read() : undefined;
  }

  #checkOpen(): void {
    if (this.isClosed) throw refusedError(this.#readReason());
  }

  #locked<R>(action: () => R): R {
    const took = this.#enter(EXACT) as boolean;
    try {
      return action();
    } finally {
      this.#heap.leave(took);
    }
  }

  /** Whether it took the lock, or undefined if it must try again. */
  #enter(mode: Mode, heap: HeapStore<unknown> = this.#heap): boolean | undefined {
    let took: boolean | undefined;
    if (mode === EXACT) took = heap.enter();
    // While an item is lent, a waiter of this thread could otherwise take it too.
    else if (!this.#isLending) took = heap.tryEnter();
    this.mustPoll = took === undefined;
    return took;
  }

  /** Adds the parcels from `first` on that fit, and returns how many. */
  #push(parcels: readonly RankedParcel[], first: number, mode: Mode): number {
    const heap = this.#rawHeap;
    this.#checkOpen();
    const took = this.#enter(mode, heap);
    if (took === undefined) return 0;
    let count: number;
    try {
      this.#checkOpen();
      count = Math.min(parcels.length - first, this.capacity - heap.size);
      while (count > 0 && !this.#pushAll(parcels.slice(first, first + count))) count >>= 1;
    } finally {
      heap.leave(took);
    }
    if (count > 0) this.signals.receivers.wake();
    return count;
  }

  /** Adds all or none, even if the thread dies. False if there is no memory for them now. */
  #pushAll(parcels: readonly RankedParcel[]): boolean {
    const heap = this.#rawHeap;
    try {
      if (parcels.length === 1) {
        heap.pushEncoded(parcels[0].scratch, parcels[0].priority);
      } else {
        heap.pushMany(
          parcels.map(({ scratch }) => scratch.bytes.subarray(0, scratch.length)),
          parcels.map(({ priority }) => priority),
        );
      }
      return true;
    } catch (error) {
      if (error instanceof CapacityError && (parcels.length > 1 || heap.size > 0)) return false;
      throw error;
    }
  }

  #whenFilled<R>(mode: Mode, use: () => R): R | typeof PENDING {
    const heap = this.#heap;
    const took = this.#enter(mode);
    if (took === undefined) return PENDING;
    const before = heap.size;
    try {
      if (before > 0) return use();
      if (mode !== EXACT && this.isClosed) throw this.drainedError();
      return PENDING;
    } finally {
      const hasShrunk = heap.size < before;
      heap.leave(took);
      if (hasShrunk) this.signals.senders.wake();
    }
  }
}
