import { CapacityError } from '@syncraft/core';
import { fence } from '@syncraft/core/internal';
import { ExtentHeap } from './extent-heap.js';
import {
  BUCKETS,
  CELL_COUNT,
  CLEARS,
  DIRECTORY,
  DIRECTORY_WORDS,
  FIRST_SHARD,
  FREE_COUNT,
  FREED,
  FREED_COUNTS,
  GROUPS,
  NEWEST_BUCKETS,
  NEXT,
  QUICK_LIST_COUNT,
  QUICK_LISTS,
  SEQUENCE,
  SHARD_WORDS,
  SIZE,
  SLOT_COUNT,
  SLOTTED,
  TOP,
  UNLINKED,
} from './layout.js';
import type { IfHeld, TableLocks } from './table-locks.js';
import type { TableMemory } from './table-memory.js';

/** In an extent of a quick list: how many the list has from this one on. */
const DEPTH = 2;
/** The most cells that a shard takes at once for a quick list, so that few writes lock the heap. */
const MAX_BATCH_CELLS = 64;
/** A batch has one extent for each 2^4 records in the shard, so that an emptied shard pins few cells. */
const RECORDS_PER_SPARE_LOG = 4;
/** The share of memory that new entries leave to buckets. Else a map once full of large values could not index many small ones. */
const BUCKET_SHARE = 1 / 16;
/** The most memory that slots take, since no other size of entry can use it before a `clear`. */
const SLOT_SHARE = 1 / 8;
/** The share of cells that only a replacement may use, since it needs room for both records at once. */
const RESERVE_SHARE = 1 / 32;
/** Once this share of the cells is free, a record is split to fill the gaps, and the buffer does not grow. */
const MAX_FREE_SHARE = 1 / 8;

/**
 * Decides which memory each record, bucket array and segment of slots gets. Each method is called
 * with the lock of the shard that it names, and with that shard marked dirty.
 *
 * A shard keeps a few spare extents of each short length in quick lists, as in Weinstock's quick fit.
 * Only a long record, or a list that runs empty or over, needs the heap's lock.
 *
 * A slot is of use only to the keys that hash near it. So that any delete makes room for any key, one
 * cell is held back for each entry in a slot. That costs address space, and no memory. An insert that
 * is under way is not yet counted, so each can leave the reserve one cell short.
 */
export class Allocator {
  /** The cells in the longest record that an empty table takes. */
  readonly maxRecordCells: number;
  readonly #memory: TableMemory;
  readonly #locks: TableLocks;
  readonly #heap: ExtentHeap;
  readonly #maxWords: number;
  readonly #maxCells: number;
  readonly #reserve: number;
  readonly #batchCells: number;

