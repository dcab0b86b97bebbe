import { isBytes } from '@syncraft/codec/internal';
import { mismatch } from '@syncraft/core/internal';
import type { Hasher } from './hasher.js';
import { bytesHasher } from './hashers.js';

/** The offset basis of Fowler, Noll and Vo's 64-bit hash, in halves. Its prime is 2^40 + `PRIME_LOW`. */
const BASIS_HIGH = 0xcbf29ce4;
const BASIS_LOW = 0x84222325;
const PRIME_LOW = 0x1b3;

let encoder: TextEncoder | undefined;

function halvesOf(name: string, data: string | Uint8Array): [high: number, low: number] {
  if (typeof data !== 'string' && !isBytes(data)) {
    throw new TypeError(mismatch(name, 'a string or a Uint8Array', data));
  }
  encoder ??= new TextEncoder();
  const bytes = typeof data === 'string' ? encoder.encode(data) : data;
  let high = BASIS_HIGH;
  let low = BASIS_LOW;
  for (let i = 0; i < bytes.length; i++) {
    const mixed = (low ^ bytes[i]) >>> 0;
    // Below 2^41, so it is exact.
    const product = mixed * PRIME_LOW;
    high = (Math.imul(high, PRIME_LOW) + (mixed << 8) + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return [high, low];
}

/** The 64-bit FNV-1a hash of bytes, or of a string's UTF-8. It is the same in every run and language. */
export function fnv1a64(data: string | Uint8Array): bigint {
  const [high, low] = halvesOf('data', data);
  return (BigInt(high) << 32n) | BigInt(low);
}

/**
 * Strings and bytes by `fnv1a64`, with its halves XORed. It has no seed, so keys can be chosen to
 * collide: do not use it for keys that others supply.
 */
export const fnv1a64Hasher: Hasher<string | Uint8Array> = {
  hash(key) {
    const [high, low] = halvesOf('key', key);
    return (high ^ low) >>> 0;
  },
  equals: (a, b) =>
    typeof a === 'string' || typeof b === 'string' ? a === b : bytesHasher.equals(a, b),
};
