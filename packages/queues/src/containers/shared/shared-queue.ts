import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import type { Scratch } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  Attachment,
  BatchingBackoff,
  backOff,
  checkJSON,
  IS_ORDERED,
  LINE_WORDS,
  OWN_TAG,
  tagOf,
} from '@syncraft/core/internal';
import { countToTake } from '../queue.js';
import { BoundedQueue } from './bounded-queue.js';
import { CAPACITY, createFixedRegion, FixedValues, powerOfTwo } from './fixed-values.js';

/*
 *   HEAD              the position of the front item
 *   TAIL, NEXT_CELL   hints for producers; TAIL may lag, and is never ahead
 *   ring              for each position, modulo a power of two: its lap | the cell with its item
 *   claims            for each cell, [ OWNER ][ POSITION ]; apart, as only producers touch them
 *   cells             values, SPARE_CELLS more than the capacity
 *
 * A producer claims a cell, fills it, and then publishes it with one compare-and-swap on the first
 * ring entry that still shows the previous lap. A consumer reads the cell and then takes it with
 * one compare-and-swap on HEAD. So nobody holds a place in line: a thread that stalls or dies keeps
 * one cell at most, and the others go past it. Nobody sleeps, so there is no wake-up to lose.
 *
 * A cell is in use while the ring entry for its POSITION names it and HEAD has not passed that.
 * Ordering: a value is written before the swap that publishes it, and read after loading that
 * entry. The read is checked by a read-modify-write of HEAD, whose release half keeps the read from
 * moving after it, also on arm64. A producer reuses the cell only after it has loaded a later HEAD.
 *
 * TAIL must not be seen before the swap that it follows, or another producer would publish past an
 * empty entry. x86 keeps a plain store in that order. Elsewhere the store is atomic: on arm64 that is
 * STLR, which follows all earlier accesses.
 *
 * Laps repeat after 2^31 positions, so no call may stay suspended while that many items pass.
 */
const LAYOUT = { kind: 'SharedQueue', version: 1 } as const;
const HEAD = LINE_WORDS;
const TAIL = 2 * LINE_WORDS;
const NEXT_CELL = TAIL + 1;
const RING = 3 * LINE_WORDS;
const OWNER = 0;
const POSITION = 1;
const CLAIM_WORDS = 2;

/** Positions wrap around in 32 bits. They start just before the sign does, so every use tests it. */
const FIRST_POSITION = 2 ** 31 - 2;
/** Cells beyond the capacity. While fewer pushes than this are stalled, no other waits for a cell. */
const SPARE_CELLS = 32;

function ringSize(capacity: number): number {
  return powerOfTwo(Math.max(capacity, SPARE_CELLS));
}

function later(a: number, b: number): number {
  return ((a - b) | 0) < 0 ? b : a;
}

export interface SharedQueueOptions<T = unknown, S = CodecFor<T>> {
  /** The most items it holds: from 1 to 2^24. */
  capacity: number;
  /** A fixed-size codec: a number type, `'boolean'`, or a record of those. */
  value: S;
}

export interface SharedQueueHandle<T = unknown> extends Handle<'SharedQueue'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedQueue<T = unknown> extends BoundedQueue<T> {
  /** Pass it to `SharedQueue.from` in another thread. */
  readonly handle: SharedQueueHandle<T>;
  /** The most items it holds. */
  readonly capacity: number;
  readonly #values: FixedValues<T>;
  readonly #words: Int32Array;
  readonly #mask: number;
  readonly #whenFull: BatchingBackoff;
  readonly #whenEmpty: BatchingBackoff;
  /** The OWNER word that the last push set. */
  #owner = 0;
  /** HEAD as last loaded, which spares producers the consumers' cache line. */
  #head: number;
  /** TAIL as last written here. If it has moved, `#head` may be too old to compare. */
  #tail: number;

  constructor(options: SharedQueueOptions<T, unknown>) {
    super();
    this.handle =
      options instanceof Attachment
        ? options.handle
        : createFixedRegion(
            LAYOUT,
            options,
            (capacity, stride) =>
              RING + ringSize(capacity) + (capacity + SPARE_CELLS) * (CLAIM_WORDS + stride),
          );
    this.#values = new FixedValues(this.handle);
    this.#words = this.#values.words;
    this.capacity = this.#words[CAPACITY];
    this.#whenFull = new BatchingBackoff(this.capacity);
    this.#whenEmpty = new BatchingBackoff(this.capacity);
    this.#mask = ringSize(this.capacity) - 1;
    if (!(options instanceof Attachment)) this.#format();
    this.#tail = this.#words[TAIL];
    this.#head = Atomics.load(this.#words, HEAD);
  }

