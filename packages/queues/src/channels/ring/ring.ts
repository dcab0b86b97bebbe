import type { Coder } from '@syncraft/codec/internal';
import { BatchingBackoff, PENDING, tagOf } from '@syncraft/core/internal';
import type { Overflow } from '../options.js';
import { drainedError, refusedError } from '../outcomes.js';
import { CloseReason } from '../shared/close-reason.js';
import { Signals } from '../shared/signals.js';
import { BRIEF, EXACT, type Mode, PARKING, type Store } from '../shared/store.js';
import { Cursor } from './cursor.js';
import { loadInitialItems } from './initial-items.js';
import { Journal, OPEN, UNCHANGED } from './journal.js';
import { HEAD, REASON, type Settings, SIGNALS, TAIL } from './layout.js';
import type { NumberArray } from './numbers.js';
import { Packer, type RingBatch, type RingParcel } from './packer.js';
import { Slots } from './slots.js';

/** Bytes from which a sender always looks at the head: little beside the copy, and it may rewind. */
const LARGE_BYTES = 1024;
/** Tries at reading both ends in one instant, before `size` settles for a close estimate. */
const SIZE_TRIES = 4;

/**
 * The store of a `SharedChannel`: a bounded queue with one lock for senders and one for receivers,
 * after Michael and Scott's two-lock queue. Each end remembers how far the other had got, and looks
 * again only when that is not far enough. `layout.ts` maps the memory, and `cursor.ts` shows why a
 * death tears nothing and no wake-up is lost.
 */
export class Ring<T> implements Store<T> {
  readonly signals: Signals;
  readonly capacity: number;
  protected readonly words: Int32Array;
  protected readonly head: Cursor;
  protected readonly tail: Cursor;
  readonly slots: Slots<T>;
  readonly #settings: Settings;
  readonly #overflow: Overflow;
  readonly #packer: Packer<T>;
  readonly #reason: CloseReason;
  readonly #journal: Journal;
  readonly #senderPace: BatchingBackoff;
  readonly #receiverPace: BatchingBackoff;

  constructor(buffer: SharedArrayBuffer, coder: Coder<T>, settings: Settings) {
    const words = new Int32Array(buffer);
    const signals = new Signals(words, SIGNALS);
    this.signals = signals;
    this.capacity = settings.capacity;
    this.words = words;
    this.head = new Cursor(words, HEAD, signals, signals.senders);
    this.tail = new Cursor(words, TAIL, signals, signals.receivers);
    this.slots = new Slots(buffer, coder, settings);
    this.#settings = settings;
    this.#overflow = settings.overflow;
    this.#packer = new Packer(coder, settings.maxBytes);
    this.#reason = new CloseReason(words, REASON);
    this.#journal = new Journal(words, this.head, this.tail, this.#reason, signals);
    this.#senderPace = new BatchingBackoff(settings.capacity);
    this.#receiverPace = new BatchingBackoff(settings.capacity);
  }

  get size(): number {
    let size = 0;
    for (let tries = 0, head = this.head.read(); tries < SIZE_TRIES; tries++) {
      size = (this.tail.read() - head) | 0;
      const before = head;
      head = this.head.read(before);
      if (head === before) break;
    }
    return Math.max(0, Math.min(size, this.capacity || 1));
  }

  get isClosed(): boolean {
    return this.tail.isClosed;
  }

  get isDrained(): boolean {
    return this.isClosed && this.size === 0;
  }

  get dropped(): number {
    return this.#journal.dropped;
  }

  pack(item: T): RingParcel {
    return this.#packer.pack(item);
  }

  packMany(items: Iterable<T>): RingBatch {
    return this.#packer.packMany(items);
  }

  put(parcel: RingParcel, mode: Mode): boolean {
    return this.#put(parcel, 0, typeof parcel === 'number' ? 0 : parcel.length, mode);
  }

