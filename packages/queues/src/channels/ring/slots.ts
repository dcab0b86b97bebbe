import { type Coder, Memory, type Scratch } from '@syncraft/codec/internal';
import { mismatch } from '@syncraft/core/internal';
import { measure, type Settings } from './layout.js';
import { NUMBER_ARRAYS, type NumberArray } from './numbers.js';
import type { RingBatch, RingParcel } from './packer.js';

const INT32 = 0;
const UINT32 = 1;
const FLOAT64 = 2;
const FIXED = 3;
const VARYING = 4;
const NUMBER_KINDS = ['int32', 'uint32', 'float64'];

/**
 * The items of a ring, by position. The caller holds the lock of the end that it works on.
 *
 * Items that vary in size lie end to end round the arena, and their slots say where. One that
 * crosses the end of the circle runs on into spare bytes, so it is never split, and the next starts
 * where it would have ended. An empty arena starts again from 0, so a quiet channel touches few pages.
 */
export class Slots<T> {
  /** Only there to keep the read in `prefetch` from being optimized away. */
  prefetched = 0;
  readonly #coder: Coder<T>;
  // Fields that start as small integers, and are given no other number, are read without a check.
  readonly #kind: number = 0;
  readonly #memory: Memory;
  readonly #words: Int32Array;
  readonly #floats: Float64Array;
  readonly #arrayType: (typeof NUMBER_ARRAYS)[string];
  readonly #numbers: NumberArray;
  readonly #slotBytes: number = 0;
  readonly #limit: number = 0;
  readonly #maxBytes: number = 0;
  readonly #mask: number = 0;
  readonly #slotsStart: number = 0;
  readonly #arenaStart: number = 0;
  readonly #arenaBytes: number = 0;

  constructor(buffer: SharedArrayBuffer, coder: Coder<T>, settings: Settings) {
    const { slotCount, slotBytes, slotsStart, arenaStart, arenaBytes } = measure(settings);
    const numberKind = NUMBER_KINDS.indexOf(coder.kind);
    this.#coder = coder;
    this.#kind = numberKind >= 0 ? numberKind : coder.fixedSize < 0 ? VARYING : FIXED;
    this.#memory = new Memory(buffer);
    this.#words = new Int32Array(buffer, slotsStart);
    this.#floats = new Float64Array(buffer, slotsStart);
    this.#arrayType = NUMBER_ARRAYS[coder.kind];
    this.#numbers = new (this.#arrayType ?? Int32Array)(buffer, slotsStart);
    this.#slotBytes = slotBytes;
    this.#limit = Math.max(settings.capacity, 1);
    this.#maxBytes = settings.maxBytes;
    this.#mask = (slotCount - 1) | 0;
    this.#slotsStart = slotsStart | 0;
    this.#arenaStart = arenaStart | 0;
    this.#arenaBytes = arenaBytes | 0;
  }

  get varies(): boolean {
    return this.#kind === VARYING;
  }

