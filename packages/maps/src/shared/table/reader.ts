import { Scratch } from '@syncraft/codec/internal';
import { fence } from './fence.js';
import { hasTakenEffect, stagedValue } from './journal.js';
import {
  CLEARS,
  FIRST_SHARD,
  freedCount,
  HASH,
  HASH_BITS,
  LONG_CELLS,
  NEXT,
  SEQUENCE,
  SHARD_WORDS,
  SIZE,
  TABLE,
  TABLE_LOG_MASK,
  wordsFor,
} from './layout.js';
import type { Store } from './store.js';

/*
 * A read loads the shard's SEQUENCE, walks and copies with plain loads, and starts again if SEQUENCE
 * has changed. Unlike a sequence lock's reader it does not wait for an even number: a writer changes
 * what readers see with one store, so the shard is whole at every step. Only a writer's progress makes
 * a reader retry, never its delay or death.
 *
 * Ordering, on arm64 too:
 * - A record is filled before the store that makes SEQUENCE odd, and linked after it. So a reader that
 *   passes its check began with a load that acquired the contents of every record it could reach.
 * - An unlinked cell is reused only after the store that makes SEQUENCE even, and a `fence`. The reader
 *   has a `fence` before its second load. So if it saw any word of the reuse, it sees that store.
 *
 * A long record could be overtaken for ever by short writes to its shard. Its reader therefore checks
 * SEQUENCE before copying, and afterwards the count of freed records of about that length. The writer
 * raises that count after the even store and before its `fence`, so the same argument holds.
 */

/** From this many bytes, a key is compared in a private copy, as it is part of a long record. */
const LONG_KEY_BYTES = 256;
/** Buckets that one step of an iterator looks at, so that it is as short as any other read. */
const BUCKETS_PER_STEP = 32;

/** An iterator's position once it has passed every hash. */
export const END_OF_SHARD = 2 ** HASH_BITS;
/** Bytes before each record that `readNext` appends: the key's length and the value's. */
export const COPY_HEADER_BYTES = 8;

/** Whether `key` is there. If so, and `out` is given, the value's bytes replace those of `out`. */
export function read(
  store: Store,
  shard: number,
  hash: number,
  key: Scratch,
  out: Scratch | undefined,
): boolean {
  if (key.length >= LONG_KEY_BYTES) return readLongKey(store, shard, hash, key, out);
  for (;;) {
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    if (store.refresh()[CLEARS] & 1) return false;
    const cell = store.find(shard, sequence, hash, key);
    if (cell === 0 || out === undefined) {
      if (holds(store, shard + SEQUENCE, sequence)) return cell !== 0;
      continue;
    }
    out.length = 0;
    if (copy(store, shard, sequence, cell, false, out)) return true;
  }
}

/**
 * Replaces the bytes of `out` with the records, if any are near, that have the lowest hash from `from`
 * on. Returns the hash to go on from.
 */
export function readNext(store: Store, shard: number, from: number, out: Scratch): number {
  for (;;) {
    out.length = 0;
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    const words = store.refresh();
    if (words[CLEARS] & 1) return END_OF_SHARD;
    let hash = from;
    let cell = 0;
    for (let i = 0; cell === 0 && i < BUCKETS_PER_STEP && hash < END_OF_SHARD; i++) {
      cell = store.find(shard, sequence, hash, undefined);
      // TABLE can grow while SEQUENCE is odd. Read after `find`, it never skips more than that searched.
      const bucketMask = (END_OF_SHARD - 1) >>> (words[shard + TABLE] & TABLE_LOG_MASK);
      hash = cell === 0 ? (hash | bucketMask) + 1 : words[cell + HASH];
    }
    if (cell === 0) {
      if (holds(store, shard + SEQUENCE, sequence)) return hash;
      continue;
    }
    for (;;) {
      // Read before the copy, whose check then covers it.
      const next = store.follow(cell + NEXT);
      const isLast = next === 0 || words[next + HASH] !== hash;
      if (!copy(store, shard, sequence, cell, true, out)) break;
      if (isLast) return hash + 1;
      cell = next;
    }
  }
}

/** The entries in all shards, each shard counted at its own moment. */
export function readSize(store: Store): number {
  const size = sum(store, (words, shard, _, isDone) =>
    isDone ? stagedValue(words, shard, shard + SIZE) : words[shard + SIZE],
  );
  return Atomics.load(store.words, CLEARS) & 1 ? 0 : size;
}

/** A sum of counts that only rise, one of them at the very step at which a change takes effect. */
export function readVersion(store: Store): number {
  const changes = sum(store, (_words, _shard, sequence, isDone) => (sequence >>> 1) + +isDone);
  return changes + (Atomics.load(store.words, CLEARS) >>> 0);
}

/** `isDone` says that the journal's change has taken effect, though its writer has not finished. */
function sum(
  store: Store,
  measure: (words: Int32Array, shard: number, sequence: number, isDone: boolean) => number,
): number {
  let total = 0;
  for (let shard = FIRST_SHARD; shard < store.shardsEnd; ) {
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    const words = store.refresh();
    const part = measure(
      words,
      shard,
      sequence,
      sequence % 2 !== 0 && hasTakenEffect(words, shard),
    );
    if (!holds(store, shard + SEQUENCE, sequence)) continue;
    total += part;
    shard += SHARD_WORDS;
  }
  return total;
}

function holds(store: Store, address: number, value: number): boolean {
  fence();
  return Atomics.load(store.words, address) === value;
}

/** Appends a record's value, or all of it after its lengths. False if the copy may be torn. */
function copy(
  store: Store,
  shard: number,
  sequence: number,
  cell: number,
  withKey: boolean,
  out: Scratch,
): boolean {
  const keyBytes = store.keyBytes(cell);
  const valueBytes = store.valueBytes(cell);
  // Lengths from a reused cell can be anything.
  if (((keyBytes + 3) | (valueBytes + 3) | keyBytes | valueBytes) < 0) return false;
  const cells = store.cellsFor(keyBytes, valueBytes);
  let guard = shard + SEQUENCE;
  let expected = sequence;
  if (cells >= LONG_CELLS) {
    guard = freedCount(shard, cells);
    expected = Atomics.load(store.words, guard);
    if (!holds(store, shard + SEQUENCE, sequence)) return false;
  }
  if (withKey) {
    out.writeInt32(keyBytes);
    out.writeInt32(valueBytes);
    store.copyOut(cell, 0, wordsFor(keyBytes) + wordsFor(valueBytes), out);
  } else {
    store.copyOut(cell, wordsFor(keyBytes), wordsFor(valueBytes), out);
    out.length = valueBytes;
  }
  return holds(store, guard, expected);
}

function readLongKey(
  store: Store,
  shard: number,
  hash: number,
  key: Scratch,
  out: Scratch | undefined,
): boolean {
  const records = Scratch.take();
  readNext(store, shard, hash, records);
  let isFound = false;
  for (let at = 0; at < records.length && !isFound; ) {
    const keyBytes = records.view.getInt32(at, true);
    const valueBytes = records.view.getInt32(at + 4, true);
    const valueAt = at + COPY_HEADER_BYTES + 4 * wordsFor(keyBytes);
    isFound = key.matches(records, at + COPY_HEADER_BYTES, keyBytes);
    if (isFound && out !== undefined) {
      out.length = 0;
      out.append(records, valueAt, valueBytes);
    }
    at = valueAt + 4 * wordsFor(valueBytes);
  }
  records.release();
  return isFound;
}