  constructor(memory: TableMemory, locks: TableLocks) {
    this.#memory = memory;
    this.#locks = locks;
    this.#heap = new ExtentHeap(memory);
    this.#maxWords = Math.floor(memory.maxBytes / 4);
    const cellSpace = (this.#maxWords - memory.heapStart) * (1 - BUCKET_SHARE);
    this.#maxCells = Math.floor(cellSpace / memory.cellWords);
    this.#reserve = Math.ceil(this.#maxCells * RESERVE_SHARE);
    this.#batchCells = Math.min(Math.ceil(this.#reserve / memory.shards), MAX_BATCH_CELLS);
    this.maxRecordCells = this.#maxCells - this.#reserve;
  }

  /** Puts at the shard's UNLINKED a record with so many words of contents. False if there is no room. */
  allocate(shard: number, contentWords: number, mayUseReserve: boolean): boolean {
    const cells = this.#memory.cellsFor(contentWords);
    if (cells <= QUICK_LIST_COUNT && this.#pop(shard, cells)) return true;
    // With an arrow function, V8 would allocate a scope even in the calls that end above.
    const fromHeap = this.#allocateFromHeap.bind(this, shard, contentWords, cells, mayUseReserve);
    return this.#withHeap('wait', fromHeap) === true;
  }

  /** Frees the record at the shard's UNLINKED. If the heap's lock stays held, it is left there. */
  release(shard: number): void {
    const memory = this.#memory;
    const { words } = memory;
    const extent = words[shard + UNLINKED];
    const cells = memory.extentCells(extent);
    if (!this.#keepsReserve(words[TOP])) {
      this.emptyQuickLists(shard);
    } else if (cells > QUICK_LIST_COUNT || memory.nextExtent(extent) !== 0) {
      this.#withHeap('wait-then-skip', this.#freeUnlinked.bind(this, shard));
    } else {
      const depth = this.#push(shard, extent, cells);
      words[shard + UNLINKED] = 0;
      const batch = this.#batchOf(shard, cells);
      if (depth > 2 * batch) this.#giveBack(shard, cells, cells, batch);
    }
  }

  hasSpares(shard: number): boolean {
    const { words } = this.#memory;
    for (let i = 0; i < QUICK_LIST_COUNT; i++)
      if (words[shard + QUICK_LISTS + i] !== 0) return true;
    return false;
  }

  /** Gives the heap all of a shard's unused memory, unless its lock stays held. */
  emptyQuickLists(shard: number): void {
    this.#giveBack(shard, 1, QUICK_LIST_COUNT, 0);
  }

  /**
   * Puts in NEWEST_BUCKETS an unfilled array of 2^`log` buckets, if there is room. Only if `isUrgent`
   * may it go beyond the buckets' share, and take memory that records could have had.
   */
  allocateBuckets(shard: number, log: number, isUrgent: boolean): void {
    if (!this.#hasRoomForBuckets(log, isUrgent)) return;
    this.#withHeap('wait-then-skip', () => {
      const start = this.#hasRoomForBuckets(log, isUrgent) ? this.#heap.carveIndex(2 ** log) : 0;
      if (start === 0) return;
      this.#heap.set(shard + NEWEST_BUCKETS, start | log);
      this.#heap.commit();
    });
  }

  /** Whether a cell could be held back for every slot, so that one may be filled without the heap's lock. */
  coversSlots(): boolean {
    const { words } = this.#memory;
    return this.#unused(words[TOP]) - words[SLOT_COUNT] >= this.#reserve;
  }

  /** Enters `count` unfilled slots in the shard's directory as segment `level`, if there is room. */
  allocateSlots(shard: number, level: number, count: number): boolean {
    if (!this.#hasRoomForSlots(count)) return false;
    const isEntered = this.#withHeap('wait-then-skip', () => {
      const heap = this.#heap;
      const directoryWords = level === 0 ? DIRECTORY_WORDS : 0;
      const length = directoryWords + count * this.#memory.slotWords;
      const start = this.#hasRoomForSlots(count) ? heap.carveIndex(length) : 0;
      if (start === 0) return false;
      const { words } = this.#memory;
      words.fill(0, start, start + directoryWords);
      if (level === 0) heap.set(shard + DIRECTORY, start);
      heap.set(words[shard + DIRECTORY] + level, start + directoryWords);
      heap.set(SLOT_COUNT, words[SLOT_COUNT] + count);
      heap.commit();
      return true;
    });
    return isEntered === true;
  }

