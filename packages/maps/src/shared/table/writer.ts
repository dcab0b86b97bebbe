import type { Scratch } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import { fence } from '@syncraft/core/internal';
import type { BlockLocks } from './block-locks.js';
import { CellPool } from './cell-pool.js';
import { commit, repairJournal, stage } from './journal.js';
import * as layout from './layout.js';
import { RecordWriter } from './record-writer.js';
import { SlotWriter } from './slot-writer.js';
import { copySlotValue, findSlot, fitsSlot } from './slots.js';
import type { Store } from './store.js';

const { FIRST_SHARD, FREE_COUNT, FREED, IS_DIRTY, SEQUENCE, SHARD_WORDS, SIZE, wordsFor } = layout;

/**
 * One thread's changes to a map. It remembers where `find` left off, which is safe because a write
 * cannot start inside another. All but `find` need the shard's lock, and a `prepare` since taking it.
 */
export class Writer {
  readonly #store: Store;
  readonly #locks: BlockLocks;
  readonly #pool: CellPool;
  readonly #slots: SlotWriter;
  readonly #records: RecordWriter;
  /** The key's slot and its record, of which at least one is 0. */
  #slot = 0;
  #cell = 0;
  /** If it has no slot: where its record is linked, or would be. */
  #link = 0;

  constructor(store: Store, locks: BlockLocks) {
    this.#store = store;
    this.#locks = locks;
    this.#pool = new CellPool(store, locks);
    this.#slots = new SlotWriter(store, this.#pool);
    this.#records = new RecordWriter(store, this.#pool);
  }

  /** Whether the key is there. The answer, and the place found, hold while SEQUENCE is `sequence`. */
  find(shard: number, sequence: number, hash: number, key: Scratch): boolean {
    const store = this.#store;
    this.#slot = findSlot(store, shard, hash, key, false);
    this.#cell = this.#slot === 0 ? store.find(shard, sequence, hash, key) : 0;
    this.#link = store.link;
    return this.#slot !== 0 || this.#cell !== 0;
  }

  /** Repairs the shard if its last holder stopped in the middle of a change. */
  prepare(shard: number): void {
    if (this.#store.refresh()[shard + IS_DIRTY] !== 0) this.#repair(shard);
  }

  /** Fills an empty scratch with the value that was found. */
  copyValue(shard: number, out: Scratch): void {
    const store = this.#store;
    if (this.#slot !== 0) {
      copySlotValue(store.words, shard, this.#slot, false, out);
    } else {
      const length = store.valueBytes(this.#cell);
      store.copyOut(this.#cell, wordsFor(store.keyBytes(this.#cell)), wordsFor(length), out);
      out.length = length;
    }
  }

  /**
   * Stores a value for the key that was sought. `holdsAll` says that the caller has every shard's lock.
   * Throws `CapacityError` if there is no room.
   */
  put(shard: number, hash: number, key: Scratch, value: Scratch, holdsAll: boolean): void {
    const store = this.#store;
    store.words[shard + IS_DIRTY] = 1;
    const isShort = this.#cell === 0 && fitsSlot(store, key.length, value.length);
    if (isShort && this.#slot !== 0) this.#slots.replace(shard, this.#slot, key, value);
    else if (!isShort || !this.#slots.insert(shard, hash, key, value)) {
      this.#putRecord(shard, hash, key, value, holdsAll);
    }
    store.words[shard + IS_DIRTY] = 0;
  }

  /** Removes the entry that was found. */
  remove(shard: number): void {
    const { words } = this.#store;
    words[shard + IS_DIRTY] = 1;
    if (this.#slot === 0) {
      this.#records.remove(shard, this.#link, this.#cell);
    } else {
      this.#slots.stageRemoval(shard, this.#slot);
      stage(words, shard, shard + SIZE, words[shard + SIZE] - 1);
      commit(words, shard);
    }
    words[shard + IS_DIRTY] = 0;
  }

  /** Needs every shard's lock. */
  clear(): void {
    const { words, shardsEnd } = this.#store;
    for (let at = FIRST_SHARD + IS_DIRTY; at < shardsEnd; at += SHARD_WORDS) words[at] = 1;
    this.#pool.settle(true);
    for (let at = FIRST_SHARD + IS_DIRTY; at < shardsEnd; at += SHARD_WORDS) words[at] = 0;
  }

  #putRecord(shard: number, hash: number, key: Scratch, value: Scratch, holdsAll: boolean): void {
    const store = this.#store;
    const records = this.#records;
    const old = this.#cell;
    if (old !== 0 && records.patch(shard, old, key, value)) return;
    const cells = store.cellsFor(key.length, value.length);
    if (store.words[shard + FREE_COUNT] < cells) this.#borrow(shard, cells, holdsAll);
    const { words } = store;
    if (old !== 0) {
      records.replace(shard, this.#link, old, hash, key, value);
      return;
    }
    if (this.#slot === 0) {
      records.stageInsert(shard, this.#link, hash, key, value);
      stage(words, shard, shard + SIZE, words[shard + SIZE] + 1);
    } else {
      store.find(shard, words[shard + SEQUENCE], hash, key);
      records.stageInsert(shard, store.link, hash, key, value);
      this.#slots.stageRemoval(shard, this.#slot);
    }
    commit(words, shard);
    records.growIfCrowded(shard);
  }

  #borrow(shard: number, cells: number, holdsAll: boolean): void {
    const store = this.#store;
    const needed = cells - store.words[shard + FREE_COUNT];
    // An entry in a slot gives up the cell that the pool held back for it.
    const freed = this.#cell === 0 ? Math.sign(this.#slot) : store.cellsOf(this.#cell);
    if (this.#pool.lend(shard, needed, cells <= freed)) return;
    for (let other = FIRST_SHARD; other < store.shardsEnd; other += SHARD_WORDS) {
      if (other !== shard && store.words[other + FREE_COUNT] > 0) this.#reclaim(other, holdsAll);
    }
    if (this.#pool.lend(shard, needed, cells <= freed)) return;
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

  #repair(shard: number): void {
    // The pool comes first: its journal may hold stores to this shard.
    this.#pool.settle(false);
    const { words } = this.#store;
    repairJournal(words, shard);
    for (let at = shard + FREED; at < shard + SHARD_WORDS; at++) words[at]++;
    fence();
    this.#records.cutLists(shard);
    words[shard + IS_DIRTY] = 0;
  }
}
