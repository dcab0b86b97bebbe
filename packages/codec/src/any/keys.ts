import type { Memory } from '../memory.js';
import { readText } from '../text.js';

/** 2^10 field names are remembered. A clash costs one more decode. */
const CACHE_BITS = 10;
/** A name of more bytes is more likely data than a field, and is not kept. */
const MAX_CACHED_BYTES = 32;

const cache: string[] = /* @__PURE__ */ Array.from({ length: 2 ** CACHE_BITS }, () => '');

/**
 * Reads a field name at the cursor. A string that has been a property key before is already
 * interned, so reusing it saves the engine a search of its string table.
 */
export function readKey(memory: Memory): string {
  const length = memory.readCount();
  const start = memory.skip(length);
  if (length === 0 || length > MAX_CACHED_BYTES) return readText(memory, start, length);
  const bytes = memory.bytes;
  const last = start + length - 1;
  // Four bytes and the length tell most names apart, `item10` from `item20` too.
  const sample =
    bytes[start] |
    (bytes[(start + last) >>> 1] << 8) |
    (bytes[Math.max(start, last - 1)] << 16) |
    (bytes[last] << 24);
  const slot = Math.imul(sample + length, 0x9e3779b1) >>> (32 - CACHE_BITS);
  const cached = cache[slot];
  if (cached.length === length) {
    let i = 0;
    while (i < length && cached.charCodeAt(i) === bytes[start + i]) i++;
    if (i === length) return cached;
  }
  const key = readText(memory, start, length);
  // Only in ASCII does each byte equal a code unit.
  if (key.length === length) cache[slot] = key;
  return key;
}