  /** Undoes what a dead thread left in the heap. With `clear`, and every shard's lock, empties the table. */
  settle(clear: boolean): void {
    this.#withHeap('wait', () => {
      if (!clear) return;
      Atomics.add(this.#memory.words, CLEARS, 1);
      this.#finishClear();
    });
  }

  /** Frees the record at a repaired shard's UNLINKED. Throws `TimeoutError` if the heap's lock stays held. */
  releaseLeftover(shard: number): void {
    const { words } = this.#memory;
    const extent = words[shard + UNLINKED];
    if (extent === 0) return;
    this.#withHeap('wait', () => {
      // Between the two stores of a push or a pop, an extent is also the first of its quick list.
      const cells = this.#memory.extentCells(extent);
      const isListed =
        cells <= QUICK_LIST_COUNT && words[shard + QUICK_LISTS + cells - 1] === extent;
      if (isListed) words[shard + UNLINKED] = 0;
      else this.#freeUnlinked(shard);
    });
  }

  /** Returns the list's new length. */
  #push(shard: number, extent: number, cells: number): number {
    const { words } = this.#memory;
    const list = shard + QUICK_LISTS + cells - 1;
    const next = words[list];
    const depth = next === 0 ? 1 : words[next + DEPTH] + 1;
    words[extent + NEXT] = next;
    words[extent + DEPTH] = depth;
    words[list] = extent;
    return depth;
  }

  /** Moves the first extent of a quick list, if it has one, to UNLINKED. */
  #pop(shard: number, cells: number): boolean {
    const { words } = this.#memory;
    const list = shard + QUICK_LISTS + cells - 1;
    const extent = words[list];
    if (extent === 0) return false;
    words[shard + UNLINKED] = extent;
    words[list] = words[extent + NEXT];
    return true;
  }

  /** How many extents of this length the shard takes from the heap at once. */
  #batchOf(shard: number, cells: number): number {
    if (cells > QUICK_LIST_COUNT) return 1;
    const { words } = this.#memory;
    const records = words[shard + SIZE] - words[shard + SLOTTED];
    const most = Math.ceil(this.#batchCells / (2 * cells - 1));
    return Math.min(most, 1 + (records >> RECORDS_PER_SPARE_LOG));
  }

  /** Frees UNLINKED, and all but `kept` extents of each quick list from `first` cells to `last`. */
  #giveBack(shard: number, first: number, last: number, kept: number): void {
    this.#withHeap('wait-then-skip', () => {
      this.#freeUnlinked(shard);
      const { words } = this.#memory;
      for (let cells = first; cells <= last; cells++) {
        const list = shard + QUICK_LISTS + cells - 1;
        while (words[list] !== 0 && words[words[list] + DEPTH] > kept) {
          this.#pop(shard, cells);
          this.#freeUnlinked(shard);
        }
      }
    });
  }

  #freeUnlinked(shard: number): void {
    const { words } = this.#memory;
    for (let extent = words[shard + UNLINKED]; extent !== 0; extent = words[shard + UNLINKED]) {
      this.#heap.set(shard + UNLINKED, this.#memory.nextExtent(extent));
      this.#heap.free(extent);
      this.#heap.commit();
    }
  }

  #allocateFromHeap(
    shard: number,
    contentWords: number,
    cells: number,
    mayUseReserve: boolean,
  ): boolean {
    const memory = this.#memory;
    const { words } = memory;
    const top = words[TOP];
    const lendable = this.#lendable(top, cells * this.#batchOf(shard, cells), this.#reserve);
    if (lendable < cells && !mayUseReserve) return false;
    if (lendable < cells && this.#budget(cells, true) < cells) return false;
    // No batch comes from the reserve, or new keys would use up the rest of it.
    const count = Math.max(Math.floor(lendable / cells), 1);
    const fit = this.#heap.findFit(cells);
    const room = fit === 0 ? this.#uncarved(top) : memory.extentCells(fit);
    const isFragmented = words[FREE_COUNT] > Math.max(words[CELL_COUNT] * MAX_FREE_SHARE, cells);
    if (fit === 0 && (room < cells || isFragmented)) {
      return this.#gather(shard, contentWords, mayUseReserve);
    }
    this.#lend(shard, fit, cells, Math.min(count, Math.floor(room / cells)));
    return true;
  }

  /** Makes a record of several extents, the longest that there are. */
  #gather(shard: number, contentWords: number, mayUseReserve: boolean): boolean {
    const memory = this.#memory;
    const { cellWords } = memory;
    let budget = this.#budget(Math.ceil(contentWords / (cellWords - 1)), mayUseReserve);
    for (let left = contentWords; left > 0; ) {
      const wanted = memory.cellsFor(left);
      if (wanted > budget) {
        this.#freeUnlinked(shard);
        return false;
      }
      const free = this.#heap.findFit(wanted) || this.#heap.findLongest();
      const cells = free === 0 ? wanted : Math.min(wanted, memory.extentCells(free));
      this.#lend(shard, free, cells, 1);
      budget -= cells;
      left -= cells * cellWords - Math.min(cells, 2);
    }
    return true;
  }

  /**
   * Cuts `count` extents from the free extent `free`, or from TOP if that is 0. The first joins the
   * chain at UNLINKED, and the others fill the shard's empty quick list.
   */
  #lend(shard: number, free: number, cells: number, count: number): void {
    const heap = this.#heap;
    if (free !== 0) heap.take(free, cells * count);
    const start = free || heap.carve(cells * count);
    const { words, cellWords } = this.#memory;
    if (start === 0) {
      const bytes = 4 * (words[TOP] + cells * count * cellWords);
      throw new CapacityError(`Shared memory could not grow to ${bytes} bytes: out of memory`);
    }
    heap.format(start, cells, words[shard + UNLINKED]);
    heap.set(shard + UNLINKED, start);
    if (count > 1) heap.set(shard + QUICK_LISTS + cells - 1, 0);
    for (let i = count - 1; i > 0; i--) {
      const extent = start + i * cells * cellWords;
      heap.format(extent, cells, 0);
      this.#push(shard, extent, cells);
    }
    heap.commit();
  }

  /** Runs `fn` under the heap's lock, after repairing what its last holder may have left. */
  #withHeap<R>(ifHeld: IfHeld, fn: () => R): R | undefined {
    return this.#locks.hold(this.#locks.heap, ifHeld, () => {
      this.#heap.rollBack();
      if (this.#memory.words[CLEARS] & 1) this.#finishClear();
      return fn();
    });
  }

  /** Every shard is marked dirty by now, so any other holder of one is waiting for the heap's lock. */
  #finishClear(): void {
    const { words, shardsEnd } = this.#memory;
    fence();
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
      words[shard] = words[shard + SIZE] = words[shard + UNLINKED] = 0;
      words[shard + GROUPS] = words[shard + SLOTTED] = words[shard + DIRECTORY] = 0;
      words.fill(0, shard + QUICK_LISTS, shard + QUICK_LISTS + QUICK_LIST_COUNT);
      fence();
      words[shard + BUCKETS] = words[shard + NEWEST_BUCKETS] = shard;
      Atomics.add(words, shard + SEQUENCE, 2);
      fence();
      for (let i = 0; i < FREED_COUNTS; i++) words[shard + FREED + i]++;
    }
    this.#heap.reset();
    Atomics.add(words, CLEARS, 1);
    fence();
  }

  /** Cells yet to be carved, if TOP were `top`. Without the heap's lock it is an estimate. */
  #uncarved(top: number): number {
    const { words, cellWords, slotWords } = this.#memory;
    const spent = words[CELL_COUNT] * cellWords + words[SLOT_COUNT] * slotWords;
    const room = Math.min(this.#maxCells * cellWords - spent, this.#maxWords - top);
    return Math.floor(room / cellWords);
  }

  #unused(top: number): number {
    return this.#memory.words[FREE_COUNT] + this.#uncarved(top);
  }

  /** How many of `wanted` cells can be lent, leaving `kept`. Negative if even those are not there. */
  #lendable(top: number, wanted: number, kept: number): number {
    const { words, shardsEnd } = this.#memory;
    let count = this.#unused(top) - kept;
    if (count - words[SLOT_COUNT] >= wanted) return wanted;
    for (let at = FIRST_SHARD + SLOTTED; at < shardsEnd; at += SHARD_WORDS) count -= words[at];
    return Math.min(count, wanted);
  }

  /**
   * How many of `wanted` cells one record may have. A replacement may even use what is left of the
   * buckets' share: a chain takes a little more than one extent does, and would wear the reserve away.
   */
  #budget(wanted: number, mayUseReserve: boolean): number {
    const { words, cellWords } = this.#memory;
    const top = words[TOP];
    const overdraft = Math.floor((this.#maxWords - top) / cellWords) - this.#uncarved(top);
    return this.#lendable(top, wanted, mayUseReserve ? -overdraft : this.#reserve);
  }

  #keepsReserve(top: number): boolean {
    return this.#lendable(top, 0, this.#reserve) === 0;
  }

  #hasRoomForBuckets(log: number, isUrgent: boolean): boolean {
    const top = this.#heap.indexStart() + 2 ** log;
    if (top > this.#maxWords || !this.#keepsReserve(top)) return false;
    return isUrgent || this.#uncarved(top) === this.#uncarved(this.#memory.words[TOP]);
  }

  #hasRoomForSlots(count: number): boolean {
    const { words, cellWords, slotWords } = this.#memory;
    const slots = words[SLOT_COUNT] + count;
    // Cells that are free, but carved, are no use to slots, which must leave the buckets their share.
    const uncarved = (this.#maxCells - words[CELL_COUNT]) * cellWords;
    if (slots * slotWords > Math.min(this.#maxWords * SLOT_SHARE, uncarved)) return false;
    const length = 2 * DIRECTORY_WORDS + count * slotWords;
    const left = this.#unused(words[TOP]) - Math.ceil(length / cellWords);
    return words[TOP] + length <= this.#maxWords && left - slots >= this.#reserve;
  }
}
