import type { Scratch } from '@syncraft/codec/internal';
import { fence } from '@syncraft/core/internal';
import {
  BUCKETS,
  CLEARS,
  END_OF_SHARD,
  FIRST_SHARD,
  freedCount,
  GROUPS,
  HASH,
  LOG_MASK,
  LONG_CELLS,
  NEXT,
  RECORD_WORDS,
  SEQUENCE,
  SHARD_WORDS,
  SIZE,
  wordsFor,
} from './layout.js';
import { hasTakenEffect, stagedValue } from './redo-log.js';
import { endOfGroup, SlotCursor } from './slot-order.js';
import { copySlotValue, findSlot } from './slots.js';
import type { ReadFilter, TableMemory } from './table-memory.js';

/*
 * A read loads the shard's SEQUENCE, walks and copies with plain loads, and starts again if SEQUENCE
 * has changed. Unlike a sequence lock's reader it does not wait for an even number: a change takes
 * effect at one store, and after it the rest of the change can be read in the redo log. So at an odd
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

/** Buckets that one step of an iterator looks at, so that it is as short as any other read. */
const BUCKETS_PER_STEP = 32;

/** Bytes before each entry that `readNext` appends: the key's length and the value's. */
export const COPY_HEADER_BYTES = 8;

/** The checks before and after the copy of one record. Either gives false if the read must start again. */
class CopyGuard {
  keyBytes = 0;
  valueBytes = 0;
  /** For a long record: the address of its count in FREED, and what that was. Else 0. */
  #counter = 0;
  #freed = 0;

