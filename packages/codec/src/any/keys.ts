import type { Memory } from '../memory.js';
import { readText } from '../text.js';

/** Field names remembered, a power of two. A clash costs one more decode. */
const CACHE_SIZE = 1024;
/** A name of more bytes is more likely data than a field, and is not kept. */
const MAX_CACHED_BYTES = 32;

const cache: string[] = /* @__PURE__ */ Array.from({ length: CACHE_SIZE }, () => '');

/**
 * Reads a field name at the cursor. A string that has been a property key before is already
 * interned, so reusing it saves the engine a search of its string table.
 */
export function readKey(memory: Memory): string {
  const length = memory.readCount();
  const start = memory.skip(length);
  if (length > MAX_CACHED_BYTES) return readText(memory, start, length);
  const bytes = memory.bytes;
  let hash = length;
  for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + bytes[start + i]) | 0;
  const slot = hash & (CACHE_SIZE - 1);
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
