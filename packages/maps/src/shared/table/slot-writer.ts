import type { Scratch } from '@syncraft/codec/internal';
import type { CellPool } from './cell-pool.js';
import * as journal from './journal.js';
import * as layout from './layout.js';
import * as slots from './slots.js';
import type { Store } from './store.js';

const { commit, stage } = journal;
const { DIRECTORY, GROUPS, HASH_BITS, SIZE, SLOTTED, TABLE_LOG_MASK, wordsFor } = layout;
const { DELETED, EMPTY, findVacancy, GROUP_SLOTS, groupOf, LENGTH_MASK } = slots;
const { labelOf, MAX_GROUPS_LOG, shareGroup } = slots;

/** Entries in the average group when groups are split. About one key in 30 finds its own full. */
const MAX_GROUP_LOAD = 12;

/** The changes to a shard's slots. The caller holds its lock, and has marked it dirty. */
export class SlotWriter {
  readonly #store: Store;
  readonly #pool: CellPool;

  constructor(store: Store, pool: CellPool) {
    this.#store = store;
    this.#pool = pool;
  }

  /** Adds an entry that fits in a slot. False if there is none for it. */
  insert(shard: number, hash: number, key: Scratch, value: Scratch): boolean {
    if (!this.#pool.coversSlots()) return false;
    const store = this.#store;
    const before = store.words[shard + GROUPS];
    const count = store.words[shard + SLOTTED];
    if (before === 0) this.#grow(shard, 0);
    else if (count >= MAX_GROUP_LOAD << (before & TABLE_LOG_MASK)) {
      this.#grow(shard, (before & TABLE_LOG_MASK) + 1);
    }
    const { words } = store;
    const groups = words[shard + GROUPS];
    if (groups === 0) return false;
    const label = labelOf(hash, key.length) | value.length;
    const group = groupOf(words, groups, label, store.slotWords);
    const slot = findVacancy(store, group, groups & TABLE_LOG_MASK, label);
    if (slot === 0) return false;
    let at = slot + 1;
    for (let i = 0; 4 * i < key.length; i++) words[at++] = key.words[i];
    for (let i = 0; 4 * i < value.length; i++) words[at++] = value.words[i];
    stage(words, shard, slot, label);
    stage(words, shard, shard + SLOTTED, count + 1);
    stage(words, shard, shard + SIZE, words[shard + SIZE] + 1);
    commit(words, shard);
    return true;
  }

  /** Gives a slot another value that fits. */
  replace(shard: number, slot: number, key: Scratch, value: Scratch): void {
    const { words } = this.#store;
    const label = (words[slot] & ~LENGTH_MASK) | value.length;
    let differs = label !== words[slot];
    if (differs) stage(words, shard, slot, label);
    const start = slot + 1 + wordsFor(key.length);
    for (let i = 0; 4 * i < value.length; i++) {
      if (words[start + i] === value.words[i]) continue;
      stage(words, shard, start + i, value.words[i]);
      differs = true;
    }
    if (differs) commit(words, shard);
  }

  /** Stages the emptying of a slot, as part of a change that the caller commits. */
  stageRemoval(shard: number, slot: number): void {
    const { words } = this.#store;
    stage(words, shard, slot, DELETED);
    stage(words, shard, shard + SLOTTED, words[shard + SLOTTED] - 1);
  }

  /** Fills segment `log` and then publishes it, if there is room. A dead thread may have allocated it. */
  #grow(shard: number, log: number): void {
    if (log > MAX_GROUPS_LOG) return;
    const store = this.#store;
    const count = log === 0 ? GROUP_SLOTS : GROUP_SLOTS << (log - 1);
    const known = store.words[shard + DIRECTORY];
    const isAllocated = known !== 0 && store.words[known + log] !== 0;
    if (!isAllocated && !this.#pool.allocateSlots(shard, log, count)) return;
    const { words } = store;
    const groups = words[shard + DIRECTORY] + log;
    words.fill(EMPTY, words[groups], words[groups] + count * store.slotWords);
    for (let odd = 1; odd < 1 << log; odd += 2) {
      this.#split(groups, labelOf(odd << (HASH_BITS - log), 0));
    }
    stage(words, shard, shard + GROUPS, groups);
    commit(words, shard);
  }

  /** Copies into the new group of `label` what the old group has for it. */
  #split(groups: number, label: number): void {
    const store = this.#store;
    const { words, slotWords } = store;
    const log = groups & TABLE_LOG_MASK;
    const group = groupOf(words, groups, label, slotWords);
    const old = groupOf(words, groups - 1, label, slotWords);
    for (let from = old; from < old + GROUP_SLOTS * slotWords; from += slotWords) {
      if (!shareGroup(words[from], label, log)) continue;
      const to = findVacancy(store, group, log, words[from]);
      for (let i = 0; i < slotWords; i++) words[to + i] = words[from + i];
    }
  }
}