  open(memory: TableMemory, shard: number, sequence: number, isDone: boolean, record: number) {
    const keyBytes = memory.keyBytes(record);
    const valueBytes = memory.valueBytes(record);
    // Lengths from a reused cell can be anything.
    if (((keyBytes + 3) | (valueBytes + 3) | keyBytes | valueBytes) < 0) return false;
    this.keyBytes = keyBytes;
    this.valueBytes = valueBytes;
    const cells = memory.cellsFor(memory.contentWords(keyBytes, valueBytes));
    this.#counter = cells >= LONG_CELLS ? freedCount(shard, cells) : 0;
    if (this.#counter === 0) return true;
    this.#freed = Atomics.load(memory.words, this.#counter);
    return isUnchanged(memory, shard, sequence, isDone);
  }

  close(memory: TableMemory, shard: number, sequence: number, isDone: boolean): boolean {
    return this.#counter === 0
      ? isUnchanged(memory, shard, sequence, isDone)
      : stillHas(memory, this.#counter, this.#freed);
  }
}

// One of each serves every table, as no user code runs within a read.
const slotCursor = new SlotCursor();
const guard = new CopyGuard();

/** Whether `key` is there. If so, and `out` is given, the value's bytes replace those of `out`. */
export function read(
  memory: TableMemory,
  shard: number,
  hash: number,
  key: Scratch,
  out: Scratch | undefined,
  filter: ReadFilter | undefined,
): boolean {
  retry: for (;;) {
    const sequence = Atomics.load(memory.words, shard + SEQUENCE);
    const words = memory.refresh();
    if (words[CLEARS] & 1) return false;
    const isDone = isDoneAt(words, shard, sequence);
    const slot = findSlot(memory, shard, hash, key, isDone);
    if (slot !== 0 && out !== undefined) copySlotValue(words, shard, slot, isDone, out);
    let record = slot === 0 ? memory.find(shard, sequence, hash, undefined) : 0;
    while (record !== 0 && words[record + HASH] === hash) {
      const next = memory.follow(record + NEXT);
      if (!guard.open(memory, shard, sequence, isDone, record)) continue retry;
      const isMatch = memory.hasKey(record, key);
      if (isMatch && out !== undefined) {
        out.length = 0;
        memory.copyOut(record, wordsFor(key.length), wordsFor(guard.valueBytes), out);
        out.length = guard.valueBytes;
      }
      const first = words[record + RECORD_WORDS];
      const second = filter === undefined ? 0 : words[record + RECORD_WORDS + 1];
      if (!guard.close(memory, shard, sequence, isDone)) continue retry;
      if (isMatch) return filter?.accepts(record, first, second, out !== undefined) ?? true;
      record = next;
    }
    if (isUnchanged(memory, shard, sequence, isDone)) return slot !== 0;
  }
}

/**
 * Replaces the bytes of `out` with the entries, if any are near, that have the lowest hash from `from`
 * on. Returns the hash to go on from.
 */
export function readNext(memory: TableMemory, shard: number, from: number, out: Scratch): number {
  for (;;) {
    out.length = 0;
    const sequence = Atomics.load(memory.words, shard + SEQUENCE);
    const words = memory.refresh();
    if (words[CLEARS] & 1) return END_OF_SHARD;
    const isDone = isDoneAt(words, shard, sequence);
    const groups = words[shard + GROUPS];
    const end = endOfGroup(groups, from);
    slotCursor.find(memory, shard, groups, from, isDone);
    const slotHash = slotCursor.hash;
    // Records below `hash` have been ruled out. Those past the group's end wait for the next group.
    let hash = from;
    let record = 0;
    for (let i = 0; record === 0 && i < BUCKETS_PER_STEP && hash <= slotHash && hash < end; i++) {
      record = memory.find(shard, sequence, hash, undefined);
      const bucketMask = (END_OF_SHARD - 1) >>> (words[shard + BUCKETS] & LOG_MASK);
      hash = record === 0 ? (hash | bucketMask) + 1 : words[record + HASH];
    }
    if (hash > slotHash || hash >= end) record = 0;
    const takesSlots = slotHash < end && (record === 0 ? slotHash < hash : slotHash === hash);
    if (takesSlots) slotCursor.appendTo(out, memory, shard, isDone);
    if (record === 0) {
      const next = takesSlots ? slotHash + 1 : Math.min(hash, end);
      if (isUnchanged(memory, shard, sequence, isDone)) return next;
      continue;
    }
    for (;;) {
      // Read before the copy, whose check then covers it.
      const next = memory.follow(record + NEXT);
      const isLast = next === 0 || words[next + HASH] !== hash;
      if (!guard.open(memory, shard, sequence, isDone, record)) break;
      out.writeInt32(guard.keyBytes);
      out.writeInt32(guard.valueBytes);
      memory.copyOut(record, 0, wordsFor(guard.keyBytes) + wordsFor(guard.valueBytes), out);
      if (!guard.close(memory, shard, sequence, isDone)) break;
      if (isLast) return hash + 1;
      record = next;
    }
  }
}

/** The entries in all shards, each shard counted at its own moment. */
export function readSize(memory: TableMemory): number {
  const size = sum(memory, (words, shard, _, isDone) =>
    isDone ? stagedValue(words, shard, shard + SIZE) : words[shard + SIZE],
  );
  return Atomics.load(memory.words, CLEARS) & 1 ? 0 : size;
}

/** A sum of counts that only rise, one of them at the very step at which a change takes effect. */
export function readVersion(memory: TableMemory): number {
  const changes = sum(memory, (_words, _shard, sequence, isDone) => (sequence >>> 1) + +isDone);
  return changes + (Atomics.load(memory.words, CLEARS) >>> 0);
}

function sum(
  memory: TableMemory,
  measure: (words: Int32Array, shard: number, sequence: number, isDone: boolean) => number,
): number {
  let total = 0;
  for (let shard = FIRST_SHARD; shard < memory.shardsEnd; ) {
    const sequence = Atomics.load(memory.words, shard + SEQUENCE);
    const words = memory.refresh();
    const part = measure(words, shard, sequence, isDoneAt(words, shard, sequence));
    if (!stillHas(memory, shard + SEQUENCE, sequence)) continue;
    total += part;
    shard += SHARD_WORDS;
  }
  return total;
}

/** Whether the redo log's change has taken effect, though its writer has not finished. */
function isDoneAt(words: Int32Array, shard: number, sequence: number): boolean {
  if ((sequence & 1) === 0) return false;
  fence();
  const isDone = hasTakenEffect(words, shard);
  fence();
  return isDone;
}

/** Whether the shard is as it was when a read began. */
function isUnchanged(
  memory: TableMemory,
  shard: number,
  sequence: number,
  isDone: boolean,
): boolean {
  return (
    isDoneAt(memory.words, shard, sequence) === isDone &&
    stillHas(memory, shard + SEQUENCE, sequence)
  );
}

function stillHas(memory: TableMemory, address: number, value: number): boolean {
  fence();
  return Atomics.load(memory.words, address) === value;
}
