import type { Coder } from '@syncraft/codec/internal';
import { checkStack, PENDING, tagOf } from '@syncraft/core/internal';
import { RESOLVED } from '../../stack-overflow.js';
import { mayGoAhead, type WaitingCall } from '../../waiting-call.js';
import { drainedError, refusedError } from '../errors.js';
import type { Overflow } from '../options.js';
import type { Borrower } from '../selectable.js';
import { CloseReason } from '../shared/close-reason.js';
import { ChannelFutexes, type Mode, PARKING, TRY_LOCK, WAIT_FOR_LOCK } from '../shared/futexes.js';
import type { ChannelStorage } from '../shared/storage.js';
import { Cursor } from './cursor.js';
import { type NumberArray, RingBatch, RingEncoder, type RingItem } from './encoder.js';
import { FUTEXES, HEAD, INITIAL, REASON, type Settings, TAIL } from './layout.js';
import { OPEN, RedoLog, UNCHANGED } from './redo-log.js';
import { RingSlots } from './slots.js';

/** Tries at reading both ends in one instant, before `size` settles for a close estimate. */
const SIZE_TRIES = 4;

/** Nothing can take the next item from the holder of the head. */
function isStillNext(): boolean {
  return true;
}

/**
 * The storage of a `SharedChannel`: a bounded queue with one lock for senders and one for receivers,
 * after Michael and Scott's two-lock queue. Each end remembers how far the other had got, and looks
 * again only when that is not far enough. `layout.ts` maps the memory, and `cursor.ts` shows why a
 * death tears nothing and no wake-up is lost.
 */
export class Ring<T> implements ChannelStorage<T> {
  readonly futexes: ChannelFutexes;
  readonly capacity: number;
  readonly slots: RingSlots<T>;
  protected readonly head: Cursor;
  protected readonly tail: Cursor;
  readonly #settings: Settings;
  readonly #overflow: Overflow;
  readonly #hasCustomCodec: boolean;
  readonly #encoder: RingEncoder<T>;
  readonly #reason: CloseReason;
  readonly #redoLog: RedoLog;

  constructor(
    buffer: SharedArrayBuffer,
    coder: Coder<T>,
    compactCoder: Coder<T>,
    settings: Settings,
  ) {
    const { capacity } = settings;
    const futexes = new ChannelFutexes(new Int32Array(buffer, 0, INITIAL), FUTEXES, capacity);
    this.futexes = futexes;
    this.capacity = capacity;
    this.head = new Cursor(HEAD, futexes, futexes.senders, capacity);
    this.tail = new Cursor(TAIL, futexes, futexes.receivers, capacity);
    this.slots = new RingSlots(buffer, coder, settings);
    this.#settings = settings;
    this.#overflow = settings.overflow;
    this.#hasCustomCodec = coder.hasCustom;
    this.#encoder = new RingEncoder(coder, compactCoder, settings.maxBytes);
    this.#reason = new CloseReason(futexes.words, REASON);
    this.#redoLog = new RedoLog(this.head, this.tail, this.#reason, futexes);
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
    return this.#redoLog.dropped;
  }

  encode(item: T): RingItem<T> {
    return this.#encoder.encode(item);
  }

  retain(item: RingItem<T>): RingItem<T> {
    return this.#encoder.retain(item);
  }

  encodeMany(items: Iterable<T>): RingBatch {
    return this.#encoder.encodeMany(items);
  }

  /** This and `take` spell out `withLock`, whose closure would make them half as slow again. */
  put(item: RingItem<T>, mode: Mode): boolean {
    const { tail, slots } = this;
    const length = typeof item === 'number' ? 0 : item.length;
    if (!tail.tryLock() && !tail.lockSlowly(mode, this.checkOpen)) return false;
    try {
      const at = tail.position;
      if (!slots.fitsWell(tail.peer, at, length) && !this.lookAtHead(length, mode)) {
        return this.#putWhenFull(item, 0, length, mode);
      }
      slots.write(tail.peer, at, item, 0, length);
      if (tail.commit((at + 1) | 0)) return true;
      throw this.refusedError();
    } finally {
      try {
        if (tail.isHeld || tail.owedMarks !== 0) tail.release();
      } catch {
        tail.isAbandoned = tail.isHeld;
        RESOLVED.then(tail.release);
        Atomics.add(this.futexes.words, FUTEXES + 1, 2);
        Atomics.notify(this.futexes.words, FUTEXES + 1);
      }
    }
  }

