import type { Memory } from './memory.js';
import type { Scratch } from './scratch.js';

/*
 * Strings are WTF-8: UTF-8, with a lone surrogate written like any other three-byte code point.
 * Every JavaScript string has exactly one encoding.
 */

/** Up to this many code units or bytes, a loop beats a call to TextEncoder or TextDecoder. */
const MAX_LOOP_LENGTH = 64;
/** Code units for one `fromCharCode` call, well below any engine's limit on arguments. */
const CHUNK_UNITS = 4096;

const LONE_SURROGATE = /\p{Surrogate}/u;

/** A reusable argument list for each short length. */
const unitLists: number[][] = /* @__PURE__ */ Array.from({ length: MAX_LOOP_LENGTH + 1 }, (_, n) =>
  Array.from({ length: n }, () => 0),
);

// Made on first use, since an audio worklet has neither class.
let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export function writeText(out: Scratch, text: string): void {
  const length = text.length;
  if (length > MAX_LOOP_LENGTH) {
    writeLongText(out, text);
    return;
  }
  const start = out.extend(length);
  const bytes = out.bytes;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) {
      out.length = start + i;
      writeCodePoints(out, text, i);
      return;
    }
    bytes[start + i] = unit;
  }
}

/** Text after the count of its bytes. */
export function writeCountedText(out: Scratch, text: string): void {
  const length = text.length;
  if (length <= MAX_LOOP_LENGTH) {
    const start = out.extend(1 + length);
    const bytes = out.bytes;
    let all = 0;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      all |= unit;
      bytes[start + 1 + i] = unit;
    }
    bytes[start] = length;
    if (all <= 0x7f) return;
    out.length = start;
  }
  const start = out.extend(1);
  writeText(out, text);
  out.fillCount(start);
}

function writeLongText(out: Scratch, text: string): void {
  if (typeof TextEncoder !== 'function' || LONE_SURROGATE.test(text)) {
    writeCodePoints(out, text, 0);
    return;
  }
  encoder ??= new TextEncoder();
  // Room for ASCII comes first, so that most text never reserves three bytes for each unit.
  for (let rest = text, room = text.length; rest !== ''; room = 2 * rest.length + 2) {
    out.reserve(room);
    const target = out.bytes.subarray(out.length, out.length + room);
    const { read, written } = encoder.encodeInto(rest, target);
    out.length += written;
    rest = rest.slice(read);
  }
}

function writeCodePoints(out: Scratch, text: string, start: number): void {
  for (let i = start; i < text.length; i++) {
    const point = text.codePointAt(i) as number;
    if (point < 0x80) {
      out.writeByte(point);
      continue;
    }
    const trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    let offset = out.extend(1 + trailing);
    const bytes = out.bytes;
    bytes[offset] = (0xff80 >> trailing) | (point >> (6 * trailing));
    for (let shift = 6 * trailing - 6; shift >= 0; shift -= 6) {
      bytes[++offset] = 0x80 | ((point >> shift) & 0x3f);
    }
    if (trailing === 3) i++;
  }
}

export function readText(memory: Memory, offset: number, length: number): string {
  if (length > MAX_LOOP_LENGTH) return readLongText(memory, offset, length);
  const bytes = memory.bytes;
  const units = unitLists[length];
  for (let i = 0; i < length; i++) {
    const byte = bytes[offset + i];
    if (byte > 0x7f) return readCodePoints(bytes, offset, offset + length);
    units[i] = byte;
  }
  return String.fromCharCode.apply(null, units);
}

function readLongText(memory: Memory, offset: number, length: number): string {
  try {
    decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    // A browser's decoder refuses a view of shared memory.
    return decoder.decode(memory.slice(offset, length));
  } catch {
    // The text has a lone surrogate, or the runtime has no decoder.
    return readCodePoints(memory.bytes, offset, offset + length);
  }
}

function readCodePoints(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let offset = start; offset < end; ) {
    const units: number[] = [];
    while (offset < end && units.length < CHUNK_UNITS) {
      let point = bytes[offset++];
      if (point > 0x7f) {
        let trailing = point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
        point &= 0x3f >> trailing;
        for (; trailing > 0; trailing--) point = (point << 6) | (bytes[offset++] & 0x3f);
      }
      if (point < 0x10000) units.push(point);
      else units.push(0xd7c0 + (point >> 10), 0xdc00 | (point & 0x3ff));
    }
    text += String.fromCharCode.apply(null, units);
  }
  return text;
}
