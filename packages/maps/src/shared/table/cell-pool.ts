import { CapacityError } from '@syncraft/core';
import { fence } from '@syncraft/core/internal';
import type { BlockLocks } from './block-locks.js';
import { commit, repairJournal, stage } from './journal.js';
import * as layout from './layout.js';
import type { Store } from './store.js';

const { CELL_COUNT, CLEARS, DIRECTORY, DIRECTORY_WORDS, FIRST_SHARD, FREE, FREE_COUNT } = layout;
const { FREED, GROUPS, LENGTH, MORE, NEWEST_TABLE, POOL, SEQUENCE, SHARD_WORDS, SIZE } = layout;
const { SLOT_COUNT, SLOTTED, TABLE, TABLE_LOG_MASK, TOP } = layout;

/** The most cells that a shard borrows beyond its need, so that few writes take the pool's lock. */
const MAX_BATCH_CELLS = 64;
/** The share of memory that cells never take. Else a map once full of large values could not index many small ones. */
const TABLE_SHARE = 1 / 16;
/** The most memory that slots take, since no other size of entry can use it before a `clear`. */
const SLOT_SHARE = 1 / 8;
/** The share of cells that only a replacement may use, since it needs room for both records at once. */
const RESERVE_SHARE = 1 / 32;
/** The buffer grows by this share of its length, and by at least this many words. */
const GROWTH_SHARE = 1 / 16;
const MIN_GROWTH_WORDS = 4096;

/**
 * The memory that no shard has: a list of free cells, and all that lies above TOP. Each method is
 * called with the lock of the shard it names. Cells change hands in one journalled step, so a death
 * neither leaks one nor gives it to two owners.
 *
 * A slot is of use only to the keys that hash near it. So that any delete makes room for any key, the
 * pool holds back one cell for each entry in a slot. That costs address space, and no memory. An
 * insert that is under way is not yet counted, so each can leave the reserve one cell short.
 */
export class CellPool {
  readonly #store: Store;
  readonly #locks: BlockLocks;
  readonly #maxWords: number;
  readonly #maxCells: number;
  readonly #reserve: number;
  readonly #batch: number;

