import { textNatives } from '../natives.js';
import type { Scratch } from '../scratch.js';
import { COMPACT, FAST, type Style } from '../style.js';
import { LATIN1_MARK, UTF16_MARK } from './format.js';

type Natives = NonNullable<typeof textNatives>;

/** Up to this many code units of ASCII, a loop beats a native call. */
const MAX_LOOP_UNITS = textNatives === undefined ? 64 : 32;
/** The same for other text. */
const MAX_CODE_POINT_LOOP_UNITS = textNatives === undefined ? 64 : 8;
/** Longer text is measured before it is written, and not given three bytes for each unit. */
const MAX_UNMEASURED_UNITS = 2 ** 18;
/** Text is sparse while it has this many code units for each stretch that is not ASCII. */
const SPARSE_UNITS = 256;
/** Code units in such a stretch: enough for an emoji with its modifiers. */
const STRETCH_UNITS = 6;

/** V8 answers in constant time for a string that it holds in one byte a unit. */
const BEYOND_LATIN1 = /[\u0100-\uffff]/;
const BEYOND_ASCII = /[\u0080-\uffff]/g;
/** V8 tests several code units at once where they are spelled out, which halves a search's time. */
const ASCII_BLOCKS = new RegExp(`(?:${'[\\0-\\x7f]'.repeat(8)})*`, 'y');
const LONE_SURROGATE = /\p{Surrogate}/u;

// Made on first use, since an audio worklet has no such class.
let encoder: TextEncoder | undefined;

export function writeText(out: Scratch, text: string, style: Style): void {
  const length = text.length;
  if (length <= MAX_LOOP_UNITS) {
    const start = out.extend(length);
    if (copyAscii(text, out.bytes, start)) return;
    out.length = start;
  }
  writeOtherText(out, text, style);
}

/** Text after the count of its bytes. */
export function writeCountedText(out: Scratch, text: string, style: Style): void {
  const length = text.length;
  if (length <= MAX_LOOP_UNITS) {
    const start = out.extend(1 + length);
    const bytes = out.bytes;
    bytes[start] = length;
    if (copyAscii(text, bytes, start + 1)) return;
    out.length = start;
  }
  const start = out.extend(1);
  writeOtherText(out, text, style);
  out.fillCount(start);
}

/** The bytes that `writeRawText` needs, or -1 if the text is short or the runtime has no such copy. */
export function rawTextSize(text: string): number {
  return text.length <= MAX_LOOP_UNITS || textNatives === undefined ? -1 : measureRaw(text);
}

/** `size` says which raw form to write. */
export function writeRawText(text: string, bytes: Uint8Array, offset: number, size: number): void {
  const natives = textNatives as Natives;
  if (size === text.length + 1) {
    bytes[offset] = LATIN1_MARK;
    natives.latin1Write.call(bytes, text, offset + 1, size - 1);
  } else {
    bytes[offset] = UTF16_MARK;
    bytes[offset + 1] = 0;
    natives.ucs2Write.call(bytes, text, offset + 2, size - 2);
  }
}

function measureRaw(text: string): number {
  return BEYOND_LATIN1.test(text) ? 2 + 2 * text.length : 1 + text.length;
}

function appendRaw(out: Scratch, text: string, size: number): void {
  const offset = out.extend(size);
  writeRawText(text, out.bytes, offset, size);
}

/** Returns whether the text was all ASCII. If not, what it wrote means nothing. */
function copyAscii(text: string, bytes: Uint8Array, offset: number): boolean {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) return false;
    bytes[offset + i] = unit;
  }
  return true;
}

function writeOtherText(out: Scratch, text: string, style: Style): void {
  if (text.length <= MAX_CODE_POINT_LOOP_UNITS) writeCodePoints(out, text, 0, text.length);
  else if (textNatives === undefined) writeWithEncoder(out, text);
  else if (style === FAST) appendRaw(out, text, measureRaw(text));
  else writeCompact(out, text, style === COMPACT, textNatives);
}

/** Writes WTF-8 or, with `mayBeRaw`, a raw form where that is no longer. */
function writeCompact(out: Scratch, text: string, mayBeRaw: boolean, natives: Natives): void {
  const { length } = text;
  if (!BEYOND_LATIN1.test(text)) {
    if (natives.utf8Length(text) === length) appendAscii(out, text, natives);
    else if (mayBeRaw) appendRaw(out, text, 1 + length);
    else writeWtf8(out, text, natives);
    return;
  }
  const start = out.length;
  writeWtf8(out, text, natives);
  // As with Chinese and Japanese, which take three bytes a character in UTF-8.
  if (mayBeRaw && out.length - start >= 2 + 2 * length) {
    out.length = start;
    appendRaw(out, text, 2 + 2 * length);
  }
}

function appendAscii(out: Scratch, text: string, natives: Natives): void {
  const offset = out.extend(text.length);
  natives.latin1Write.call(out.bytes, text, offset, text.length);
}

function writeWtf8(out: Scratch, text: string, natives: Natives): void {
  const rest = text.slice(writeSparse(out, text, natives));
  if (!isWellFormed(rest)) {
    writeCodePoints(out, rest, 0, rest.length);
    return;
  }
  const room = rest.length > MAX_UNMEASURED_UNITS ? natives.utf8Length(rest) : 3 * rest.length;
  out.reserve(room);
  out.length += natives.utf8Write.call(out.bytes, rest, out.length, room);
}

/**
 * Copies the ASCII between the odd dash or emoji natively, which is several times as fast as
 * encoding it. Stops where the text proves not to be sparse, and returns the units that it wrote.
 */
function writeSparse(out: Scratch, text: string, natives: Natives): number {
  const { length } = text;
  let done = 0;
  for (let left = Math.floor(length / SPARSE_UNITS); left > 0 && done < length; left--) {
    const end = findAsciiEnd(text, done);
    appendAscii(out, text.slice(done, end), natives);
    done = writeCodePoints(out, text, end, end + STRETCH_UNITS);
  }
  return done;
}

function findAsciiEnd(text: string, start: number): number {
  ASCII_BLOCKS.lastIndex = start;
  BEYOND_ASCII.lastIndex = ASCII_BLOCKS.test(text) ? ASCII_BLOCKS.lastIndex : start;
  return BEYOND_ASCII.test(text) ? BEYOND_ASCII.lastIndex - 1 : text.length;
}

function isWellFormed(text: string): boolean {
  return text.isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

function writeWithEncoder(out: Scratch, text: string): void {
  if (typeof TextEncoder !== 'function' || !isWellFormed(text)) {
    writeCodePoints(out, text, 0, text.length);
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

/** Writes as WTF-8 the code points that begin from `start` up to `limit`, and returns where they end. */
function writeCodePoints(out: Scratch, text: string, start: number, limit: number): number {
  const end = Math.min(limit, text.length);
  let i = start;
  for (; i < end; i++) {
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
  return i;
}