  static from<T>(handle: SharedQueueHandle<T>): SharedQueue<T> {
    return new SharedQueue(new Attachment(LAYOUT, handle) as never);
  }

  static fromJSON<T>(json: readonly T[], options: SharedQueueOptions<T, unknown>): SharedQueue<T> {
    const queue = new SharedQueue<T>(options);
    for (const item of checkJSON(json)) queue.push(item);
    return queue;
  }

  /** The number of items. It may leave out those that come or go meanwhile. */
  get size(): number {
    const words = this.#words;
    let tail = later(Atomics.load(words, TAIL), Atomics.load(words, HEAD));
    for (let i = 0; i < this.capacity && this.#cellOf(tail) >= 0; i++) tail = (tail + 1) | 0;
    return Math.max(0, (tail - Atomics.load(words, HEAD)) | 0);
  }

  /** Adds an item at the back, or answers false if the queue is full. */
  tryPush(item: T): boolean {
    const prepared = this.#values.prepare(item);
    try {
      return this.#push(item, prepared);
    } catch (error) {
      // The stack has overflowed before the item was published, so its cell is free again.
      if (this.#words[this.#owner] === OWN_TAG && this.#owner !== 0) this.#words[this.#owner] = 0;
      throw error;
    }
  }

  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    const words = this.#words;
    // A plain read is only a guess, which either branch checks.
    for (let head = words[HEAD], found = head; ; head = found) {
      const cell = this.#cellOf(head);
      if (cell < 0) {
        found = Atomics.load(words, HEAD);
        if (found !== head) continue;
        this.#whenEmpty.caughtUp(head);
        return ifEmpty;
      } else {
        const item = this.#values.read(this.#valueAt(cell));
        found = Atomics.compareExchange(words, HEAD, head, (head + 1) | 0);
        if (found === head) return item;
      }
    }
  }

  /**
   * Removes and returns up to `max` items from the front in one step; by default, all. It may leave
   * items that are pushed during the call, as one swap cannot also check the other end.
   */
  shiftMany(max = Infinity): T[] {
    return this.front(countToTake(max, this.capacity), true);
  }

  /** Frees the cell that a dead thread was filling, and says whether there was one. */
  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    const words = this.#words;
    for (let cell = 0; cell < this.capacity + SPARE_CELLS; cell++) {
      const owner = this.#claimAt(cell) + OWNER;
      if (words[owner] === tag && Atomics.compareExchange(words, owner, tag, 0) === tag)
        return true;
    }
    return false;
  }

