import type { Scratch } from '@syncraft/codec/internal';
import { fence } from '@syncraft/core/internal';
import { Allocator } from './allocator.js';
import {
  BUCKETS,
  FIRST_SHARD,
  FREED,
  FREED_COUNTS,
  freedCount,
  HASH,
  HASH_BITS,
  IS_DIRTY,
  LOG_MASK,
  LONG_CELLS,
  NEWEST_BUCKETS,
  NEXT,
  SEQUENCE,
  SHARD_WORDS,
  SIZE,
  SLOTTED,
  UNLINKED,
  wordsFor,
} from './layout.js';
import { commit, replayRedoLog, stage } from './redo-log.js';
import { copySlotValue, findSlot, fitsSlot, SlotWriter } from './slots.js';
import type { TableLocks } from './table-locks.js';
import type { TableMemory } from './table-memory.js';

/** Records that a shard keeps in its one built-in bucket before it gets more. */
const FIRST_BUCKET_RECORDS = 4;
/** Records for each bucket at which more buckets are worth the room of some records. */
const MAX_LOAD = 3;
/** The logarithm of the shortest bucket array that is allocated: one unit of their alignment. */
const MIN_BUCKETS_LOG = 5;
/**
 * Where `maxBytes` has this much for each shard, its buckets grow fourfold until there are
 * 2^QUICK_GROWTH_LOG. That spares half of the rehashing, and wastes at most 12 KiB a shard.
 */
const ROOMY_SHARD_BYTES = 2 ** 20;
const QUICK_GROWTH_LOG = 12;

/** How a cache keeps its own words in step with a shard's records. */
export interface WriteHooks {
  /** Fills the cache's words of a new record, before any reader can reach it. */
  fill(record: number): void;
  /** Works out the cache's words afresh, after a repair or a `clear`. */
  rebuild(shard: number): void;
}

/**
 * One thread's changes to a table. It remembers where `find` left off, which is safe because a write
 * cannot start inside another. All but `find` need the shard's lock, and a `prepare` since taking it.
 * `put` and `remove` go between `begin` and `end`.
 */
export class Writer {
  readonly allocator: Allocator;
  /** Set by a cache. */
  hooks: WriteHooks | undefined;
  /** The record of the key that was sought, or 0 if it is absent or in a slot. */
  record = 0;
  /**
   * After an exception, these tell whether `put` or `remove` had taken effect: it had if the flag is
   * set and the shard's SEQUENCE has moved on. The caller clears the flag.
   */
  hasBegunCommit = false;
  sequenceBefore = 0;
  readonly #memory: TableMemory;
  readonly #locks: TableLocks;
  readonly #slots: SlotWriter;
  /** The key's slot, or 0. */
  #slot = 0;
  /** If it has no slot: where its record is linked, or would be. */
  #link = 0;

  constructor(memory: TableMemory, locks: TableLocks) {
    this.#memory = memory;
    this.#locks = locks;
    this.allocator = new Allocator(memory, locks);
    this.#slots = new SlotWriter(memory, this.allocator);
  }

  /** Whether the key is there. The answer, and the place found, hold while SEQUENCE is `sequence`. */
  find(shard: number, sequence: number, hash: number, key: Scratch): boolean {
    const memory = this.#memory;
    this.#slot = findSlot(memory, shard, hash, key, false);
    this.record = this.#slot === 0 ? memory.find(shard, sequence, hash, key) : 0;
    this.#link = memory.link;
    return this.#slot !== 0 || this.record !== 0;
  }

  /** As `find`, for the key of a record that is in the shard. */
  select(shard: number, record: number): void {
    const memory = this.#memory;
    const { words } = memory;
    memory.find(shard, words[shard + SEQUENCE], words[record + HASH], undefined);
    let { link } = memory;
    while (words[link] !== record) link = words[link] + NEXT;
    this.#slot = 0;
    this.record = record;
    this.#link = link;
  }

