import {
  type Coder,
  checkFloat64,
  checkInt32,
  checkUint32,
  Memory,
  Scratch,
} from '@syncraft/codec/internal';
import { checkIterable } from '@syncraft/core/internal';
import { tooLargeError } from '../errors.js';
import type { Batch } from '../shared/storage.js';
import { INITIAL, type Settings } from './layout.js';

/** The typed arrays of the codecs whose items a ring moves as numbers, without encoding them. */
export type NumberArray = Int32Array | Uint32Array | Float64Array;

/** By the name of the codec. */
export const NUMBER_ARRAYS: Readonly<
  Record<
    string,
    (new (buffer: ArrayBufferLike, offset: number, length: number) => NumberArray) | undefined
  >
> = { int32: Int32Array, uint32: Uint32Array, float64: Float64Array };

/** `instanceof`, which also knows the arrays of another realm. */
export function isArrayOf(Type: { name: string }, value: unknown): value is NumberArray {
  if (!ArrayBuffer.isView(value)) return false;
  return (value as NumberArray)[Symbol.toStringTag] === Type.name;
}

/** Long text or bytes, which go from the caller's value into the ring in one copy. */
export class DirectItem<T> {
  readonly value: T;
  readonly length: number;

  constructor(value: T, length: number) {
    this.value = value;
    this.length = length;
  }

  release(): void {}
}

/** An item on its way into a ring. A number goes as it is. */
export type RingItem<T> = number | Scratch | DirectItem<T>;

/** Encoded items, end to end. */
export class RingBatch implements Batch {
  sent = 0;
  offeredAt: number | undefined;
  signal: AbortSignal | undefined;
  readonly scratch: Scratch;
  readonly count: number;
  /** Where each item ends, or the size of every one. */
  readonly #ends: ArrayLike<number> | number;

  constructor(scratch: Scratch, count: number, ends: ArrayLike<number> | number) {
    this.scratch = scratch;
    this.count = count;
    this.#ends = ends;
  }

  /** The initial items that `saveAsInitial` wrote. */
  static loadInitial(buffer: ArrayBufferLike, settings: Settings): RingBatch {
    const { initialCount, initialBytes } = settings;
    const memory = new Memory(buffer);
    const scratch = Scratch.take();
    scratch.append(memory, 4 * (INITIAL + initialCount), initialBytes);
    return new RingBatch(scratch, initialCount, memory.words.subarray(INITIAL));
  }

  /** Copies the items to a new region, so that any thread can reset the channel to them. */
  saveAsInitial(buffer: SharedArrayBuffer): void {
    const memory = new Memory(buffer);
    for (let i = 0; i < this.count; i++) memory.words[INITIAL + i] = this.start(i + 1);
    this.scratch.copyTo(memory, 4 * (INITIAL + this.count));
  }

  /** Where an item starts, which is also where the one before it ends. */
  start(index: number): number {
    if (typeof this.#ends === 'number') return index * this.#ends;
    return index === 0 ? 0 : this.#ends[index - 1];
  }

  release(): void {
    this.scratch.release();
  }
}

const OTHER = 0;
const INT32 = 1;
const UINT32 = 2;
const FLOAT64 = 3;
const NUMBER_KINDS = ['', 'int32', 'uint32', 'float64'];

/** Checks and encodes items, before any lock is taken. */
export class RingEncoder<T> {
  readonly #coder: Coder<T>;
  readonly #compactCoder: Coder<T>;
  readonly #kind: number;
  readonly #maxBytes: number;

  /** The two coders may be the same. The second is for an item that is too large for the first. */
  constructor(coder: Coder<T>, compactCoder: Coder<T>, maxBytes: number) {
    this.#coder = coder;
    this.#compactCoder = compactCoder;
    this.#kind = Math.max(NUMBER_KINDS.indexOf(coder.kind), OTHER);
    this.#maxBytes = maxBytes;
  }

  encode(item: T): RingItem<T> {
    if (this.#kind === INT32) return checkInt32('value', item);
    if (this.#kind === FLOAT64) return checkFloat64('value', item);
    if (this.#kind === UINT32) return checkUint32('value', item) | 0;
    return this.#encodeOther(item);
  }

  /** Copies bytes, which their owner could change while the call waits. A string cannot change. */
  retain(item: RingItem<T>): RingItem<T> {
    if (!(item instanceof DirectItem) || typeof item.value === 'string') return item;
    return this.#coder.encode(item.value);
  }

  encodeMany(items: Iterable<T>): RingBatch {
    const scratch = Scratch.take();
    const { fixedSize } = this.#coder;
    if (this.#kind !== OTHER) {
      return new RingBatch(scratch, this.#writeNumbers(items, scratch), fixedSize);
    }
    const ends: number[] = [];
    for (const item of checkIterable('items', items)) {
      const start = scratch.length;
      this.#coder.write(scratch, item);
      if (scratch.length - start > this.#maxBytes) this.#compact(scratch, start);
      ends.push(scratch.length);
    }
    return new RingBatch(scratch, ends.length, fixedSize < 0 ? ends : fixedSize);
  }

  #encodeOther(item: T): Scratch | DirectItem<T> {
    const size = this.#coder.directSize(item);
    if (size >= 0 && size <= this.#maxBytes) return new DirectItem(item, size);
    const scratch = this.#coder.encode(item);
    if (scratch.length > this.#maxBytes) this.#compact(scratch, 0);
    return scratch;
  }

  /** Makes the last item of `scratch` fit, or throws. It works on a copy, so no getter runs twice. */
  #compact(scratch: Scratch, start: number): void {
    if (this.#compactCoder !== this.#coder) {
      const copy = this.#coder.decode(scratch, start, scratch.length - start);
      scratch.length = start;
      this.#compactCoder.write(scratch, copy);
    }
    const length = scratch.length - start;
    if (length > this.#maxBytes) throw tooLargeError(length, this.#maxBytes);
  }

  #writeNumbers(items: Iterable<T>, scratch: Scratch): number {
    const isChecked = isArrayOf(NUMBER_ARRAYS[this.#coder.kind] as { name: string }, items);
    const list = isChecked || Array.isArray(items) ? items : [...checkIterable('items', items)];
    const count = list.length;
    scratch.extend(count * this.#coder.fixedSize);
    const slots =
      this.#kind === FLOAT64 ? new Float64Array(scratch.bytes.buffer, 0, count) : scratch.words;
    if (isChecked) slots.set(items);
    else for (let i = 0; i < count; i++) slots[i] = this.encode(list[i] as T) as number;
    return count;
  }
}
