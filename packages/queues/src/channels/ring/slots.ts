import { type Coder, Memory, type Scratch } from '@syncraft/codec/internal';
import { mismatch } from '@syncraft/core/internal';
import { Arena } from './arena.js';
import {
  DirectItem,
  isArrayOf,
  NUMBER_ARRAYS,
  type NumberArray,
  type RingBatch,
  type RingItem,
} from './encoder.js';
import { measure, type Settings } from './layout.js';

const INT32 = 0;
const UINT32 = 1;
const FLOAT64 = 2;
const OTHER = 3;
const NUMBER_KINDS = ['int32', 'uint32', 'float64'];

/** Bytes from which a sender always looks at the head: little beside the copy, and it may rewind. */
const LARGE_BYTES = 1024;

/** Reads and writes the items of a ring by position. The caller holds the lock of that end. */
export class RingSlots<T> {
  /** Only there to keep the read in `prefetch` from being optimized away. */
  prefetched = 0;
  readonly #coder: Coder<T>;
  // Fields that start as small integers, and are given no other number, are read without a check.
  readonly #kind: number = 0;
  readonly #memory: Memory;
  readonly #words: Int32Array;
  readonly #floats: Float64Array;
  readonly #numbers: NumberArray;
  /** For items that vary in size. */
  readonly #arena: Arena | undefined;
  readonly #slotBytes: number = 0;
  readonly #limit: number = 0;
  readonly #mask: number = 0;
  readonly #slotsStart: number = 0;

  constructor(buffer: SharedArrayBuffer, coder: Coder<T>, settings: Settings) {
    const { slotCount, slotBytes, slotsStart, arenaStart } = measure(settings);
    const numberKind = NUMBER_KINDS.indexOf(coder.kind);
    const Numbers = NUMBER_ARRAYS[coder.kind];
    this.#coder = coder;
    this.#kind = numberKind >= 0 ? numberKind : OTHER;
    this.#memory = new Memory(buffer, arenaStart);
    this.#words = new Int32Array(buffer, slotsStart, (arenaStart - slotsStart) / 4);
    this.#floats = new Float64Array(buffer, slotsStart, (arenaStart - slotsStart) / 8);
    this.#numbers = Numbers ? new Numbers(buffer, slotsStart, slotCount) : this.#words;
    this.#arena = coder.fixedSize < 0 ? new Arena(buffer, settings) : undefined;
    this.#slotBytes = slotBytes;
    this.#limit = Math.max(settings.capacity, 1);
    this.#mask = (slotCount - 1) | 0;
    this.#slotsStart = slotsStart | 0;
  }

  get varies(): boolean {
    return this.#arena !== undefined;
  }

  /** Whether an item of `length` bytes fits after those from `head` up to `tail`. */
  fits(head: number, tail: number, length: number): boolean {
    if (((tail - head) | 0) >= this.#limit) return false;
    return this.#arena === undefined || this.#arena.fits(head, tail, length);
  }

  /** `fits`, and a newer `head` would not find the item a much better place. */
  fitsWell(head: number, tail: number, length: number): boolean {
    if (((tail - head) | 0) >= this.#limit) return false;
    if (this.#arena === undefined) return true;
    return length < LARGE_BYTES && this.#arena.fitsInPlace(head, tail, length);
  }

  /** Of a scratch, it writes the bytes from `start` up to `end`. */
  write(head: number, tail: number, item: RingItem<T>, start: number, end: number): void {
    if (typeof item !== 'number') this.#writeBytes(head, tail, item, start, end);
    else if (this.#kind === FLOAT64) this.#floats[tail & this.#mask] = item;
    else this.#words[tail & this.#mask] = item;
  }

  /** Writes the batch's unsent items while they fit after `head`, and returns how many. */
  writeMany(head: number, tail: number, batch: RingBatch): number {
    const { scratch, sent: first } = batch;
    const most = Math.min(batch.count - first, this.#limit - ((tail - head) | 0));
    if (this.#arena !== undefined) {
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
    const Type = NUMBER_ARRAYS[kind];
    if (Type === undefined) {
      throw new TypeError(
        mismatch('the codec', '"int32", "uint32" or "float64" for this call', kind),
      );
    }
    if (!isArrayOf(Type, target)) {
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
    return this.#decode(slot);
  }

  /** Stops short at an item that fails to decode, and throws if that is the first. */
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

  /** Straight from shared memory: no sender can reuse the bytes until the head has passed them. */
  #decode(slot: number): T {
    const coder = this.#coder;
    const arena = this.#arena;
    if (arena === undefined) {
      return coder.decode(this.#memory, this.#slotsStart + slot * coder.fixedSize, coder.fixedSize);
    }
    const offset = arena.offsetAt(slot);
    const length = arena.lengthAt(slot);
    return coder.decode(arena.memoryUpTo(offset + length), offset, length);
  }

  #writeBytes(
    head: number,
    tail: number,
    item: Scratch | DirectItem<T>,
    start: number,
    end: number,
  ): void {
    const arena = this.#arena;
    const memory = arena?.allocate(head, tail, end - start) ?? this.#memory;
    const offset =
      arena?.offsetAt(tail) ?? this.#slotsStart + (tail & this.#mask) * this.#slotBytes;
    if (item instanceof DirectItem) this.#coder.writeDirect(item.value, memory, offset, end);
    else item.copyTo(memory, offset, start, end);
  }
}
