import type { Memory } from '../memory.js';
import type { Scratch } from '../scratch.js';
import { COMPACT } from '../style.js';
import { readText } from '../text/read.js';
import { writeCountedText } from '../text/write.js';

/*
 * A shape's name is its ASCII characters, with the top bit set on the last. That is a byte shorter
 * than counted text. Any other name is ESCAPE and then counted text, which is a byte longer.
 */
const ESCAPE = 0;
const LAST = 0x80;

/** 2^12 field names are remembered. A clash costs one more decode. */
const CACHE_BITS = 12;
/** A name of more bytes is more likely data than a field, and is not kept. */
const MAX_CACHED_BYTES = 48;

/** A string that has been a property key is interned, so reusing it spares the engine a search. */
const cache: (string | undefined)[] = new Array(2 ** CACHE_BITS);

/** Returns the bytes that it took beyond those of counted text: -1 or 1. */
export function writeShapeName(out: Scratch, name: string): number {
  const { length } = name;
  const start = out.extend(length);
  const { bytes } = out;
  let all = 0;
  for (let i = 0; i < length; i++) {
    const unit = name.charCodeAt(i);
    all |= unit;
    bytes[start + i] = unit;
  }
  if (length > 0 && all < LAST && bytes[start] !== ESCAPE) {
    bytes[start + length - 1] |= LAST;
    return -1;
  }
  out.length = start;
  out.writeByte(ESCAPE);
  writeCountedText(out, name, COMPACT);
  return 1;
}

/** Reads at the cursor what `writeShapeName` wrote. */
export function readShapeName(memory: Memory): string {
  const { bytes, cursor: start } = memory;
  if (bytes[start] === ESCAPE) {
    memory.cursor++;
    return readCountedName(memory);
  }
  let last = start;
  while (bytes[last] < LAST) last++;
  memory.cursor = last + 1;
  return readAsciiName(memory, start, last);
}

/** Reads a name that is counted text, at the cursor. */
export function readCountedName(memory: Memory): string {
  const length = memory.readCount();
  const start = memory.skip(length);
  if (length === 0 || length > MAX_CACHED_BYTES) return readText(memory, start, length);
  const { bytes } = memory;
  let all = 0;
  for (let i = 0; i < length; i++) all |= bytes[start + i];
  if (all >= LAST) return readText(memory, start, length);
  return readAsciiName(memory, start, start + length - 1);
}

/** Ignores the top bit of the byte at `last`. */
function readAsciiName(memory: Memory, start: number, last: number): string {
  const { bytes } = memory;
  const rest = last - start;
  const lastUnit = bytes[last] & ~LAST;
  // Four bytes and the length tell most names apart, `item10` from `item20` too.
  const sample =
    bytes[start] |
    (bytes[(start + last) >>> 1] << 8) |
    (bytes[Math.max(start, last - 1)] << 16) |
    (lastUnit << 24);
  const slot = Math.imul(sample + rest, 0x9e3779b1) >>> (32 - CACHE_BITS);
  const cached = cache[slot];
  if (cached?.length === rest + 1 && cached.charCodeAt(rest) === lastUnit) {
    let i = 0;
    while (i < rest && cached.charCodeAt(i) === bytes[start + i]) i++;
    if (i === rest) return cached;
  }
  const name = readText(memory, start, rest) + String.fromCharCode(lastUnit);
  if (rest < MAX_CACHED_BYTES) cache[slot] = name;
  return name;
}
