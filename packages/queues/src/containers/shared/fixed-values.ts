import type { CodecForm } from '@syncraft/codec';
import {
  attachCoder,
  type Coder,
  checkFloat64,
  checkInt32,
  createCoder,
  Memory,
  Scratch,
} from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  checkInteger,
  checkObject,
  createRegion,
  HEADER_WORDS,
  type Layout,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';

/** The word that holds a queue's capacity. It is written once, before the handle exists. */
export const CAPACITY: number = HEADER_WORDS;

/** The most items in a queue, which leaves a `SharedQueue` entry 7 bits to tell laps apart. */
const MAX_CAPACITY = 2 ** 24;
/** The most words in a queue, which keeps every byte offset a small integer. */
const MAX_WORDS = 2 ** 28;

interface FixedHandle<Kind extends string = string> extends Handle<Kind> {
  readonly value: CodecForm;
}

/** The least power of two that is `count` or more. */
export function powerOfTwo(count: number): number {
  return 1 << (32 - Math.clz32(count - 1));
}

/** Checks a queue's options, and allocates the words that `measure` asks for. */
export function createFixedRegion<Kind extends string>(
  layout: Layout<Kind>,
  options: { capacity: number; value: unknown },
  measure: (capacity: number, valueWords: number) => number,
): FixedHandle<Kind> {
  const { capacity, value } = checkObject('options', options);
  warnUnknownOptions(layout.kind, options, ['capacity', 'value']);
  checkInteger('capacity', capacity, 1, MAX_CAPACITY);
  const { form, fixedSize } = createCoder('value', value);
  if (fixedSize < 0) {
    const expected = 'a fixed-size codec: a number type, "boolean", or a record of those';
    throw new TypeError(mismatch('value', expected, value));
  }
  const words = measure(capacity, Math.ceil(fixedSize / 4));
  if (words > MAX_WORDS) {
    throw new RangeError(mismatch('capacity', `within 1 GiB at ${fixedSize} bytes each`, capacity));
  }
  const region = createRegion(layout, 4 * words);
  new Int32Array(region.buffer)[CAPACITY] = capacity;
  return { ...region, value: form };
}

/** The class of a typed array, whichever realm made it. */
function typeOf(items: ArrayLike<unknown>): string | undefined {
  return ArrayBuffer.isView(items)
    ? (items as unknown as Int32Array)[Symbol.toStringTag]
    : undefined;
}

const INT32 = 0;
const FLOAT64 = 1;
const ENCODED = 2;

/** Reads and writes fixed-size values at word indices. The two usual number types go in directly. */
export class FixedValues<T> {
  /** Words that one value takes. */
  readonly stride: number;
  readonly words: Int32Array;
  readonly #view: DataView;
  readonly #memory: Memory;
  readonly #coder: Coder<T>;
  readonly #path: number;

  constructor(handle: FixedHandle) {
    this.#coder = attachCoder('value', handle.value);
    this.#memory = new Memory(handle.buffer);
    this.words = this.#memory.words;
    this.#view = this.#memory.view;
    this.stride = Math.ceil(this.#coder.fixedSize / 4);
    this.#path = handle.value === 'int32' ? INT32 : handle.value === 'float64' ? FLOAT64 : ENCODED;
  }

  /** Checks a value, and may run its getters: call it before anything else. `write` takes the result. */
  prepare(value: T): Scratch | undefined {
    if (this.#path === INT32) checkInt32('value', value);
    else if (this.#path === FLOAT64) checkFloat64('value', value);
    else return this.#coder.encode(value);
    return undefined;
  }

  write(index: number, value: T, prepared: Scratch | undefined): void {
    if (prepared !== undefined) prepared.copyTo(this.#memory, 4 * index);
    else if (this.#path === INT32) this.words[index] = value as number;
    else this.#view.setFloat64(4 * index, value as number, true);
  }

  /** Any bytes decode without harm, so a reader may check afterwards that they were whole. */
  read(index: number): T {
    if (this.#path === INT32) return this.words[index] as T;
    if (this.#path === FLOAT64) return this.#view.getFloat64(4 * index, true) as T;
    return this.#coder.decode(this.#memory, 4 * index, this.#coder.fixedSize);
  }

  /**
   * `prepare` for the first `count` items. It gives nothing for a typed array that needs no check,
   * and else the values as they will lie in the queue.
   */
  prepareMany(items: ArrayLike<T>, count: number): Scratch | undefined {
    const type = typeOf(items);
    if (this.#path === INT32 && type === 'Int32Array') return undefined;
    if (this.#path === FLOAT64 && (type === 'Float32Array' || type === 'Float64Array')) {
      return undefined;
    }
    const scratch = Scratch.take();
    if (this.#path === INT32) {
      scratch.extend(4 * count);
      for (let i = 0; i < count; i++) scratch.words[i] = checkInt32('value', items[i]);
      return scratch;
    }
    for (let i = 0; i < count; i++) {
      this.#coder.write(scratch, items[i]);
      scratch.extend(4 * this.stride - this.#coder.fixedSize);
    }
    return scratch;
  }

  /** Writes `items[start]` up to `items[end]`, one after another from `index`. */
  writeMany(
    index: number,
    items: ArrayLike<T>,
    prepared: Scratch | undefined,
    start: number,
    end: number,
  ): void {
    const { words, stride } = this;
    const view = this.#view;
    const numbers = items as ArrayLike<number>;
    if (prepared !== undefined) {
      prepared.copyTo(this.#memory, 4 * index, 4 * stride * start, 4 * stride * end);
    } else if (this.#path === INT32) {
      for (let i = start, at = index; i < end; i++) words[at++] = numbers[i];
    } else if (typeOf(items) === 'Float32Array') {
      // V8 boxes a fraction that is passed to a function, or read where it has met two kinds of array.
      for (let i = start, at = 4 * index; i < end; i++, at += 8)
        view.setFloat64(at, numbers[i], true);
    } else {
      for (let i = start, at = 4 * index; i < end; i++, at += 8)
        view.setFloat64(at, numbers[i], true);
    }
  }

  /** Fills `target[start]` up to `target[end]` with the values from `index` on. */
  readMany(index: number, target: { [index: number]: T }, start: number, end: number): void {
    const { words, stride } = this;
    const view = this.#view;
    if (this.#path === INT32) {
      for (let i = start, at = index; i < end; i++) target[i] = words[at++] as T;
    } else if (this.#path === FLOAT64) {
      for (let i = start, at = 4 * index; i < end; i++, at += 8)
        target[i] = view.getFloat64(at, true) as T;
    } else {
      for (let i = start, at = index; i < end; i++, at += stride) target[i] = this.read(at);
    }
  }
}