  constructor(store: Store, locks: BlockLocks) {
    this.#store = store;
    this.#locks = locks;
    this.#maxWords = Math.floor(store.buffer.maxByteLength / 4);
    const cellSpace = (this.#maxWords - store.shardsEnd) * (1 - TABLE_SHARE);
    this.#maxCells = Math.floor(cellSpace / store.cellWords);
    this.#reserve = Math.ceil(this.#maxCells * RESERVE_SHARE);
    this.#batch = Math.min(Math.ceil(this.#reserve / store.shards), MAX_BATCH_CELLS);
  }

  /** Gives the shard at least `needed` more free cells, or none if there are too few. */
  lend(shard: number, needed: number, mayUseReserve: boolean): boolean {
    this.#locks.lock(POOL);
    try {
      const words = this.#repair();
      const top = words[POOL + TOP];
      let count = this.#lendable(top, Math.max(needed, this.#batch), this.#reserve);
      // No whole batch comes from the reserve, or new keys would use up the rest of it.
      if (count < needed && mayUseReserve) count = this.#lendable(top, needed, 0);
      if (count < needed) return false;
      const reused = Math.min(count, words[POOL + FREE_COUNT]);
      if (reused < count) this.#carve(shard, count - reused);
      if (reused > 0) this.#move(POOL, shard, reused);
      return true;
    } finally {
      this.#locks.of(POOL).unlock();
    }
  }

  /** After a shard has freed cells: takes back those that it should not keep. */
  trim(shard: number): void {
    const { words } = this.#store;
    const count = words[shard + FREE_COUNT];
    if (!this.#keepsReserve(words[POOL + TOP])) this.takeBack(shard, count);
    else if (count > 2 * this.#batch) this.takeBack(shard, count - this.#batch);
  }

  takeBack(shard: number, count: number): void {
    if (count === 0 || !this.#locks.lockIfPossible(POOL)) return;
    try {
      this.#repair();
      this.#move(shard, POOL, count);
    } finally {
      this.#locks.of(POOL).unlock();
    }
  }

  /** Puts in NEWEST_TABLE an unfilled table of 2^`log` buckets, if there is room. */
  allocateTable(shard: number, log: number): void {
    if (!this.#hasRoomForTable(log) || !this.#locks.lockIfPossible(POOL)) return;
    try {
      const start = (this.#repair()[POOL + TOP] + TABLE_LOG_MASK) & ~TABLE_LOG_MASK;
      const top = start + 2 ** log;
      if (!this.#hasRoomForTable(log) || !this.#extend(top)) return;
      const { words } = this.#store;
      stage(words, POOL, POOL + TOP, top);
      stage(words, POOL, shard + NEWEST_TABLE, start | log);
      commit(words, POOL);
    } finally {
      this.#locks.of(POOL).unlock();
    }
  }

  /** Whether a cell could be held back for every slot, so that one may be filled without the pool's lock. */
  coversSlots(): boolean {
    const { words } = this.#store;
    return this.#unused(words[POOL + TOP]) - words[POOL + SLOT_COUNT] >= this.#reserve;
  }

  /** Enters `count` unfilled slots in the shard's directory as segment `level`, if there is room. */
  allocateSlots(shard: number, level: number, count: number): boolean {
    if (!this.#hasRoomForSlots(count) || !this.#locks.lockIfPossible(POOL)) return false;
    try {
      const aligned = (this.#repair()[POOL + TOP] + TABLE_LOG_MASK) & ~TABLE_LOG_MASK;
      const start = level === 0 ? aligned + DIRECTORY_WORDS : aligned;
      const top = start + count * this.#store.slotWords;
      if (!this.#hasRoomForSlots(count) || !this.#extend(top)) return false;
      const { words } = this.#store;
      words.fill(0, aligned, start);
      const directory = level === 0 ? aligned : words[shard + DIRECTORY];
      stage(words, POOL, POOL + TOP, top);
      stage(words, POOL, POOL + SLOT_COUNT, words[POOL + SLOT_COUNT] + count);
      stage(words, POOL, shard + DIRECTORY, directory);
      stage(words, POOL, directory + level, start);
      commit(words, POOL);
      return true;
    } finally {
      this.#locks.of(POOL).unlock();
    }
  }

  /** Finishes what a dead thread left in the pool. With `clear`, and every shard's lock, empties the map. */
  settle(clear: boolean): void {
    this.#locks.lock(POOL);
    try {
      const words = this.#repair();
      if (!clear) return;
      Atomics.add(words, CLEARS, 1);
      this.#finishClear(words);
    } finally {
      this.#locks.of(POOL).unlock();
    }
  }

  #repair(): Int32Array {
    const words = this.#store.refresh();
    repairJournal(words, POOL);
    if (words[CLEARS] & 1) this.#finishClear(words);
    return words;
  }

  /** Every shard is marked dirty by now, so any other holder of one is waiting for the pool's lock. */
  #finishClear(words: Int32Array): void {
    fence();
    for (let shard = FIRST_SHARD; shard < this.#store.shardsEnd; shard += SHARD_WORDS) {
      words[shard] = words[shard + SIZE] = words[shard + FREE_COUNT] = 0;
      words[shard + GROUPS] = words[shard + SLOTTED] = words[shard + DIRECTORY] = 0;
      fence();
      words[shard + TABLE] = words[shard + NEWEST_TABLE] = shard;
      Atomics.add(words, shard + SEQUENCE, 2);
      fence();
      for (let at = shard + FREED; at < shard + SHARD_WORDS; at++) words[at]++;
    }
    words[POOL + FREE_COUNT] = words[POOL + CELL_COUNT] = words[POOL + SLOT_COUNT] = 0;
    words[POOL + TOP] = this.#store.shardsEnd;
    Atomics.add(words, CLEARS, 1);
    fence();
  }

  /** Cells free or yet to be carved, if TOP were `top`. Without the lock it is an estimate. */
  #unused(top: number): number {
    const { words, cellWords, slotWords } = this.#store;
    const spent = words[POOL + CELL_COUNT] * cellWords + words[POOL + SLOT_COUNT] * slotWords;
    const room = Math.min(this.#maxCells * cellWords - spent, this.#maxWords - top);
    return words[POOL + FREE_COUNT] + Math.floor(room / cellWords);
  }

  /** How many of `wanted` cells can be lent, leaving `kept`. Negative if even those are not there. */
  #lendable(top: number, wanted: number, kept: number): number {
    const { words, shardsEnd } = this.#store;
    let count = this.#unused(top) - kept;
    if (count - words[POOL + SLOT_COUNT] >= wanted) return wanted;
    for (let at = FIRST_SHARD + SLOTTED; at < shardsEnd; at += SHARD_WORDS) count -= words[at];
    return Math.min(count, wanted);
  }

  #keepsReserve(top: number): boolean {
    return this.#lendable(top, 0, this.#reserve) === 0;
  }

  #hasRoomForTable(log: number): boolean {
    const top = this.#store.words[POOL + TOP] + TABLE_LOG_MASK + 2 ** log;
    return top <= this.#maxWords && this.#keepsReserve(top);
  }

  #hasRoomForSlots(count: number): boolean {
    const { words, cellWords, slotWords } = this.#store;
    const slots = words[POOL + SLOT_COUNT] + count;
    // Cells that are free, but carved, are no use to slots, which must leave the tables their share.
    const uncarved = (this.#maxCells - words[POOL + CELL_COUNT]) * cellWords;
    if (slots * slotWords > Math.min(this.#maxWords * SLOT_SHARE, uncarved)) return false;
    const length = TABLE_LOG_MASK + DIRECTORY_WORDS + count * slotWords;
    const left = this.#unused(words[POOL + TOP]) - Math.ceil(length / cellWords);
    return words[POOL + TOP] + length <= this.#maxWords && left - slots >= this.#reserve;
  }

  #carve(shard: number, count: number): void {
    const { cellWords } = this.#store;
    const start = this.#store.words[POOL + TOP];
    const top = start + count * cellWords;
    if (!this.#extend(top)) {
      throw new CapacityError(`The map could not grow to ${4 * top} bytes: out of memory`);
    }
    const { words } = this.#store;
    for (let cell = start; cell < top; cell += cellWords) words[cell + MORE] = cell + cellWords;
    words[top - cellWords + MORE] = words[shard + FREE];
    stage(words, POOL, POOL + TOP, top);
    stage(words, POOL, POOL + CELL_COUNT, words[POOL + CELL_COUNT] + count);
    stage(words, POOL, shard + FREE, start);
    stage(words, POOL, shard + FREE_COUNT, words[shard + FREE_COUNT] + count);
    commit(words, POOL);
  }

  #move(from: number, to: number, count: number): void {
    const { words } = this.#store;
    const last = this.#store.lastOf(words[from + FREE], count);
    stage(words, POOL, from + FREE_COUNT, words[from + FREE_COUNT] - count);
    stage(words, POOL, from + FREE, words[last + MORE]);
    stage(words, POOL, last + MORE, words[to + FREE]);
    stage(words, POOL, to + FREE, words[from + FREE]);
    stage(words, POOL, to + FREE_COUNT, words[to + FREE_COUNT] + count);
    commit(words, POOL);
  }

  /** Makes the buffer and this thread's view reach `top`. False if the system refuses. */
  #extend(top: number): boolean {
    const { buffer, words } = this.#store;
    if (top <= words[LENGTH]) return true;
    const step = Math.max(Math.floor(words[LENGTH] * GROWTH_SHARE), MIN_GROWTH_WORDS);
    const length = Math.min(top + step, this.#maxWords);
    try {
      // A thread may have died between growing the buffer and saying so.
      if (4 * length > buffer.byteLength) buffer.grow(4 * length);
    } catch {
      return false;
    }
    Atomics.store(words, LENGTH, length);
    this.#store.refresh();
    return true;
  }
}
