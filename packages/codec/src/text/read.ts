import { copyBytes, Memory } from '../memory.js';
import { textNatives } from '../natives.js';
import { Scratch } from '../scratch.js';
import { LATIN1_MARK, UTF16_MARK } from './format.js';

/** Up to this many bytes of ASCII, a loop beats a native call. */
const MAX_LOOP_BYTES = textNatives === undefined ? 64 : 10;
/** Code units that are decoded at a time. It is well below any engine's limit on arguments. */
const BLOCK_UNITS = 4096;
/** ASCII characters in a row after which it pays to look for their end and copy them natively. */
const MIN_ASCII_RUN = 24;
/** Up to this many bytes, a loop tells ASCII as fast as a native call. */
const MAX_SCAN_BYTES = 1024;

/** A reusable argument list for each short length. */
const unitLists: number[][] = Array.from({ length: MAX_LOOP_BYTES + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);
/** Room for a block, and for the second half of a surrogate pair that ends it. */
const block = new Memory(new ArrayBuffer(2 * BLOCK_UNITS + 2));

// Made on first use, since an audio worklet has no such class.
let decoder: TextDecoder | undefined;

/** It ends, and throws nothing, even if another thread is changing the bytes. */
export function readText(memory: Memory, offset: number, length: number): string {
  if (length > MAX_LOOP_BYTES) return readOtherText(memory, offset, offset + length);
  const bytes = memory.bytes;
  const units = unitLists[length];
  for (let i = 0; i < length; i++) {
    const byte = bytes[offset + i];
    if (byte > 0x7f) return readOtherText(memory, offset, offset + length);
    units[i] = byte;
  }
  return String.fromCharCode.apply(null, units);
}

function readOtherText(memory: Memory, start: number, end: number): string {
  const first = memory.bytes[start];
  if (first === LATIN1_MARK) return readLatin1(memory, start + 1, end);
  if (first === UTF16_MARK) return readUtf16(memory, start + 2, end);
  if (textNatives === undefined && end - start > MAX_LOOP_BYTES) {
    return readWithDecoder(memory, start, end) ?? readWtf8(memory, start, end);
  }
  return readWtf8(memory, start, end);
}

function readLatin1({ bytes }: Memory, start: number, end: number): string {
  if (textNatives !== undefined) return textNatives.latin1Slice.call(bytes, start, end);
  let text = '';
  for (let at = start; at < end; at += BLOCK_UNITS) {
    const units = bytes.subarray(at, Math.min(at + BLOCK_UNITS, end));
    text += Reflect.apply(String.fromCharCode, null, units);
  }
  return text;
}

function readUtf16(memory: Memory, start: number, end: number): string {
  if (textNatives !== undefined) {
    // Node would align the units itself, in memory that it has to allocate.
    if ((start & 1) === 0 || end - start > 2 * BLOCK_UNITS) {
      return textNatives.ucs2Slice.call(memory.bytes, start, end);
    }
    copyBytes(memory, start, block, 0, end - start);
    return textNatives.ucs2Slice.call(block.bytes, 0, end - start);
  }
  let text = '';
  for (let at = start; at < end; ) {
    const units: number[] = [];
    for (; at < end && units.length < BLOCK_UNITS; at += 2) {
      units.push(memory.view.getUint16(at, true));
    }
    text += String.fromCharCode.apply(null, units);
  }
  return text;
}

/** Gives `undefined` if the text has a lone surrogate, or the runtime has no decoder. */
function readWithDecoder(memory: Memory, start: number, end: number): string | undefined {
  if (typeof TextDecoder !== 'function') return undefined;
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  // A browser's decoder refuses a view of shared memory.
  const copy = Scratch.take();
  copy.append(memory, start, end - start);
  try {
    return decoder.decode(copy.bytes.subarray(0, copy.length));
  } catch {
    return undefined;
  } finally {
    copy.release();
  }
}

/**
 * Copies runs of ASCII natively and decodes the rest in a loop. V8's own decoder is several times
 * slower than that from the first character that is not ASCII.
 */
function readWtf8(memory: Memory, start: number, end: number): string {
  if (end - start > MAX_SCAN_BYTES && textNatives?.isAscii(memory.bytes.subarray(start, end))) {
    return readLatin1(memory, start, end);
  }
  let runEnd = findAsciiEnd(memory, start, end);
  if (runEnd === end) return readLatin1(memory, start, end);
  const parts: string[] = [];
  for (let at = start; ; runEnd = findAsciiEnd(memory, at, end)) {
    if (runEnd - at >= MIN_ASCII_RUN) {
      parts.push(readLatin1(memory, at, runEnd));
      at = runEnd;
    }
    if (at >= end) return parts.length === 1 ? parts[0] : parts.join('');
    at = readBlock(memory, at, end, parts);
  }
}

function findAsciiEnd({ bytes, view }: Memory, start: number, end: number): number {
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const all =
      view.getInt32(at, true) |
      view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) |
      view.getInt32(at + 12, true);
    if ((all & 0x80808080) !== 0) break;
  }
  while (at < end && bytes[at] <= 0x7f) at++;
  return at;
}

/** Decodes into `parts` until the block is full or a run of ASCII begins, and returns where. */
function readBlock({ bytes }: Memory, start: number, end: number, parts: string[]): number {
  const { view } = block;
  let at = start;
  let filled = 0;
  let run = 0;
  for (; at < end && filled < 2 * BLOCK_UNITS && run < MIN_ASCII_RUN; filled += 2) {
    let point = bytes[at++];
    if (point < 0x80) {
      run++;
    } else {
      run = 0;
      point = (point << 6) | (bytes[at++] & 0x3f);
      if (point < 0xe0 << 6) {
        point &= 0x7ff;
      } else {
        point = (point << 6) | (bytes[at++] & 0x3f);
        if (point < 0xf0 << 12) {
          point &= 0xffff;
        } else {
          point = ((point << 6) | (bytes[at++] & 0x3f)) & 0x1fffff;
          view.setUint16(filled, 0xd7c0 + (point >> 10), true);
          filled += 2;
          point = 0xdc00 | (point & 0x3ff);
        }
      }
    }
    view.setUint16(filled, point, true);
  }
  parts.push(readUtf16(block, 0, filled));
  return at;
}