  putMany(batch: RingBatch, mode: Mode): boolean {
    if (batch.count === 0) this.checkOpen();
    while (batch.sent < batch.count) {
      const count = this.tail.withLock(mode, () => this.#putSome(batch, mode), this.checkOpen);
      if (count === PENDING || count === 0) return false;
      batch.sent += count;
      // `trySendMany` sends what fits at one instant.
      if (mode === WAIT_FOR_LOCK && this.#overflow === 'wait') break;
    }
    return batch.sent === batch.count;
  }

  take(mode: Mode, call?: WaitingCall): T | typeof PENDING {
    const { head } = this;
    if (!head.tryLock() && !head.lockSlowly(mode)) return PENDING;
    try {
      if (this.countItems(1, mode, true) === 0) return PENDING;
      const at = head.position;
      const item = this.#hasCustomCodec ? this.#readCustom(1)[0] : this.slots.read(at);
      if (call !== undefined && !mayGoAhead(call)) return PENDING;
      head.commit((at + 1) | 0);
      return item;
    } finally {
      try {
        if (head.isHeld || head.owedMarks !== 0) head.release();
      } catch {
        head.isAbandoned = head.isHeld;
        RESOLVED.then(head.release);
        Atomics.add(this.futexes.words, FUTEXES, 2);
        Atomics.notify(this.futexes.words, FUTEXES);
      }
    }
  }

  takeMany(max: number, mode: Mode): T[] | typeof PENDING {
    const { head } = this;
    return head.withLock(mode, () => {
      const count = this.countItems(max, mode, true);
      if (count === 0) return PENDING;
      const at = head.position;
      const items = this.#hasCustomCodec ? this.#readCustom(count) : this.slots.readMany(at, count);
      head.commit((at + items.length) | 0);
      return items;
    });
  }

  /** Fills the start of `target`, and returns with how many items. */
  takeInto(target: NumberArray, mode: Mode): number | typeof PENDING {
    const { head, slots } = this;
    // Checked on each attempt, as a waiting call's array can be transferred away.
    const max = slots.checkTarget(target);
    return head.withLock(mode, () => {
      const count = this.countItems(max, mode, true);
      if (count === 0) return PENDING;
      slots.readInto(head.position, count, target);
      head.commit((head.position + count) | 0);
      return count;
    });
  }

  peek(mode: Mode, accept?: Borrower<T>): T | typeof PENDING {
    const { head } = this;
    return head.withLock(mode, () => {
      if (this.countItems(1, mode, accept !== undefined) === 0) return PENDING;
      const item = this.slots.read(head.position);
      if (accept?.(item, isStillNext)) head.commit((head.position + 1) | 0);
      return item;
    });
  }

  isLocked(): boolean {
    return this.head.withLock(TRY_LOCK, () => false) === PENDING;
  }

  toArray(): T[] {
    return this.head.withLock(WAIT_FOR_LOCK, () => {
      const length = this.countItems(Infinity, WAIT_FOR_LOCK, false);
      const at = this.head.position;
      return Array.from({ length }, (_, i) => this.slots.read((at + i) | 0));
    }) as T[];
  }

  clear(): T[] {
    const items = this.takeMany(Infinity, WAIT_FOR_LOCK);
    return items === PENDING ? [] : items;
  }

  close(reason: unknown): void {
    this.#redoLog.close(reason);
  }

  reopen(): void {
    this.#redoLog.reopen();
  }

  reset(): void {
    const batch = RingBatch.loadInitial(this.futexes.words.buffer, this.#settings);
    const { scratch, count } = batch;
    this.#redoLog.withBothLocks(() => {
      const at = this.tail.position;
      for (let i = 0; i < count; i++) {
        const position = (at + i) | 0;
        this.slots.write(this.head.position, position, scratch, batch.start(i), batch.start(i + 1));
      }
      this.#redoLog.commit(at, (at + count) | 0, 0, OPEN);
    });
    batch.release();
  }

  recover(threadId: number): boolean {
    const held = this.#redoLog.recover(tagOf(threadId));
    this.futexes.forceWake();
    return held;
  }

  markObserved(): void {
    this.head.want();
    this.tail.want();
  }

  checkNotInside(): void {
    this.head.checkNotHeldHere();
    this.tail.checkNotHeldHere();
  }

  drainedError(): unknown {
    return drainedError(this.#reason.read());
  }

  protected readonly checkOpen = (): void => {
    if (this.isClosed) throw this.refusedError();
  };

  protected refusedError(): Error {
    return refusedError(this.#reason.read());
  }

  /**
   * For the holder of the head: how many of `max` items are there. It throws if the channel is
   * drained, except in the mode `WAIT_FOR_LOCK`.
   */
  protected countItems(max: number, mode: Mode, _isTaking: boolean): number {
    const { head } = this;
    if (((head.peer - head.position) | 0) >= max) return max;
    const count = this.lookAtTail(max, mode);
    if (count === 0) this.checkNotDrained(mode);
    return Math.min(count, max);
  }

  /** For the holder of the head. Returns the number of items. */
  protected lookAtTail(wanted: number, mode: Mode): number {
    const { head, tail } = this;
    if (mode === PARKING) tail.want();
    head.backoff.holdBack();
    this.slots.prefetch(head.position);
    head.peer = tail.read(head.peer);
    const count = (head.peer - head.position) | 0;
    head.backoff.note(count, wanted);
    return count;
  }

  /** After `lookAtTail` found nothing. The head's lock keeps a reopening out meanwhile. */
  protected checkNotDrained(mode: Mode): void {
    if (this.tail.wasClosed && mode !== WAIT_FOR_LOCK) throw this.drainedError();
  }

  /** For the holder of the tail. Says whether an item of `length` bytes fits. */
  protected lookAtHead(length: number, mode: Mode, wanted = 1): boolean {
    const { head, tail } = this;
    if (mode === PARKING) head.want();
    tail.backoff.holdBack();
    tail.peer = head.read(tail.peer);
    tail.backoff.note(this.capacity - ((tail.position - tail.peer) | 0), wanted);
    return this.slots.fits(tail.peer, tail.position, length);
  }

  /** For the holder of the tail, who has written `count` items. */
  protected commitItems(count: number): true {
    if (this.tail.commit((this.tail.position + count) | 0)) return true;
    throw this.refusedError();
  }

  /** For the holder of the tail. Returns how many items of the batch it sent or dropped. */
  #putSome(batch: RingBatch, mode: Mode): number {
    const { tail, slots } = this;
    const { scratch, sent } = batch;
    const wanted = batch.count - sent;
    if (slots.varies || ((tail.position - tail.peer) | 0) + wanted > this.capacity) {
      this.lookAtHead(0, mode, wanted);
    }
    const count = slots.writeMany(tail.peer, tail.position, batch);
    if (count > 0 && this.commitItems(count)) return count;
    return this.#putWhenFull(scratch, batch.start(sent), batch.start(sent + 1), mode) ? 1 : 0;
  }

  /** For the holder of the tail. Says whether the overflow policy has dealt with the item. */
  #putWhenFull(item: RingItem<T>, start: number, end: number, mode: Mode): boolean {
    if (this.tail.wasClosedOnLocking) throw this.refusedError();
    if (this.#overflow === 'wait') return false;
    if (this.#overflow === 'drop-newest') {
      this.#redoLog.countDrop();
      return true;
    }
    return this.#dropOldestFor(item, start, end, mode);
  }

  #dropOldestFor(item: RingItem<T>, start: number, end: number, mode: Mode): boolean {
    const { head, tail, slots } = this;
    const at = tail.position;
    const drops = head.withLock(mode, () => {
      let count = 0;
      while (!slots.fits((head.position + count) | 0, at, end - start)) count++;
      slots.write(head.position, at, item, start, end);
      if (count === 0) tail.peer = head.position;
      else
        this.#redoLog.commit(
          (head.position + count) | 0,
          (at + 1) | 0,
          this.dropped + count,
          UNCHANGED,
        );
      return count;
    });
    // With no drop, a receiver has made room. The redo log ignores a racing close, which is sound
    // only while the ring holds an item: an empty one may already have been seen as drained.
    return drops === 0 ? this.commitItems(1) : drops !== PENDING;
  }

  /** For the holder of the head. An item that its codec refuses is removed, or it would block the rest. */
  #readCustom(count: number): T[] {
    const at = this.head.position;
    try {
      return this.slots.readMany(at, count);
    } catch (error) {
      // An item for which there was no stack is not at fault.
      checkStack();
      this.head.commit((at + 1) | 0);
      throw error;
    }
  }
}
