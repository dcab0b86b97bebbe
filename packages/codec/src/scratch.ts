import { CapacityError } from '@syncraft/core';
import { copyBytes, haveSameBytes, Memory, setBytes } from './memory.js';
import { setFloat64 } from './numbers.js';
import { lengthOf } from './objects.js';

/** The most bytes in one scratch, which keeps every offset a small integer. */
const MAX_BYTES = 2 ** 30;
/** Bytes in a new scratch. A waiting sender holds one, so it is small. */
const INITIAL_BYTES = 128;
/** A scratch of more bytes is kept only until the next garbage collection, so it pins no memory. */
const MAX_IDLE_BYTES = 2 ** 20;
/** Scratches kept for reuse: a key, two values and a few re-entrant calls. */
const MAX_IDLE = 8;

const idle: Scratch[] = [];
/** The memory of the last large scratch. Fresh pages would cost more than the copy into them. */
let spare: WeakRef<ArrayBufferLike> | undefined;

function takeBuffer(byteLength: number): ArrayBufferLike {
  const buffer = byteLength > MAX_IDLE_BYTES ? spare?.deref() : undefined;
  if (buffer === undefined || buffer.byteLength < byteLength) return new ArrayBuffer(byteLength);
  spare = undefined;
  return buffer;
}

/**
 * Private bytes that grow as they are written. A scratch belongs to whoever took it until
 * `release`, so getters and custom codecs may call back in, and it may be held across an `await`.
 * One that is never released is garbage-collected: no `finally` is needed.
 */
export class Scratch extends Memory {
  /** Bytes written so far. */
  length = 0;
  /** Bytes that fit before the views are replaced. Four more are kept for `pad`. */
  #capacity = INITIAL_BYTES - 4;
  #isIdle = true;

  private constructor() {
    super(new ArrayBuffer(INITIAL_BYTES));
  }

  /** An empty scratch. */
  static take(): Scratch {
    const scratch = idle.pop() ?? new Scratch();
    // A dry run. Callers release after their call has taken effect, when it must not overflow the stack.
    scratch.release();
    scratch.length = 0;
    scratch.#isIdle = false;
    return scratch;
  }

  /** Hands the scratch back for reuse. It must not be touched again. */
  release(): void {
    if (this.#isIdle) return;
    this.#isIdle = true;
    if (this.#capacity > MAX_IDLE_BYTES) spare = new WeakRef(this.bytes.buffer);
    else if (idle.length < MAX_IDLE) idle.push(this);
  }

  /** Copies bytes `start` to `end` to any offset of `memory`, and touches nothing beyond them. */
  copyTo(memory: Memory, offset: number, start = 0, end: number = this.length): void {
    copyBytes(this, start, memory, offset, end - start);
  }

  /** Appends bytes of `memory`, to decode once they are known to be whole or a lock is released. */
  append(memory: Memory, offset: number, length: number): void {
    copyBytes(memory, offset, this, this.extend(length), length);
  }

  /** Whether `memory` has these very bytes at `offset`. */
  matches(memory: Memory, offset: number, length: number): boolean {
    return length === this.length && haveSameBytes(this, 0, memory, offset, length);
  }

  /** Zeroes the rest of the last word, so that `words` can be hashed, compared and copied whole. */
  pad(): void {
    this.view.setInt32(this.length, 0);
  }

  /** Makes room for `length` more bytes. It may replace the views, so read them afterwards. */
  reserve(length: number): void {
    if (this.length + length > this.#capacity) this.#grow(this.length + length);
  }

  /** Adds `length` bytes for the caller to fill, and returns where. It may replace the views. */
  extend(length: number): number {
    const start = this.length;
    if (start + length > this.#capacity) this.#grow(start + length);
    this.length = start + length;
    return start;
  }

  writeByte(byte: number): void {
    const offset = this.extend(1);
    this.bytes[offset] = byte;
  }

  writeBytes(bytes: Uint8Array): void {
    const length = lengthOf(bytes);
    const offset = this.extend(length);
    setBytes(this.bytes, offset, bytes, length);
  }

  writeInt32(value: number): void {
    const offset = this.extend(4);
    this.view.setInt32(offset, value, true);
  }

  writeFloat64(value: number): void {
    const offset = this.extend(8);
    setFloat64(this.view, offset, value);
  }

  /** Writes a count below 2^31, seven bits a byte with the lowest first (LEB128). */
  writeCount(count: number): void {
    let rest = count;
    for (; rest > 0x7f; rest >>>= 7) this.writeByte(rest | 0x80);
    this.writeByte(rest);
  }

  /** Writes `count` in the byte left for it at `start`, moving what follows if it needs more. */
  fillCount(start: number, count: number = this.length - start - 1): void {
    if (count <= 0x7f) this.bytes[start] = count;
    else this.#insertCount(start, count);
  }

  #insertCount(start: number, count: number): void {
    const width = Math.ceil((32 - Math.clz32(count)) / 7);
    const end = this.extend(width - 1);
    this.bytes.copyWithin(start + width, start + 1, end);
    this.length = start;
    this.writeCount(count);
    this.length = end + width - 1;
  }

  #grow(needed: number): void {
    if (needed > MAX_BYTES) {
      throw new CapacityError(`A value must encode to at most ${MAX_BYTES} bytes, got ${needed}`);
    }
    const wanted = Math.min(Math.max(needed, 2 * this.#capacity), MAX_BYTES);
    const { bytes, words, view } = new Memory(takeBuffer((wanted + 7) & ~3));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.words = words;
    this.view = view;
    this.#capacity = bytes.length - 4;
  }
}
