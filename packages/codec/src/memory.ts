import { NodeBuffer } from './natives.js';
import { byteOffsetOf } from './objects.js';

/** Up to this many bytes, a loop beats making a subarray for a native copy. */
const MAX_LOOP_BYTES = 128;
/** Above this many bytes, Node's `memcpy` beats `set` on sides that are aligned differently. */
const MAX_UNALIGNED_SET_BYTES = 256;
/** Above this many bytes it beats `set` at any alignment, and skipping the zeroing of a copy pays. */
const MAX_SET_BYTES = 2048;

/** Fixed-length views of a buffer, from its first byte. Make a new one after the buffer grows. */
export class Memory {
  declare bytes: Uint8Array;
  declare words: Int32Array;
  declare view: DataView;
  /** Where a decoder reads next. It means nothing between calls. */
  declare cursor: number;

  constructor(buffer: ArrayBufferLike, byteLength: number = buffer.byteLength) {
    this.bytes = new Uint8Array(buffer, 0, byteLength);
    this.words = new Int32Array(buffer, 0, Math.floor(byteLength / 4));
    this.view = new DataView(buffer, 0, byteLength);
    this.cursor = 0;
  }

  /** A private copy of `length` bytes. */
  slice(offset: number, length: number): Uint8Array<ArrayBuffer> {
    if (length <= MAX_SET_BYTES || NodeBuffer === undefined) {
      return this.bytes.slice(offset, offset + length);
    }
    const copy = new Uint8Array(NodeBuffer.allocUnsafeSlow(length).buffer, 0, length);
    setBytes(copy, 0, this.bytes.subarray(offset, offset + length), length);
    return copy;
  }

  /** Reads at the cursor what `Scratch.writeCount` wrote. */
  readCount(): number {
    let byte = this.bytes[this.cursor++];
    let count = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) {
      byte = this.bytes[this.cursor++];
      count |= (byte & 0x7f) << shift;
    }
    return count;
  }

  /** Moves the cursor past `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.cursor;
    this.cursor = start + length;
    return start;
  }
}

/** Copies all of `source`, which has `length` bytes and does not overlap its place in `target`. */
export function setBytes(
  target: Uint8Array,
  offset: number,
  source: Uint8Array,
  length: number,
): void {
  if (
    NodeBuffer === undefined ||
    length <= MAX_UNALIGNED_SET_BYTES ||
    (length <= MAX_SET_BYTES && ((offset - byteOffsetOf(source)) & 7) === 0)
  ) {
    target.set(source, offset);
  } else {
    NodeBuffer.prototype.fill.call(target, source, offset, offset + length);
  }
}

/** Copies `length` bytes, and touches no others. Within one `Memory`, the ranges may overlap. */
export function copyBytes(
  from: Memory,
  start: number,
  to: Memory,
  offset: number,
  length: number,
): void {
  if (from === to) {
    to.bytes.copyWithin(offset, start, start + length);
  } else if (length > MAX_LOOP_BYTES) {
    setBytes(to.bytes, offset, from.bytes.subarray(start, start + length), length);
  } else if (length >= 4) {
    const source = from.view;
    const target = to.view;
    const last = length - 4;
    for (let i = 0; i < last; i += 4) {
      target.setInt32(offset + i, source.getInt32(start + i, true), true);
    }
    target.setInt32(offset + last, source.getInt32(start + last, true), true);
  } else {
    for (let i = 0; i < length; i++) to.bytes[offset + i] = from.bytes[start + i];
  }
}

export function haveSameBytes(
  a: Memory,
  aStart: number,
  b: Memory,
  bStart: number,
  length: number,
): boolean {
  const aView = a.view;
  const bView = b.view;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    if (aView.getInt32(aStart + i, true) !== bView.getInt32(bStart + i, true)) return false;
  }
  for (; i < length; i++) if (a.bytes[aStart + i] !== b.bytes[bStart + i]) return false;
  return true;
}
