import type { Scratch } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import type { BlockLocks } from './block-locks.js';
import { CellPool } from './cell-pool.js';
import { fence } from './fence.js';
import { commit, repairJournal, stage } from './journal.js';
import * as layout from './layout.js';
import type { Store } from './store.js';

const { FIRST_SHARD, FREE, FREE_COUNT, FREED, freedCount, HASH, HASH_BITS, IS_DIRTY } = layout;
const { LONG_CELLS, MORE, NEWEST_TABLE, NEXT, SHARD_WORDS, SIZE, TABLE } = layout;
const { TABLE_LOG_MASK, wordsFor } = layout;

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

/** The changes to a shard. The caller holds its lock, and has called `prepare` since taking it. */
export class Writer {
  readonly #store: Store;
  readonly #locks: BlockLocks;
  readonly #pool: CellPool;

  constructor(store: Store, locks: BlockLocks) {
    this.#store = store;
    this.#locks = locks;
    this.#pool = new CellPool(store, locks);
  }

  /** Repairs the shard if its last holder stopped in the middle of a change. */
  prepare(shard: number): void {
    if (this.#store.refresh()[shard + IS_DIRTY] !== 0) this.#repair(shard);
  }

  /**
   * Links a record at `link`, in place of `old` unless that is 0. `holdsAll` says that the caller has
   * every shard's lock. Throws `CapacityError` if there is no room.
   */
  put(
    shard: number,
    link: number,
    old: number,
    hash: number,
    key: Scratch,
    value: Scratch,
    holdsAll: boolean,
  ): void {
    const store = this.#store;
    store.words[shard + IS_DIRTY] = 1;
    const cells = store.cellsFor(key.length, value.length);
    const canPatch = old !== 0 && (cells === 1 || value.length === 0);
    if (!canPatch || !this.#patch(shard, old, key, value)) {
      const oldCells = old === 0 ? 0 : store.cellsFor(key.length, store.valueBytes(old));
      if (store.words[shard + FREE_COUNT] < cells) this.#borrow(shard, cells, oldCells, holdsAll);
      const { words } = store;
      const first = words[shard + FREE];
      const rest = words[store.copyIn(first, hash, key, value) + MORE];
      words[first + NEXT] = words[old === 0 ? link : old + NEXT];
      stage(words, shard, link, first);
      if (old === 0) this.#commitInsert(shard, rest, cells);
      else this.#commitFree(shard, old, oldCells, rest, cells);
    }
    store.words[shard + IS_DIRTY] = 0;
  }

  remove(shard: number, link: number, old: number): void {
    const store = this.#store;
    const { words } = store;
    words[shard + IS_DIRTY] = 1;
    stage(words, shard, link, words[old + NEXT]);
    stage(words, shard, shard + SIZE, words[shard + SIZE] - 1);
    const cells = store.cellsFor(store.keyBytes(old), store.valueBytes(old));
    this.#commitFree(shard, old, cells, words[shard + FREE], 0);
    words[shard + IS_DIRTY] = 0;
  }

  /** Needs every shard's lock. */
  clear(): void {
    const { words, shardsEnd } = this.#store;
    for (let at = FIRST_SHARD + IS_DIRTY; at < shardsEnd; at += SHARD_WORDS) words[at] = 1;
    this.#pool.settle(true);
    for (let at = FIRST_SHARD + IS_DIRTY; at < shardsEnd; at += SHARD_WORDS) words[at] = 0;
  }

  /**
   * Changes a value where it lies, if at most one word differs, as with most counters. The new value
   * must fit in the first cell, or be empty as in a set.
   */
  #patch(shard: number, cell: number, key: Scratch, value: Scratch): boolean {
    const store = this.#store;
    if (store.valueBytes(cell) !== value.length) return false;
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

  /** `rest` is what remains of the free list after the `used` cells of a new record. */
  #commitInsert(shard: number, rest: number, used: number): void {
    const { words } = this.#store;
    const size = words[shard + SIZE] + 1;
    stage(words, shard, shard + SIZE, size);
    stage(words, shard, shard + FREE, rest);
    stage(words, shard, shard + FREE_COUNT, words[shard + FREE_COUNT] - used);
    commit(words, shard);
    const log = words[shard + TABLE] & TABLE_LOG_MASK;
    if (size > 1 << log && size > FIRST_BUCKET_RECORDS) this.#grow(shard, log);
  }

  #commitFree(shard: number, old: number, cells: number, rest: number, used: number): void {
    const { words } = this.#store;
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

  #borrow(shard: number, cells: number, oldCells: number, holdsAll: boolean): void {
    const store = this.#store;
    const needed = cells - store.words[shard + FREE_COUNT];
    if (this.#pool.lend(shard, needed, cells <= oldCells)) return;
    for (let other = FIRST_SHARD; other < store.shardsEnd; other += SHARD_WORDS) {
      if (other !== shard && store.words[other + FREE_COUNT] > 0) this.#reclaim(other, holdsAll);
    }
    if (this.#pool.lend(shard, needed, cells <= oldCells)) return;
    store.words[shard + IS_DIRTY] = 0;
    throw new CapacityError(
      `No room for an entry of ${4 * cells * store.cellWords} bytes within maxBytes ` +
        `(${store.buffer.maxByteLength}): delete entries, or raise maxBytes`,
    );
  }

  /** Moves another shard's free cells to the pool. Waiting for its lock could deadlock. */
  #reclaim(shard: number, isHeld: boolean): void {
    const lock = this.#locks.of(shard);
    if (!isHeld && !lock.tryLock()) return;
    try {
      this.prepare(shard);
      const { words } = this.#store;
      words[shard + IS_DIRTY] = 1;
      this.#pool.takeBack(shard, words[shard + FREE_COUNT]);
      words[shard + IS_DIRTY] = 0;
    } finally {
      if (!isHeld) lock.unlock();
    }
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
    this.#cutLists(shard);
  }

  /** An uncut list misleads no reader, who stops at a higher hash, but a delete would leave it dangling. */
  #cutLists(shard: number): void {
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

  #repair(shard: number): void {
    // The pool comes first: its journal may hold stores to this shard.
    this.#pool.settle(false);
    const { words } = this.#store;
    repairJournal(words, shard);
    for (let at = shard + FREED; at < shard + SHARD_WORDS; at++) words[at]++;
    fence();
    this.#cutLists(shard);
    words[shard + IS_DIRTY] = 0;
  }
}