  putMany(batch: RingBatch, mode: Mode): boolean {
    const { tail, slots } = this;
    if (batch.count === 0 && this.isClosed) throw this.refusedError();
    while (batch.sent < batch.count) {
      if (!tail.tryLock() && !this.lockTail(mode)) return false;
      const at = tail.position;
      const wanted = batch.count - batch.sent;
      if (slots.varies || ((at - tail.peer) | 0) + wanted > this.capacity)
        this.findRoom(0, BRIEF, wanted);
      const count = slots.writeMany(tail.peer, at, batch, batch.sent);
      if (count > 0) {
        if (!tail.commit((at + count) | 0)) throw this.refusedError();
        batch.sent += count;
        if (mode === EXACT && this.#overflow === 'wait') break;
      } else {
        tail.unlock();
        const { scratch, sent } = batch;
        if (!this.#put(scratch, batch.start(sent), batch.start(sent + 1), mode)) return false;
        batch.sent++;
      }
    }
    return batch.sent === batch.count;
  }

  take(mode: Mode): T | typeof PENDING {
    if (this.lockItems(1, mode, true) === 0) return PENDING;
    const { head } = this;
    const at = head.position;
    try {
      return this.slots.read(at);
    } finally {
      // An item that a custom codec cannot decode is taken too, or it would block the channel.
      head.commit((at + 1) | 0);
    }
  }

  takeMany(max: number, mode: Mode): T[] | typeof PENDING {
    const count = this.lockItems(max, mode, true);
    if (count === 0) return PENDING;
    const at = this.head.position;
    let items: T[] | undefined;
    try {
      items = this.slots.readMany(at, count);
      return items;
    } finally {
      this.head.commit((at + (items?.length ?? 1)) | 0);
    }
  }

  /** Fills the start of `target`, and returns with how many items. */
  takeInto(target: NumberArray, mode: Mode): number | typeof PENDING {
    // Checked on each attempt, as a waiting call's array can be transferred away.
    const count = this.lockItems(this.slots.checkTarget(target), mode, true);
    if (count === 0) return PENDING;
    const at = this.head.position;
    this.slots.readInto(at, count, target);
    this.head.commit((at + count) | 0);
    return count;
  }

  peek(mode: Mode, accept?: (item: T) => boolean): T | typeof PENDING {
    if (this.lockItems(1, mode, accept !== undefined) === 0) return PENDING;
    const at = this.head.position;
    let isTaken = false;
    try {
      const item = this.slots.read(at);
      isTaken = accept?.(item) === true;
      return item;
    } finally {
      if (isTaken) this.head.commit((at + 1) | 0);
      else this.head.unlock();
    }
  }

  isHeld(): boolean {
    if (!this.head.lock(BRIEF)) return true;
    this.head.unlock();
    return false;
  }

  toArray(): T[] {
    const length = this.lockItems(Infinity, EXACT, false);
    if (length === 0) return [];
    const at = this.head.position;
    try {
      return Array.from({ length }, (_, i) => this.slots.read((at + i) | 0));
    } finally {
      this.head.unlock();
    }
  }

  clear(): T[] {
    const items = this.takeMany(Infinity, EXACT);
    return items === PENDING ? [] : items;
  }

  close(reason: unknown): void {
    this.#journal.close(reason);
  }

  reopen(): void {
    this.#journal.reopen();
  }

  reset(): void {
    const batch = loadInitialItems(this.words.buffer, this.#settings);
    const { scratch, count } = batch;
    this.#journal.lockBoth();
    const at = this.tail.position;
    for (let i = 0; i < count; i++) {
      const position = (at + i) | 0;
      this.slots.write(this.head.position, position, scratch, batch.start(i), batch.start(i + 1));
    }
    this.#journal.commit(at, (at + count) | 0, 0, OPEN);
    batch.release();
  }

  recover(threadId: number): boolean {
    const held = this.#journal.recover(tagOf(threadId));
    this.signals.forceWake();
    return held;
  }

  markObserved(): void {
    this.head.want();
    this.tail.want();
  }

  checkNotInside(): void {
    this.head.checkNotHeldHere();
  }

  drainedError(): unknown {
    return drainedError(this.#reason.read());
  }

  protected refusedError(): Error {
    return refusedError(this.#reason.read());
  }

  /** The slow way to the tail's lock. Throws if the channel is closed. */
  protected lockTail(mode: Mode): boolean {
    if (!this.isClosed) {
      if (!this.tail.lock(mode)) return false;
      if (!this.isClosed) return true;
      this.tail.unlock();
    }
    throw this.refusedError();
  }

  /** Locks the head and returns how many of `max` items are there. With none, it holds no lock. */
  protected lockItems(max: number, mode: Mode, _takes: boolean): number {
    const { head } = this;
    if (!head.tryLock() && !head.lock(mode)) return 0;
    if (((head.peer - head.position) | 0) >= max) return max;
    const count = this.countItems(max, mode);
    return count > 0 ? Math.min(count, max) : this.unlockEmpty(mode);
  }

  /** For the holder of the head: looks at the tail again. */
  protected countItems(wanted: number, mode: Mode): number {
    const { head, tail } = this;
    if (mode === PARKING) tail.want();
    this.#receiverPace.holdBack();
    this.slots.prefetch(head.position);
    head.peer = tail.read(head.peer);
    const count = (head.peer - head.position) | 0;
    this.#receiverPace.note(count, wanted, tail.wasBusy);
    return count;
  }

  /** After `countItems` found nothing. Throws if that is final, except in `EXACT` mode. */
  protected unlockEmpty(mode: Mode): 0 {
    const isDrained = this.tail.wasClosed && mode !== EXACT;
    // Read under the lock, which keeps a reopening out.
    const error = isDrained ? this.drainedError() : undefined;
    this.head.unlock();
    if (isDrained) throw error;
    return 0;
  }

  /** For the holder of the tail: looks at the head again. */
  protected findRoom(length: number, mode: Mode, wanted = 1): boolean {
    const { head, tail } = this;
    if (mode === PARKING) head.want();
    this.#senderPace.holdBack();
    tail.peer = head.read(tail.peer);
    this.#senderPace.note(this.capacity - ((tail.position - tail.peer) | 0), wanted, head.wasBusy);
    return this.slots.fits(tail.peer, tail.position, length);
  }

  #put(parcel: RingParcel, start: number, end: number, mode: Mode): boolean {
    const { tail, slots } = this;
    if (!tail.tryLock() && !this.lockTail(mode)) return false;
    const at = tail.position;
    const length = end - start;
    if (length >= LARGE_BYTES || !slots.fits(tail.peer, at, length)) {
      if (!this.findRoom(length, mode)) return this.#overflowWith(parcel, start, end, mode);
    }
    slots.write(tail.peer, at, parcel, start, end);
    return this.#commitOne(at);
  }

  #commitOne(at: number): true {
    if (this.tail.commit((at + 1) | 0)) return true;
    throw this.refusedError();
  }

  /** For the holder of the tail, which it releases, when the ring is full. */
  #overflowWith(parcel: RingParcel, start: number, end: number, mode: Mode): boolean {
    const { head, tail, slots } = this;
    let hasBoth = false;
    try {
      if (this.#overflow === 'drop-newest') this.#journal.countDrop();
      hasBoth = this.#overflow === 'drop-oldest' && head.lock(mode);
    } finally {
      if (!hasBoth) tail.unlock();
    }
    if (!hasBoth) return this.#overflow === 'drop-newest';
    const at = tail.position;
    let drops = 0;
    while (!slots.fits((head.position + drops) | 0, at, end - start)) drops++;
    slots.write(head.position, at, parcel, start, end);
    const newHead = (head.position + drops) | 0;
    if (drops === 0) {
      // A receiver has made room. The journal ignores a racing close, which is sound only while the
      // ring holds an item: an empty one may already have been seen as drained.
      head.unlock();
      tail.peer = newHead;
      return this.#commitOne(at);
    }
    this.#journal.commit(newHead, (at + 1) | 0, this.dropped + drops, UNCHANGED);
    return true;
  }
}
