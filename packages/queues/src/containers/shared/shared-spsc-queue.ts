import type { CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import { type Handle, LockStateError, threadId } from '@syncraft/core';
import {
  Attachment,
  BatchingBackoff,
  checkJSON,
  LINE_WORDS,
  mismatch,
  OWN_TAG,
  tagOf,
} from '@syncraft/core/internal';
import { countToTake } from '../queue.js';
import { BoundedQueue } from './bounded-queue.js';
import { CAPACITY, createFixedRegion, FixedValues, powerOfTwo } from './fixed-values.js';
import type { SharedQueueOptions } from './shared-queue.js';

/*
 * Lamport's ring, with each of these on a cache line of its own:
 *
 *   TAIL, HEAD           the positions that the producer and the consumer have published
 *   PRODUCER, CONSUMER   that end's thread, its own copy of its position, and its LIMIT: how far
 *                        it may go before it has to look at the other end again
 *   values               a power of two of them
 *
 * Each end touches the values first and then publishes with one atomic store, so a call takes effect
 * whole or not at all. The other end loads that word before it touches the same values. A third
 * thread that only looks checks its reads with a read-modify-write of HEAD, whose release half keeps
 * them from moving after it, also on arm64. Nobody sleeps, so there is no wake-up to lose.
 */
const LAYOUT = { kind: 'SharedSpscQueue', version: 1 } as const;
const TAIL = LINE_WORDS;
const HEAD = 2 * LINE_WORDS;
const PRODUCER = 3 * LINE_WORDS;
const CONSUMER = 4 * LINE_WORDS;
const VALUES = 5 * LINE_WORDS;
const POSITION = 1;
const LIMIT = 2;
/** V8 folds a constant of this file, and would load an imported one on each call. */
const TAG = OWN_TAG;
/** Just before positions wrap around, so that every use tests it. */
const FIRST_POSITION = 2 ** 29 - 2;

/** Positions and their differences have 30 bits, as V8 in a browser allocates for wider integers. */
function wrap(position: number): number {
  return (position << 2) >> 2;
}

export interface SharedSpscQueueHandle<T = unknown> extends Handle<'SharedSpscQueue'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedSpscQueue<T = unknown> extends BoundedQueue<T> {
  /** Pass it to `SharedSpscQueue.from` in another thread. */
  readonly handle: SharedSpscQueueHandle<T>;
  /** The most items it holds. */
  readonly capacity: number;
  readonly #values: FixedValues<T>;
  readonly #words: Int32Array;
  readonly #mask: number;
  readonly #whenFull: BatchingBackoff;
  readonly #whenEmpty: BatchingBackoff;

  constructor(options: SharedQueueOptions<T, unknown>) {
    super();
    this.handle =
      options instanceof Attachment
        ? options.handle
        : createFixedRegion(
            LAYOUT,
            options,
            (capacity, stride) => VALUES + powerOfTwo(capacity) * stride,
          );
    this.#values = new FixedValues(this.handle);
    this.#words = this.#values.words;
    this.capacity = this.#words[CAPACITY];
    this.#whenFull = new BatchingBackoff(this.capacity);
    this.#whenEmpty = new BatchingBackoff(this.capacity);
    this.#mask = powerOfTwo(this.capacity) - 1;
    if (!(options instanceof Attachment)) this.#words[HEAD] = this.#words[TAIL] = FIRST_POSITION;
  }

  static from<T>(handle: SharedSpscQueueHandle<T>): SharedSpscQueue<T> {
    return new SharedSpscQueue(new Attachment(LAYOUT, handle) as never);
  }

  static fromJSON<T>(
    json: readonly T[],
    options: SharedQueueOptions<T, unknown>,
  ): SharedSpscQueue<T> {
    const queue = new SharedSpscQueue<T>(options);
    for (const item of checkJSON(json)) queue.push(item);
    queue.release();
    return queue;
  }

  /** The number of items. It may leave out those that come or go meanwhile. */
  get size(): number {
    return Math.max(0, wrap(Atomics.load(this.#words, TAIL) - Atomics.load(this.#words, HEAD)));
  }

  /** Adds an item at the back, or answers false if the queue is full. */
  tryPush(item: T): boolean {
    const prepared = this.#values.prepare(item);
    const hasRoom = this.#isClear(PRODUCER) || this.#room(1) > 0;
    const tail = this.#words[PRODUCER + POSITION];
    if (hasRoom) this.#values.write(this.#at(tail), item, prepared);
    prepared?.release();
    if (hasRoom) this.#publish(PRODUCER, TAIL, wrap(tail + 1));
    return hasRoom;
  }

  /**
   * Adds as many items as fit, in one step, and returns how many. `items` is an array or a typed
   * array. If one of those that fit is refused, none is added.
   */
  tryPushMany(items: ArrayLike<T>): number {
    let count = this.#room(lengthOf('items', items));
    const prepared = this.#values.prepareMany(items, count);
    // A getter may have pushed.
    if (prepared !== undefined) count = this.#room(count);
    const tail = this.#words[PRODUCER + POSITION];
    const unwrapped = this.#beforeWrap(tail, count);
    this.#values.writeMany(this.#at(tail), items, prepared, 0, unwrapped);
    this.#values.writeMany(VALUES, items, prepared, unwrapped, count);
    prepared?.release();
    if (count > 0) this.#publish(PRODUCER, TAIL, wrap(tail + count));
    return count;
  }

  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  shift(ifEmpty?: unknown): unknown {
    if (!this.#isClear(CONSUMER) && this.#ready(1) === 0) return ifEmpty;
    const head = this.#words[CONSUMER + POSITION];
    const item = this.#values.read(this.#at(head));
    this.#publish(CONSUMER, HEAD, wrap(head + 1));
    return item;
  }

  /** Removes and returns up to `max` items from the front in one step; by default, all. */
  shiftMany(max = Infinity): T[] {
    const items = new Array<T>(this.#ready(countToTake(max, this.capacity)));
    this.shiftInto(items);
    return items;
  }

  /**
   * Moves items to the start of an array or typed array until it is full, and returns how many. A
   * typed array converts them as on any assignment, so a `Float32Array` rounds.
   */
  shiftInto(target: { readonly length: number; [index: number]: T }): number {
    for (;;) {
      const count = this.#ready(lengthOf('target', target));
      const head = this.#words[CONSUMER + POSITION];
      const unwrapped = this.#beforeWrap(head, count);
      this.#values.readMany(this.#at(head), target, 0, unwrapped);
      this.#values.readMany(VALUES, target, unwrapped, count);
      // A setter of the target has taken some of these items itself.
      if (this.#words[CONSUMER + POSITION] !== head) continue;
      if (count > 0) this.#publish(CONSUMER, HEAD, wrap(head + count));
      return count;
    }
  }

  /** Gives up the ends that this thread has, so that another thread may take them. */
  release(): void {
    this.recover(threadId);
  }

  /** Frees the ends that a dead thread had, and says whether it had any. */
  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    const wasProducer = Atomics.compareExchange(this.#words, PRODUCER, tag, 0) === tag;
    return Atomics.compareExchange(this.#words, CONSUMER, tag, 0) === tag || wasProducer;
  }

  /** @internal */
  protected front(max: number): T[] {
    const words = this.#words;
    for (;;) {
      const head = Atomics.load(words, HEAD);
      const length = Math.min(max, wrap(Atomics.load(words, TAIL) - head));
      const items = Array.from({ length }, (_, i) => this.#values.read(this.#at(head + i)));
      const taken = wrap(Atomics.or(words, HEAD, 0) - head);
      if (taken === 0 || taken < length) return items.slice(taken);
    }
  }

  #at(position: number): number {
    return VALUES + (position & this.#mask) * this.#values.stride;
  }

  /** How many of `count` values from a position lie before the end of the ring. */
  #beforeWrap(position: number, count: number): number {
    return Math.min(count, this.#mask + 1 - (position & this.#mask));
  }

  /** Whether this thread has that end, and is known to be clear to move by one. */
  #isClear(end: number): boolean {
    const words = this.#words;
    return words[end] === TAG && words[end + POSITION] !== words[end + LIMIT];
  }

  /** How many of `wanted` items the producer can add. */
  #room(wanted: number): number {
    if (this.#words[PRODUCER] !== TAG) this.#claim(PRODUCER, TAIL);
    return this.#reach(PRODUCER, HEAD, this.capacity, wanted);
  }

  /** How many of `wanted` items the consumer can take. */
  #ready(wanted: number): number {
    if (this.#words[CONSUMER] !== TAG) this.#claim(CONSUMER, HEAD);
    return this.#reach(CONSUMER, TAIL, 0, wanted);
  }

  #reach(end: number, other: number, lead: number, wanted: number): number {
    const words = this.#words;
    if (wrap(words[end + LIMIT] - words[end + POSITION]) >= wanted) return wanted;
    words[end + LIMIT] = wrap(Atomics.load(words, other) + lead);
    const available = wrap(words[end + LIMIT] - words[end + POSITION]);
    const backoff = end === PRODUCER ? this.#whenFull : this.#whenEmpty;
    if (available <= 1) backoff.caughtUp(wrap(words[end + POSITION] + available));
    return Math.min(wanted, available);
  }

  #publish(end: number, published: number, position: number): void {
    // In this order, since even the call of a built-in can overflow the stack.
    Atomics.store(this.#words, published, position);
    this.#words[end + POSITION] = position;
  }

  /** The last thread here may have died between its two copies of the position. */
  #claim(end: number, published: number): void {
    const words = this.#words;
    const holder = Atomics.compareExchange(words, end, 0, TAG);
    if (holder !== 0) {
      const role = end === PRODUCER ? 'producer' : 'consumer';
      throw new LockStateError(
        `Thread ${holder - 1} is this queue's one ${role}: call release() there, or use a SharedQueue`,
      );
    }
    words[end + POSITION] = words[end + LIMIT] = Atomics.load(words, published);
  }
}

function lengthOf(name: string, array: ArrayLike<unknown>): number {
  if (Array.isArray(array) || (ArrayBuffer.isView(array) && array.length >= 0)) return array.length;
  throw new TypeError(mismatch(name, 'an array or a typed array', array));
}

interface SharedSpscQueueConstructor {
  new <const S extends CodecSpec>(
    options: SharedQueueOptions<CodecValue<S>, S>,
  ): SharedSpscQueue<CodecValue<S>>;
  new <T>(options: SharedQueueOptions<T>): SharedSpscQueue<T>;
  /** Attaches to another thread's queue. */
  from<T>(handle: SharedSpscQueueHandle<T>): SharedSpscQueue<T>;
  /** Opens parsed `toJSON` output as a new queue, with both ends free. */
  fromJSON<T>(json: readonly T[], options: SharedQueueOptions<T>): SharedSpscQueue<T>;
  readonly prototype: SharedSpscQueue<unknown>;
}

/**
 * A bounded queue of fixed-size values for a single producer and a single consumer. Pushing and
 * shifting are wait-free. With `'int32'` or `'float64'` and typed arrays, `tryPushMany` and
 * `shiftInto` allocate nothing once compiled, which suits an audio thread. An end that has caught up
 * with the other may spin for a few microseconds.
 *
 * The first thread to push becomes the producer, and the first to take the consumer. Any other gets
 * a `LockStateError` until `release` or `recover` frees that end.
 *
 * @class
 */
const Typed = SharedSpscQueue as SharedSpscQueueConstructor;
type Typed<T = unknown> = SharedSpscQueue<T>;

export { Typed as SharedSpscQueue };
