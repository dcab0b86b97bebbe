import { Scratch } from '@syncraft/codec/internal';
import { fence } from '@syncraft/core/internal';
import { hasTakenEffect, stagedValue } from './journal.js';
import * as layout from './layout.js';
import { endOfGroup, NextSlots } from './slot-order.js';
import { copySlotValue, findSlot } from './slots.js';
import type { Store } from './store.js';

const { CLEARS, END_OF_SHARD, FIRST_SHARD, freedCount, GROUPS, HASH, LONG_CELLS, NEXT } = layout;
const { SEQUENCE, SHARD_WORDS, SIZE, TABLE, TABLE_LOG_MASK, wordsFor } = layout;

/*
 * A read loads the shard's SEQUENCE, walks and copies with plain loads, and starts again if SEQUENCE
 * has changed. Unlike a sequence lock's reader it does not wait for an even number: a change takes
 * effect at one store, and after it the rest of the change can be read in the journal. So at an odd
 * number the reader notes whether that store has been made (`isDone`), and checks that too at the end.
 * Only a writer's progress makes a reader retry, never its delay or death.
 *
 * Ordering, on arm64 too:
 * - An entry is filled before the store that makes SEQUENCE odd, and published after it. So a reader
 *   that passes its check began with a load that acquired the contents of every entry it could reach.
 * - A `fence` keeps a change's other stores behind its first, and the reader's loads between its two
 *   looks at that store. So if it saw any of them, `isDone` is true at the end.
 * - A freed cell or slot is reused only after the store that makes SEQUENCE even, and a `fence`. The
 *   reader has a `fence` before its second load. So if it saw any word of the reuse, it sees that store.
 *
 * A long record could be overtaken for ever by short writes to its shard. Its reader therefore checks
 * SEQUENCE before copying, and afterwards the count of freed records of about that length. The writer
 * raises that count after the even store and before its `fence`, so the same argument holds.
 */

/** From this many bytes, a key is compared in a private copy, as it is part of a long record. */
const LONG_KEY_BYTES = 256;
/** Buckets that one step of an iterator looks at, so that it is as short as any other read. */
const BUCKETS_PER_STEP = 32;

/** Bytes before each entry that `readNext` appends: the key's length and the value's. */
export const COPY_HEADER_BYTES = 8;

/** One serves every iterator, as no user code runs within a step. */
const nextSlots = /* @__PURE__ */ new NextSlots();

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
    const words = store.refresh();
    if (words[CLEARS] & 1) return false;
    const isDone = isDoneAt(words, shard, sequence);
    const slot = findSlot(store, shard, hash, key, isDone);
    const cell = slot === 0 ? store.find(shard, sequence, hash, key) : 0;
    if (cell === 0 || out === undefined) {
      if (slot !== 0 && out !== undefined) copySlotValue(words, shard, slot, isDone, out);
      if (stands(store, shard, sequence, isDone)) return slot !== 0 || cell !== 0;
      continue;
    }
    out.length = 0;
    if (copy(store, shard, sequence, isDone, cell, false, out)) return true;
  }
}

/**
 * Replaces the bytes of `out` with the entries, if any are near, that have the lowest hash from `from`
 * on. Returns the hash to go on from.
 */
export function readNext(store: Store, shard: number, from: number, out: Scratch): number {
  for (;;) {
    out.length = 0;
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    const words = store.refresh();
    if (words[CLEARS] & 1) return END_OF_SHARD;
    const isDone = isDoneAt(words, shard, sequence);
    const groups = words[shard + GROUPS];
    const end = endOfGroup(groups, from);
    nextSlots.find(store, shard, groups, from, isDone);
    const slotHash = nextSlots.hash;
    // Records below `hash` have been ruled out. Those past the group's end wait for the next group.
    let hash = from;
    let cell = 0;
    for (let i = 0; cell === 0 && i < BUCKETS_PER_STEP && hash <= slotHash && hash < end; i++) {
      cell = store.find(shard, sequence, hash, undefined);
      const bucketMask = (END_OF_SHARD - 1) >>> (words[shard + TABLE] & TABLE_LOG_MASK);
      hash = cell === 0 ? (hash | bucketMask) + 1 : words[cell + HASH];
    }
    if (hash > slotHash || hash >= end) cell = 0;
    const takesSlots = slotHash < end && (cell === 0 ? slotHash < hash : slotHash === hash);
    if (takesSlots) nextSlots.appendTo(out, store, shard, isDone);
    if (cell === 0) {
      const next = takesSlots ? slotHash + 1 : Math.min(hash, end);
      if (stands(store, shard, sequence, isDone)) return next;
      continue;
    }
    for (;;) {
      // Read before the copy, whose check then covers it.
      const next = store.follow(cell + NEXT);
      const isLast = next === 0 || words[next + HASH] !== hash;
      if (!copy(store, shard, sequence, isDone, cell, true, out)) break;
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

function sum(
  store: Store,
  measure: (words: Int32Array, shard: number, sequence: number, isDone: boolean) => number,
): number {
  let total = 0;
  for (let shard = FIRST_SHARD; shard < store.shardsEnd; ) {
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    const words = store.refresh();
    const part = measure(words, shard, sequence, isDoneAt(words, shard, sequence));
    if (!holds(store, shard + SEQUENCE, sequence)) continue;
    total += part;
    shard += SHARD_WORDS;
  }
  return total;
}

/** Whether the journal's change has taken effect, though its writer has not finished. */
function isDoneAt(words: Int32Array, shard: number, sequence: number): boolean {
  if ((sequence & 1) === 0) return false;
  fence();
  const isDone = hasTakenEffect(words, shard);
  fence();
  return isDone;
}

/** Whether the shard is as it was when a read began. */
function stands(store: Store, shard: number, sequence: number, isDone: boolean): boolean {
  return (
    isDoneAt(store.words, shard, sequence) === isDone && holds(store, shard + SEQUENCE, sequence)
  );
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
  isDone: boolean,
  cell: number,
  withKey: boolean,
  out: Scratch,
): boolean {
  const keyBytes = store.keyBytes(cell);
  const valueBytes = store.valueBytes(cell);
  // Lengths from a reused cell can be anything.
  if (((keyBytes + 3) | (valueBytes + 3) | keyBytes | valueBytes) < 0) return false;
  const cells = store.cellsFor(keyBytes, valueBytes);
  const isLong = cells >= LONG_CELLS;
  const freed = isLong ? Atomics.load(store.words, freedCount(shard, cells)) : 0;
  if (isLong && !stands(store, shard, sequence, isDone)) return false;
  if (withKey) {
    out.writeInt32(keyBytes);
    out.writeInt32(valueBytes);
    store.copyOut(cell, 0, wordsFor(keyBytes) + wordsFor(valueBytes), out);
  } else {
    store.copyOut(cell, wordsFor(keyBytes), wordsFor(valueBytes), out);
    out.length = valueBytes;
  }
  return isLong
    ? holds(store, freedCount(shard, cells), freed)
    : stands(store, shard, sequence, isDone);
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
