import { Memory } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import { measure, type Settings } from './layout.js';

/** The least by which the region grows, in bytes. Each growth is a system call. */
const MIN_GROWTH_BYTES = 2 ** 16;
/** Short items claim the cache lines ahead of them in blocks of this many bytes: 16 lines. */
const PREFETCH_BYTES = 1024;
const CACHE_LINE_BYTES = 64;

/**
 * Where the items of a ring lie, when they vary in size. Each is contiguous, so that it is written
 * and read by one native copy, and its slot holds its offset and length. There are two circles:
 *
 *   small   takes items while they fit in it, so that a stream reuses memory that is in the cache
 *   main    takes them from then on, until the ring is next empty. An item that crosses its end runs
 *           on into spare bytes, and the next starts where it would have ended
 *
 * The arena keeps no state: everything follows from the slots of the oldest and the newest item. So
 * an item that is written and not committed leaves no trace. Only the main circle counts towards
 * the limit, and a ring with an exact limit has no small one.
 */
export class Arena {
  #memory: Memory;
  readonly #buffer: SharedArrayBuffer;
  readonly #slots: Int32Array;
  // Fields that start as small integers, and are given no other number, are read without a check.
  readonly #mask: number = 0;
  readonly #smallStart: number = 0;
  readonly #mainStart: number = 0;
  readonly #mainBytes: number = 0;
  readonly #heldBytes: number = 0;
  readonly #isPadded: boolean;

  constructor(buffer: SharedArrayBuffer, settings: Settings) {
    const { slotCount, slotsStart, arenaStart, smallCircleBytes, mainCircleBytes } =
      measure(settings);
    this.#buffer = buffer;
    this.#memory = new Memory(buffer);
    this.#slots = new Int32Array(buffer, slotsStart, 2 * slotCount);
    this.#mask = (slotCount - 1) | 0;
    this.#smallStart = arenaStart | 0;
    this.#mainStart = (arenaStart + smallCircleBytes) | 0;
    this.#mainBytes = mainCircleBytes | 0;
    this.#heldBytes = settings.heldBytes;
    this.#isPadded = settings.heldBytes > settings.maxBytes;
  }

  offsetAt(position: number): number {
    return this.#slots[2 * (position & this.#mask)];
  }

  lengthAt(position: number): number {
    return this.#slots[2 * (position & this.#mask) + 1];
  }

  /** Views that reach at least to `end`, for a reader: a sender may have grown the region. */
  memoryUpTo(end: number): Memory {
    if (end > this.#memory.bytes.length) this.#memory = new Memory(this.#buffer);
    return this.#memory;
  }

  /** Whether an item of `length` bytes fits after those from `head` up to `tail`. */
  fits(head: number, tail: number, length: number): boolean {
    if (head === tail || this.offsetAt(tail - 1) < this.#mainStart) return true;
    const gap = this.#nextInMain(tail - 1) - Math.max(this.offsetAt(head), this.#mainStart);
    return (gap > 0 ? gap : gap + this.#mainBytes) + this.#span(length) <= this.#heldBytes;
  }

  /** `fits`, and without leaving the small circle. */
  fitsInPlace(head: number, tail: number, length: number): boolean {
    if (head === tail || this.offsetAt(tail - 1) >= this.#mainStart) {
      return this.fits(head, tail, length);
    }
    return this.#place(head, tail, length) < this.#mainStart;
  }

  /** Fills in the slot at `tail`, and returns the memory in which to write at `offsetAt(tail)`. */
  allocate(head: number, tail: number, length: number): Memory {
    const offset = this.#place(head, tail, length);
    if (offset + length > this.#memory.bytes.length) this.#grow(offset + length);
    if ((offset ^ (offset + length)) >= PREFETCH_BYTES && length < PREFETCH_BYTES) {
      this.#prefetchAfter(offset + length, head === tail ? 0 : this.offsetAt(head));
    }
    this.#slots[2 * (tail & this.#mask)] = offset;
    this.#slots[2 * (tail & this.#mask) + 1] = length;
    return this.#memory;
  }

  #place(head: number, tail: number, length: number): number {
    const start = this.#smallStart;
    const end = this.#mainStart;
    const span = this.#span(length);
    if (head === tail) return start + span <= end ? start : end;
    const newest = this.offsetAt(tail - 1);
    if (newest >= end) return this.#nextInMain(tail - 1);
    const oldest = this.offsetAt(head);
    const next = newest + this.#span(this.lengthAt(tail - 1));
    if (next <= oldest) return next + span <= oldest ? next : end;
    if (next + span <= end) return next;
    return start + span <= oldest ? start : end;
  }

  /**
   * Writes a byte to each free cache line of the next block. A send's commit waits for its cache
   * misses, so it is cheaper for one send to have many at once than for each to have its own.
   */
  #prefetchAfter(end: number, oldest: number): void {
    const { bytes } = this.#memory;
    const start = (end & -PREFETCH_BYTES) + PREFETCH_BYTES;
    const limit = Math.min(start + PREFETCH_BYTES, oldest >= end ? oldest : bytes.length);
    for (let at = start; at < limit; at += CACHE_LINE_BYTES) bytes[at] = 0;
  }

  #nextInMain(position: number): number {
    const next = this.offsetAt(position) + this.#span(this.lengthAt(position));
    return next - this.#mainStart < this.#mainBytes ? next : next - this.#mainBytes;
  }

  /** An empty item takes room too, so that a full circle never looks like an empty one. */
  #span(length: number): number {
    return this.#isPadded ? ((length || 1) + 7) & ~7 : length || 1;
  }

  /** Only the holder of the tail grows the region, so nobody else can have grown it further. */
  #grow(end: number): void {
    const buffer = this.#buffer;
    if (end > buffer.byteLength) {
      const step = Math.max(buffer.byteLength - this.#smallStart, MIN_GROWTH_BYTES);
      const byteLength = Math.min(Math.max(end, buffer.byteLength + step), buffer.maxByteLength);
      try {
        buffer.grow(byteLength);
      } catch (cause) {
        const message = `SharedChannel could not get ${byteLength} bytes of shared memory`;
        throw new CapacityError(message, { cause });
      }
    }
    this.#memory = new Memory(buffer);
  }
}