  /** Whether an item of `length` bytes fits after those from `head` up to `tail`. */
  fits(head: number, tail: number, length: number): boolean {
    if (((tail - head) | 0) >= this.#limit) return false;
    return this.#kind !== VARYING || head === tail || this.#fitsArena(head, tail, length);
  }

  write(head: number, tail: number, parcel: RingParcel, start: number, end: number): void {
    if (typeof parcel !== 'number') this.#writeBytes(head, tail, parcel, start, end);
    else if (this.#kind === FLOAT64) this.#floats[tail & this.#mask] = parcel;
    else this.#words[tail & this.#mask] = parcel;
  }

  /** Writes the batch's items from `first` on, while they fit after `head`, and returns how many. */
  writeMany(head: number, tail: number, batch: RingBatch, first: number): number {
    const { scratch } = batch;
    const most = Math.min(batch.count - first, this.#limit - ((tail - head) | 0));
    if (this.#kind === VARYING) {
      for (let i = 0; i < most; i++) {
        const start = batch.start(first + i);
        const end = batch.start(first + i + 1);
        if (!this.fits(head, (tail + i) | 0, end - start)) return i;
        this.#writeBytes(head, (tail + i) | 0, scratch, start, end);
      }
      return most;
    }
    const beforeWrap = Math.min(most, this.#mask + 1 - (tail & this.#mask));
    const split = batch.start(first + beforeWrap);
    this.#writeBytes(head, tail, scratch, batch.start(first), split);
    if (beforeWrap < most) this.#writeBytes(head, 0, scratch, split, batch.start(first + most));
    return most;
  }

  /** Reads a word of a slot, so that its cache miss overlaps with the one on the other cursor. */
  prefetch(position: number): void {
    this.prefetched = this.#words[((position & this.#mask) * this.#slotBytes) >> 2] & 1;
  }

  /** Returns the length of an array that `readInto` can fill. */
  checkTarget(target: NumberArray): number {
    const { kind } = this.#coder;
    const Type = this.#arrayType;
    if (Type === undefined) {
      throw new TypeError(
        mismatch('the codec', '"int32", "uint32" or "float64" for this call', kind),
      );
    }
    if (!(target instanceof Type)) {
      throw new TypeError(mismatch('target', `an instance of ${Type.name}`, target));
    }
    if (target.length === 0) throw new RangeError(mismatch('target.length', 'at least 1', 0));
    return target.length;
  }

  readInto(position: number, count: number, target: NumberArray): void {
    const numbers = this.#numbers;
    const slot = position & this.#mask;
    const beforeWrap = Math.min(count, this.#mask + 1 - slot);
    target.set(numbers.subarray(slot, slot + beforeWrap));
    if (beforeWrap < count) target.set(numbers.subarray(0, count - beforeWrap), beforeWrap);
  }

  read(position: number): T {
    const slot = position & this.#mask;
    if (this.#kind === INT32) return this.#words[slot] as T;
    if (this.#kind === FLOAT64) return this.#floats[slot] as T;
    if (this.#kind === UINT32) return (this.#words[slot] >>> 0) as T;
    const coder = this.#coder;
    if (this.#kind === FIXED) {
      return coder.decode(this.#memory, this.#slotsStart + slot * coder.fixedSize, coder.fixedSize);
    }
    const offset = this.#arenaStart + this.#words[2 * slot];
    return coder.decode(this.#memory, offset, this.#words[2 * slot + 1]);
  }

  /** Stops short at an item that a custom codec fails to decode, and throws if that is the first. */
  readMany(position: number, count: number): T[] {
    if (this.#kind === INT32) return this.#readInt32s(position, count) as T[];
    const items = [this.read(position)];
    try {
      for (let i = 1; i < count; i++) items.push(this.read((position + i) | 0));
    } catch {
      // The next call meets that item first, and throws.
    }
    return items;
  }

  // An allocation site of its own, so that V8 keeps these arrays as unboxed integers.
  #readInt32s(position: number, count: number): number[] {
    const words = this.#words;
    const mask = this.#mask;
    const items = new Array<number>(count);
    for (let i = 0; i < count; i++) items[i] = words[(position + i) & mask];
    return items;
  }

  #writeBytes(head: number, tail: number, scratch: Scratch, start: number, end: number): void {
    const slot = tail & this.#mask;
    if (this.#kind !== VARYING) {
      scratch.copyTo(this.#memory, this.#slotsStart + slot * this.#coder.fixedSize, start, end);
      return;
    }
    const offset = head === tail ? 0 : this.#offsetAfter(tail - 1);
    scratch.copyTo(this.#memory, this.#arenaStart + offset, start, end);
    this.#words[2 * slot] = offset;
    this.#words[2 * slot + 1] = end - start;
  }

  #fitsArena(head: number, tail: number, length: number): boolean {
    const gap = this.#offsetAfter(tail - 1) - this.#words[2 * (head & this.#mask)];
    const used = gap > 0 ? gap : gap + this.#arenaBytes;
    return used + (length || 1) <= this.#maxBytes;
  }

  /** An empty item takes one byte, so that a full circle never looks like an empty one. */
  #offsetAfter(position: number): number {
    const slot = position & this.#mask;
    const end = this.#words[2 * slot] + (this.#words[2 * slot + 1] || 1);
    return end < this.#arenaBytes ? end : end - this.#arenaBytes;
  }
}
