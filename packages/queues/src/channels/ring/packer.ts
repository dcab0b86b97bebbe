import {
  type Coder,
  checkFloat64,
  checkInt32,
  checkUint32,
  Scratch,
} from '@syncraft/codec/internal';
import { checkIterable } from '@syncraft/core/internal';
import { tooLargeError } from '../outcomes.js';
import type { Batch } from '../shared/store.js';
import { NUMBER_ARRAYS } from './numbers.js';

/** An item on its way into a ring: a number as it is, anything else encoded. */
export type RingParcel = number | Scratch;

/** Encoded items, end to end. */
export class RingBatch implements Batch {
  sent = 0;
  /** At capacity 0: the position of the item that stands in the ring, waiting to be taken. */
  offeredAt: number | undefined;
  readonly scratch: Scratch;
  readonly count: number;
  /** Where each item ends, or the size of every one. */
  readonly #ends: ArrayLike<number> | number;

  constructor(scratch: Scratch, count: number, ends: ArrayLike<number> | number) {
    this.scratch = scratch;
    this.count = count;
    this.#ends = ends;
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
export class Packer<T> {
  readonly #coder: Coder<T>;
  readonly #kind: number;
  readonly #arrayType: (typeof NUMBER_ARRAYS)[string];
  readonly #maxBytes: number;

  constructor(coder: Coder<T>, maxBytes: number) {
    this.#coder = coder;
    this.#kind = Math.max(NUMBER_KINDS.indexOf(coder.kind), OTHER);
    this.#arrayType = NUMBER_ARRAYS[coder.kind];
    this.#maxBytes = maxBytes;
  }

  pack(item: T): RingParcel {
    if (this.#kind === INT32) return checkInt32('value', item);
    if (this.#kind === FLOAT64) return checkFloat64('value', item);
    if (this.#kind === UINT32) return checkUint32('value', item) | 0;
    const scratch = this.#coder.encode(item);
    if (scratch.length > this.#maxBytes) throw tooLargeError(scratch.length, this.#maxBytes);
    return scratch;
  }

  packMany(items: Iterable<T>): RingBatch {
    const scratch = Scratch.take();
    const { fixedSize } = this.#coder;
    if (this.#kind !== OTHER)
      return new RingBatch(scratch, this.#packNumbers(items, scratch), fixedSize);
    const ends: number[] = [];
    for (const item of checkIterable('items', items)) {
      const start = scratch.length;
      this.#coder.write(scratch, item);
      const length = scratch.length - start;
      if (length > this.#maxBytes) throw tooLargeError(length, this.#maxBytes);
      ends.push(scratch.length);
    }
    return new RingBatch(scratch, ends.length, fixedSize < 0 ? ends : fixedSize);
  }

  #packNumbers(items: Iterable<T>, scratch: Scratch): number {
    const isChecked = this.#arrayType !== undefined && items instanceof this.#arrayType;
    const list = isChecked || Array.isArray(items) ? items : [...checkIterable('items', items)];
    const count = list.length;
    scratch.extend(count * this.#coder.fixedSize);
    const slots =
      this.#kind === FLOAT64 ? new Float64Array(scratch.bytes.buffer, 0, count) : scratch.words;
    if (isChecked) slots.set(items);
    else for (let i = 0; i < count; i++) slots[i] = this.pack(list[i] as T) as number;
    return count;
  }
}
