import type { Scratch } from '@syncraft/codec/internal';
import { fence } from '@syncraft/core/internal';
import type { CellPool } from './cell-pool.js';
import { commit, stage } from './journal.js';
import * as layout from './layout.js';
import type { Store } from './store.js';

const { FREE, FREE_COUNT, freedCount, HASH, HASH_BITS, LONG_CELLS, MORE, NEWEST_TABLE } = layout;
const { NEXT, SIZE, SLOTTED, TABLE, TABLE_LOG_MASK, wordsFor } = layout;

/** Records that a shard keeps in its one built-in bucket before it gets a table. */
const FIRST_BUCKET_RECORDS = 4;
/** The logarithm of the smallest table that is allocated: one unit of table alignment. */
const MIN_TABLE_LOG = 5;
/**
 * Where `maxBytes` has this much for each shard, a table grows fourfold until it has 2^QUICK_GROWTH_LOG
 * buckets. That spares half of the rehashing, and wastes at most 12 KiB a shard.
 */
const ROOMY_SHARD_BYTES = 2 ** 20;
const QUICK_GROWTH_LOG = 12;

/**
 * The changes to a shard's records. The caller holds its lock, has marked it dirty, and has seen to it
 * that it has the free cells for a new record.
 */
export class RecordWriter {
  readonly #store: Store;
  readonly #pool: CellPool;

  constructor(store: Store, pool: CellPool) {
    this.#store = store;
    this.#pool = pool;
  }

  /** Builds a record and stages its linking, as the start of a change that the caller commits. */
  stageInsert(shard: number, link: number, hash: number, key: Scratch, value: Scratch): void {
    const { words } = this.#store;
    const rest = this.#build(shard, link, words[link], hash, key, value);
    const cells = this.#store.cellsFor(key.length, value.length);
    stage(words, shard, shard + FREE, rest);
    stage(words, shard, shard + FREE_COUNT, words[shard + FREE_COUNT] - cells);
  }

  /** Links a new record in place of `old`. */
  replace(
    shard: number,
    link: number,
    old: number,
    hash: number,
    key: Scratch,
    value: Scratch,
  ): void {
    const store = this.#store;
    const rest = this.#build(shard, link, store.words[old + NEXT], hash, key, value);
    this.#commitFree(shard, old, rest, store.cellsFor(key.length, value.length));
  }

  remove(shard: number, link: number, old: number): void {
    const { words } = this.#store;
    stage(words, shard, link, words[old + NEXT]);
    stage(words, shard, shard + SIZE, words[shard + SIZE] - 1);
    this.#commitFree(shard, old, words[shard + FREE], 0);
  }

  /**
   * Changes a value where it lies, if it is in the first cell or empty, and at most one word differs,
   * as with most counters. It needs no free cell.
   */
  patch(shard: number, cell: number, key: Scratch, value: Scratch): boolean {
    const store = this.#store;
    if (store.valueBytes(cell) !== value.length) return false;
    if (value.length > 0 && store.cellsFor(key.length, value.length) > 1) return false;
    const { words } = store;
    const source = value.words;
    const start = cell + store.dataOffset + wordsFor(key.length);
    let changed = -1;
    for (let i = wordsFor(value.length) - 1; i >= 0; i--) {
      if (words[start + i] === source[i]) continue;
      if (changed >= 0) return false;
      changed = i;
    }
    if (changed >= 0) {
      stage(words, shard, start + changed, source[changed]);
      commit(words, shard);
    }
    return true;
  }

  growIfCrowded(shard: number): void {
    const { words } = this.#store;
    const records = words[shard + SIZE] - words[shard + SLOTTED];
    const log = words[shard + TABLE] & TABLE_LOG_MASK;
    if (records > 1 << log && records > FIRST_BUCKET_RECORDS) this.#grow(shard, log);
  }

  /** An uncut list misleads no reader, who stops at a higher hash, but a delete would leave it dangling. */
  cutLists(shard: number): void {
    const { words } = this.#store;
    const log = words[shard + TABLE] & TABLE_LOG_MASK;
    const start = words[shard + TABLE] - log;
    for (let bucket = 0; bucket < 1 << log; bucket++) {
      let link = start + bucket;
      while (words[link] !== 0 && words[words[link] + HASH] >>> (HASH_BITS - log) === bucket) {
        link = words[link] + NEXT;
      }
      words[link] = 0;
    }
  }

  /** Fills free cells and stages the link to them. Returns what remains of the free list. */
  #build(
    shard: number,
    link: number,
    next: number,
    hash: number,
    key: Scratch,
    value: Scratch,
  ): number {
    const { words } = this.#store;
    const first = words[shard + FREE];
    const rest = words[this.#store.copyIn(first, hash, key, value) + MORE];
    words[first + NEXT] = next;
    stage(words, shard, link, first);
    return rest;
  }

  /** `rest` is what remains of the free list after the `used` cells of a new record. */
  #commitFree(shard: number, old: number, rest: number, used: number): void {
    const { words } = this.#store;
    const cells = this.#store.cellsOf(old);
    stage(words, shard, this.#store.lastOf(old, cells) + MORE, rest);
    stage(words, shard, shard + FREE, old);
    stage(words, shard, shard + FREE_COUNT, words[shard + FREE_COUNT] - used + cells);
    commit(words, shard);
    if (cells >= LONG_CELLS) {
      Atomics.add(words, freedCount(shard, cells), 1);
      fence();
    }
    this.#pool.trim(shard);
  }

  /**
   * Points a larger table into the lists as they are, publishes it, and only then cuts them where
   * its buckets end. With no room for a table the lists just get longer. The old one is left unused
   * until `clear`: all of them together are smaller than the newest.
   */
  #grow(shard: number, oldLog: number): void {
    const store = this.#store;
    const oldTable = store.words[shard + TABLE];
    if (store.words[shard + NEWEST_TABLE] === oldTable) {
      const isRoomy = store.buffer.maxByteLength >= ROOMY_SHARD_BYTES * store.shards;
      const log = Math.max(oldLog + 1, MIN_TABLE_LOG);
      this.#pool.allocateTable(shard, isRoomy && log < QUICK_GROWTH_LOG ? log + (log & 1) : log);
    }
    const { words } = store;
    const table = words[shard + NEWEST_TABLE];
    if (table === oldTable) return;
    const log = table & TABLE_LOG_MASK;
    const start = table - log;
    words.fill(0, start, start + (1 << log));
    for (let bucket = oldTable - oldLog, end = bucket + (1 << oldLog); bucket < end; bucket++) {
      for (let cell = words[bucket]; cell !== 0; cell = words[cell + NEXT]) {
        words[start + (words[cell + HASH] >>> (HASH_BITS - log))] ||= cell;
      }
    }
    stage(words, shard, shard + TABLE, table);
    commit(words, shard);
    this.cutLists(shard);
  }
}