  /** @internal */
  protected front(max: number, isTaking = false): T[] {
    const words = this.#words;
    for (;;) {
      const start = Atomics.load(words, HEAD);
      const items: T[] = [];
      while (items.length < max) {
        const cell = this.#cellOf((start + items.length) | 0);
        if (cell < 0) break;
        items.push(this.#values.read(this.#valueAt(cell)));
      }
      const end = (start + items.length) | 0;
      // Other consumers may have taken the first few; the rest are still good.
      let head = start;
      do {
        const found = Atomics.compareExchange(words, HEAD, head, isTaking ? end : head);
        if (found === head) return head === start ? items : items.slice((head - start) | 0);
        head = found;
      } while (((end - head) | 0) > 0);
    }
  }

  #push(item: T, prepared: Scratch | undefined): boolean {
    const words = this.#words;
    const mask = this.#mask;
    let tail = words[TAIL];
    if (tail !== this.#tail) this.#head = Atomics.load(words, HEAD);
    let cell = -1;
    let isPushed = false;
    while (!isPushed) {
      if ((tail - this.#head) >>> 0 >= this.capacity) {
        // The tail is loaded first, so that the queue was full when HEAD was loaded.
        tail = later(tail, Atomics.load(words, TAIL));
        this.#head = Atomics.load(words, HEAD);
        tail = later(tail, this.#head);
        if (((tail - this.#head) | 0) >= this.capacity) break;
      }
      if (cell < 0) {
        cell = this.#claimCell();
        this.#values.write(this.#valueAt(cell), item, prepared);
        prepared?.release();
      }
      words[this.#owner + POSITION] = tail;
      const index = RING + (tail & mask);
      const vacant = this.#lap(tail - mask - 1);
      const expected = vacant | (words[index] & (2 * mask + 1));
      const found = Atomics.compareExchange(words, index, expected, this.#lap(tail) | cell);
      isPushed = found === expected;
      if (isPushed || (found & ~(2 * mask + 1)) !== vacant) tail = (tail + 1) | 0;
    }
    if (cell >= 0) {
      this.#tail = tail;
      if (IS_ORDERED) words[TAIL] = tail;
      else Atomics.store(words, TAIL, tail);
      Atomics.store(words, this.#owner, 0);
    } else {
      prepared?.release();
    }
    if (!isPushed) this.#whenFull.caughtUp(tail);
    return isPushed;
  }

  /** The high bits of a position's ring entry. The low bits have room for twice the ring's size. */
  #lap(position: number): number {
    return (position & ~this.#mask) << 1;
  }

  /** The cell that is published at a position, or -1. */
  #cellOf(position: number): number {
    const entry = Atomics.load(this.#words, RING + (position & this.#mask));
    const cell = entry & (2 * this.#mask + 1);
    return (entry ^ cell) === this.#lap(position) ? cell : -1;
  }

  #claimAt(cell: number): number {
    return RING + this.#mask + 1 + cell * CLAIM_WORDS;
  }

  #valueAt(cell: number): number {
    return this.#claimAt(this.capacity + SPARE_CELLS) + cell * this.#values.stride;
  }

  /** Cells are used in turn, so the next is nearly always free. */
  #claimCell(): number {
    const words = this.#words;
    for (let cell = words[NEXT_CELL], round = 0; ; ) {
      const next = cell + 1 === this.capacity + SPARE_CELLS ? 0 : cell + 1;
      const owner = this.#claimAt(cell) + OWNER;
      if (Atomics.compareExchange(words, owner, 0, OWN_TAG) === 0) {
        this.#owner = owner;
        if (!this.#isInUse(cell)) {
          words[NEXT_CELL] = next;
          return cell;
        }
        Atomics.store(words, owner, 0);
      }
      if (next === 0) backOff(round++, 0);
      cell = next;
    }
  }

  #isInUse(cell: number): boolean {
    const position = this.#words[this.#claimAt(cell) + POSITION];
    if (((position - this.#head) | 0) < 0) return false;
    this.#head = Atomics.load(this.#words, HEAD);
    return ((position - this.#head) | 0) >= 0 && this.#cellOf(position) === cell;
  }

  #format(): void {
    const words = this.#words;
    words[HEAD] = words[TAIL] = FIRST_POSITION;
    for (let position = FIRST_POSITION - this.#mask - 1; position < FIRST_POSITION; position++) {
      words[RING + (position & this.#mask)] = this.#lap(position);
    }
    for (let cell = 0; cell < this.capacity + SPARE_CELLS; cell++) {
      words[this.#claimAt(cell) + POSITION] = FIRST_POSITION - 1;
    }
  }
}

interface SharedQueueConstructor {
  new <const S extends CodecSpec>(
    options: SharedQueueOptions<CodecValue<S>, S>,
  ): SharedQueue<CodecValue<S>>;
  new <T>(options: SharedQueueOptions<T>): SharedQueue<T>;
  /** Attaches to another thread's queue. */
  from<T>(handle: SharedQueueHandle<T>): SharedQueue<T>;
  /** Opens parsed `toJSON` output as a new queue. */
  fromJSON<T>(json: readonly T[], options: SharedQueueOptions<T>): SharedQueue<T>;
  readonly prototype: SharedQueue<unknown>;
}

/**
 * A bounded lock-free queue of fixed-size values, for any number of producers and consumers. It
 * never waits for an item or for room: use `SharedChannel` for that.
 *
 * A push waits for another only if 32 or more are stalled at once. No call may stay suspended while
 * 2^31 items pass. An end that has caught up with a busy other end may spin for a few microseconds.
 *
 * @class
 */
const Typed = SharedQueue as SharedQueueConstructor;
type Typed<T = unknown> = SharedQueue<T>;

export { Typed as SharedQueue };
