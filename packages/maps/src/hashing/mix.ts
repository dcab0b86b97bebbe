/*
 * A keyed hash of whole words. The multiplier is as secret as the seed, so no pair of keys is known to
 * collide in every map, as pairs do with a seeded MurmurHash. It is not cryptographic.
 */

/** 2^32 divided by the golden ratio, and a multiplier from MurmurHash3's finalizer. */
const GOLDEN = 0x9e3779b1 | 0;
const AVALANCHE = 0x85ebca6b | 0;

export function mixWord(state: number, word: number, multiplier: number): number {
  const spread = Math.imul(state ^ word, GOLDEN);
  return Math.imul(spread ^ (spread >>> 15), multiplier);
}

/** A hash of 30 bits. */
export function finishHash(state: number, byteLength: number): number {
  const mixed = Math.imul((state ^ (state >>> 16)) + byteLength, AVALANCHE);
  return Math.imul(mixed ^ (mixed >>> 13), GOLDEN) >>> 2;
}

/** The hash of the bytes, padded with zeros, from the word at `start`. */
export function hashWords(
  words: Int32Array,
  start: number,
  byteLength: number,
  seed: number,
  multiplier: number,
): number {
  let state = seed;
  for (let i = 0; 4 * i < byteLength; i++) state = mixWord(state, words[start + i], multiplier);
  return finishHash(state, byteLength);
}

/** A shard's number, from the hash's low ten bits. Its top bits pick the bucket. */
export function shardOfHash(hash: number, shards: number): number {
  return Math.imul(hash & 1023, shards) >> 10;
}