  /** Repairs the shard if its last holder stopped in the middle of a change. */
  prepare(shard: number): void {
    if (this.#memory.refresh()[shard + IS_DIRTY] !== 0) this.#repair(shard);
  }

  /** From here until `end`, an exception or a death leaves the shard to be repaired. */
  begin(shard: number): void {
    this.#memory.words[shard + IS_DIRTY] = 1;
  }

  /** The shard stays dirty if a record could not be freed, because the heap's lock stayed held. */
  end(shard: number): void {
    const { words } = this.#memory;
    if (words[shard + UNLINKED] === 0) words[shard + IS_DIRTY] = 0;
  }

  /** Fills an empty scratch with the value that was found. */
  copyValue(shard: number, out: Scratch): void {
    const memory = this.#memory;
    if (this.#slot !== 0) {
      copySlotValue(memory.words, shard, this.#slot, false, out);
    } else {
      const length = memory.valueBytes(this.record);
      memory.copyOut(this.record, wordsFor(memory.keyBytes(this.record)), wordsFor(length), out);
      out.length = length;
    }
  }

  /** Stores a value for the key that was sought, or returns false if there is no room. */
  put(shard: number, hash: number, key: Scratch, value: Scratch): boolean {
    if (this.record === 0 && fitsSlot(this.#memory, key.length, value.length)) {
      if (this.#slot !== 0) {
        if (this.#slots.stageReplace(shard, this.#slot, key, value)) this.#commit(shard);
        return true;
      }
      if (this.#slots.stageInsert(shard, hash, key, value)) {
        this.#commit(shard);
        return true;
      }
    }
    return this.#putRecord(shard, hash, key, value);
  }

  /** Removes the entry that was found. */
  remove(shard: number): void {
    const { words } = this.#memory;
    if (this.#slot !== 0) this.#slots.stageRemoval(shard, this.#slot);
    else stage(words, shard, this.#link, words[this.record + NEXT]);
    stage(words, shard, shard + SIZE, words[shard + SIZE] - 1);
    if (this.#slot !== 0) this.#commit(shard);
    else this.#commitAndFree(shard, this.record);
  }

  /** Needs every shard's lock. */
  clear(): void {
    const { shardsEnd } = this.#memory;
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) this.begin(shard);
    this.allocator.settle(true);
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
      this.hooks?.rebuild(shard);
      this.end(shard);
    }
  }

  #putRecord(shard: number, hash: number, key: Scratch, value: Scratch): boolean {
    const memory = this.#memory;
    const old = this.record;
    if (old !== 0 && this.hooks === undefined && this.#patch(shard, old, key, value)) return true;
    if (!this.#allocate(shard, memory.contentWords(key.length, value.length))) return false;
    const { words } = memory;
    if (this.#slot !== 0) {
      memory.find(shard, words[shard + SEQUENCE], hash, key);
      this.#link = memory.link;
    }
    const record = words[shard + UNLINKED];
    memory.copyIn(record, hash, key, value);
    this.hooks?.fill(record);
    words[record + NEXT] = words[old === 0 ? this.#link : old + NEXT];
    stage(words, shard, this.#link, record);
    this.record = record;
    if (old !== 0) {
      this.#commitAndFree(shard, old);
      return true;
    }
    if (this.#slot !== 0) this.#slots.stageRemoval(shard, this.#slot);
    else stage(words, shard, shard + SIZE, words[shard + SIZE] + 1);
    stage(words, shard, shard + UNLINKED, 0);
    this.#commit(shard);
    const records = words[shard + SIZE] - words[shard + SLOTTED];
    const log = words[shard + BUCKETS] & LOG_MASK;
    // A cache has no slots to make its short entries fast, so it keeps its lists half as long.
    const isCrowded = (this.hooks === undefined ? records : 2 * records) > 1 << log;
    if (isCrowded && records > FIRST_BUCKET_RECORDS) this.#addBuckets(shard, log, records);
    return true;
  }

  /**
   * Changes a value where it lies, if the record is one cell or the value is empty, and at most one
   * word differs, as with most counters. It needs no free memory.
   */
  #patch(shard: number, record: number, key: Scratch, value: Scratch): boolean {
    const memory = this.#memory;
    if (memory.valueBytes(record) !== value.length) return false;
    if (value.length > 0 && memory.cellsOf(record) > 1) return false;
    const { words } = memory;
    const source = value.words;
    const start = record + memory.dataOffset + wordsFor(key.length);
    let changed = -1;
    for (let i = wordsFor(value.length) - 1; i >= 0; i--) {
      if (words[start + i] === source[i]) continue;
      if (changed >= 0) return false;
      changed = i;
    }
    if (changed >= 0) {
      stage(words, shard, start + changed, source[changed]);
      this.#commit(shard);
    }
    return true;
  }

  /** Commits the change that the caller asked for, as opposed to the table's own upkeep. */
  #commit(shard: number): void {
    const { words } = this.#memory;
    this.sequenceBefore = words[shard + SEQUENCE];
    this.hasBegunCommit = true;
    commit(words, shard);
  }

  /** Commits a change that unlinks `old`. */
  #commitAndFree(shard: number, old: number): void {
    const { words } = this.#memory;
    stage(words, shard, shard + UNLINKED, old);
    this.#commit(shard);
    const cells = this.#memory.cellsOf(old);
    if (cells >= LONG_CELLS) {
      Atomics.add(words, freedCount(shard, cells), 1);
      fence();
    }
    this.allocator.release(shard);
  }

  #allocate(shard: number, contentWords: number): boolean {
    const memory = this.#memory;
    const { allocator } = this;
    // An entry in a slot gives up the cell that was held back for it.
    const freed = this.record === 0 ? Math.sign(this.#slot) : memory.cellsOf(this.record);
    const mayUseReserve = memory.cellsFor(contentWords) <= freed;
    if (allocator.allocate(shard, contentWords, mayUseReserve)) return true;
    let hadSpares = false;
    for (let other = FIRST_SHARD; other < memory.shardsEnd; other += SHARD_WORDS) {
      if (!allocator.hasSpares(other)) continue;
      hadSpares = true;
      if (other === shard) allocator.emptyQuickLists(shard);
      else this.#reclaim(other);
    }
    return hadSpares && allocator.allocate(shard, contentWords, mayUseReserve);
  }

  /** Moves another shard's spare extents to the heap. Waiting for its lock could deadlock. */
  #reclaim(shard: number): void {
    this.#locks.hold(this.#locks.of(shard), 'skip', () => {
      this.prepare(shard);
      this.begin(shard);
      this.allocator.emptyQuickLists(shard);
      this.end(shard);
    });
  }

  /**
   * Points a longer bucket array into the lists as they are, publishes it, and only then cuts them
   * where its buckets end. With no room for an array the lists just get longer. The old one is left
   * unused until `clear`: all of them together are shorter than the newest.
   */
  #addBuckets(shard: number, oldLog: number, records: number): void {
    const memory = this.#memory;
    const old = memory.words[shard + BUCKETS];
    if (memory.words[shard + NEWEST_BUCKETS] === old) {
      const isRoomy = memory.maxBytes >= ROOMY_SHARD_BYTES * memory.shards;
      const log = Math.max(oldLog + 1, MIN_BUCKETS_LOG);
      this.allocator.allocateBuckets(
        shard,
        isRoomy && log < QUICK_GROWTH_LOG ? log + (log & 1) : log,
        records > MAX_LOAD * Math.max(1 << oldLog, 2 * FIRST_BUCKET_RECORDS),
      );
    }
    const { words } = memory;
    const buckets = words[shard + NEWEST_BUCKETS];
    if (buckets === old) return;
    const log = buckets & LOG_MASK;
    const start = buckets - log;
    words.fill(0, start, start + (1 << log));
    for (let bucket = old - oldLog, end = bucket + (1 << oldLog); bucket < end; bucket++) {
      for (let record = words[bucket]; record !== 0; record = words[record + NEXT]) {
        words[start + (words[record + HASH] >>> (HASH_BITS - log))] ||= record;
      }
    }
    stage(words, shard, shard + BUCKETS, buckets);
    commit(words, shard);
    this.#cutLists(shard);
  }

  /** An uncut list misleads no reader, who stops at a higher hash, but a delete would leave it dangling. */
  #cutLists(shard: number): void {
    const { words } = this.#memory;
    const log = words[shard + BUCKETS] & LOG_MASK;
    const start = words[shard + BUCKETS] - log;
    for (let bucket = 0; bucket < 1 << log; bucket++) {
      let link = start + bucket;
      while (words[link] !== 0 && words[words[link] + HASH] >>> (HASH_BITS - log) === bucket) {
        link = words[link] + NEXT;
      }
      words[link] = 0;
    }
  }

  #repair(shard: number): void {
    // The heap comes first: its undo log may hold stores to this shard.
    this.allocator.settle(false);
    const { words } = this.#memory;
    replayRedoLog(words, shard);
    for (let i = 0; i < FREED_COUNTS; i++) words[shard + FREED + i]++;
    fence();
    this.allocator.releaseLeftover(shard);
    this.#cutLists(shard);
    this.hooks?.rebuild(shard);
    words[shard + IS_DIRTY] = 0;
  }
}
