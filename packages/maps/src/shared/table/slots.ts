import type { Scratch } from '@syncraft/codec/internal';
import type { Allocator } from './allocator.js';
import { DIRECTORY, GROUPS, HASH_BITS, LOG_MASK, SIZE, SLOTTED, wordsFor } from './layout.js';
import { commit, stage, stagedValue } from './redo-log.js';
import type { TableMemory } from './table-memory.js';

/*
 * Short entries use open addressing, in groups as in Abseil's Swiss tables. A slot is a control word,
 * a key and a value. A key's slot is in the group that the top bits of its hash pick. The search starts
 * at a place that other bits pick, goes round, and ends at an EMPTY slot.
 *
 *   control word   1 << 30 | the hash's top 20 bits | key's bytes << 5 | value's bytes
 *
 * To grow, each group is split in two. The half whose next bit is 0 stays where it is, and the other
 * is copied to a new segment, as long as all the earlier ones. So no memory is abandoned. Nor is the
 * original of a copy erased: its control word no longer fits its group, which makes it as vacant as DELETED.
 */

export const EMPTY = 0;
const DELETED = 1;
/** With fewer, more keys find their group full. With more, a search for an absent key is longer. */
export const GROUP_SLOTS = 16;
/** The bits of a control word that hold the value's length, and after a shift the key's. */
export const LENGTH_MASK = 31;

const SLOT_MASK = GROUP_SLOTS - 1;
const LENGTH_BITS = 5;
const HASH_SHIFT = 2 * LENGTH_BITS;
const IN_USE = 1 << HASH_BITS;

/** The logarithm of the most groups in a shard, as a control word has no more bits to tell them by. */
const MAX_GROUPS_LOG = HASH_BITS - HASH_SHIFT;

/** The control word of this key with an empty value. */
export function controlOf(hash: number, keyBytes: number): number {
  return IN_USE | ((hash >> HASH_SHIFT) << HASH_SHIFT) | (keyBytes << LENGTH_BITS);
}

export function keyBytesOf(control: number): number {
  return (control >> LENGTH_BITS) & LENGTH_MASK;
}

/** The lowest hash that a key with this control word can have. Negative for EMPTY and DELETED. */
export function leastHashOf(control: number): number {
  return ((control >> HASH_SHIFT) << HASH_SHIFT) - IN_USE;
}

/** Where in its group the search for a control word starts. */
export function homeOf(control: number): number {
  return (control >> HASH_SHIFT) & SLOT_MASK;
}

/** Whether two control words belong in one of 2^`log` groups. Neither EMPTY nor DELETED belongs anywhere. */
export function shareGroup(a: number, b: number, log: number): boolean {
  return (a ^ b) >> (HASH_BITS - log) === 0;
}

/** The address of a control word's group, given a shard's GROUPS. For a reader it can be any number. */
export function groupOf(
  words: Int32Array,
  groups: number,
  control: number,
  slotWords: number,
): number {
  const log = groups & LOG_MASK;
  const number = control >> (HASH_BITS - log);
  // The number's lowest set bit tells which split made the group. IN_USE stands in for the first's.
  const age = 31 - Math.clz32(number & -number);
  const index = (number ^ (1 << log)) >> (age + 1);
  return (words[(groups - age) | 0] + Math.imul(index, Math.imul(slotWords, GROUP_SLOTS))) | 0;
}

/** As `groupOf`, in a shard, or 0 if there is none within this thread's view. */
export function findGroup(memory: TableMemory, groups: number, control: number): number {
  const { words, slotWords } = memory;
  if (groups === 0 || groups >= words.length) return 0;
  const group = groupOf(words, groups, control, slotWords);
  return group > 0 && group <= words.length - GROUP_SLOTS * slotWords ? group : 0;
}

export function fitsSlot(memory: TableMemory, keyBytes: number, valueBytes: number): boolean {
  return wordsFor(keyBytes) + wordsFor(valueBytes) < memory.slotWords;
}

/** A word of a slot. `isDone` says that a change has taken effect whose stores may not all be made. */
export function slotWord(words: Int32Array, shard: number, at: number, isDone: boolean): number {
  return isDone ? stagedValue(words, shard, at) : words[at];
}

/** The slot of `key`, or 0. */
export function findSlot(
  memory: TableMemory,
  shard: number,
  hash: number,
  key: Scratch,
  isDone: boolean,
): number {
  if (!fitsSlot(memory, key.length, 0)) return 0;
  const { words, slotWords } = memory;
  const wanted = controlOf(hash, key.length);
  const group = findGroup(memory, words[shard + GROUPS], wanted);
  if (group === 0) return 0;
  const source = key.words;
  for (let i = homeOf(wanted), end = i + GROUP_SLOTS; i < end; i++) {
    const slot = group + (i & SLOT_MASK) * slotWords;
    const control = slotWord(words, shard, slot, isDone);
    if (control === EMPTY) break;
    if ((control & ~LENGTH_MASK) !== wanted) continue;
    let left = wordsFor(key.length);
    while (left > 0 && words[slot + left] === source[left - 1]) left--;
    if (left === 0) return slot;
  }
  return 0;
}

/** The first slot that `control` may take in `group`, one of 2^`log`, or 0. */
function findVacancy(memory: TableMemory, group: number, log: number, control: number): number {
  const { words, slotWords } = memory;
  for (let i = homeOf(control), end = i + GROUP_SLOTS; i < end; i++) {
    const slot = group + (i & SLOT_MASK) * slotWords;
    if (!shareGroup(words[slot], control, log)) return slot;
  }
  return 0;
}

/** Replaces the bytes of `out` with a slot's value. */
export function copySlotValue(
  words: Int32Array,
  shard: number,
  slot: number,
  isDone: boolean,
  out: Scratch,
): void {
  const control = slotWord(words, shard, slot, isDone);
  const start = slot + 1 + wordsFor(keyBytesOf(control));
  // The smallest scratch has room for the longest value that a control word can name.
  out.length = control & LENGTH_MASK;
  for (let i = 0; 4 * i < out.length; i++) out.words[i] = slotWord(words, shard, start + i, isDone);
}

/** Entries in the average group when groups are split. About one key in 30 finds its own full. */
const MAX_GROUP_LOAD = 12;

/** The changes to a shard's slots. The caller holds its lock, has marked it dirty, and commits. */
export class SlotWriter {
  readonly #memory: TableMemory;
  readonly #allocator: Allocator;

  constructor(memory: TableMemory, allocator: Allocator) {
    this.#memory = memory;
    this.#allocator = allocator;
  }

  /** Stages an entry that fits in a slot. False if there is none for it. */
  stageInsert(shard: number, hash: number, key: Scratch, value: Scratch): boolean {
    if (!this.#allocator.coversSlots()) return false;
    const memory = this.#memory;
    const before = memory.words[shard + GROUPS];
    const count = memory.words[shard + SLOTTED];
    if (before === 0) this.#grow(shard, 0);
    else if (count >= MAX_GROUP_LOAD << (before & LOG_MASK)) {
      this.#grow(shard, (before & LOG_MASK) + 1);
    }
    const { words } = memory;
    const groups = words[shard + GROUPS];
    if (groups === 0) return false;
    const control = controlOf(hash, key.length) | value.length;
    const group = groupOf(words, groups, control, memory.slotWords);
    const slot = findVacancy(memory, group, groups & LOG_MASK, control);
    if (slot === 0) return false;
    let at = slot + 1;
    for (let i = 0; 4 * i < key.length; i++) words[at++] = key.words[i];
    for (let i = 0; 4 * i < value.length; i++) words[at++] = value.words[i];
    stage(words, shard, slot, control);
    stage(words, shard, shard + SLOTTED, count + 1);
    stage(words, shard, shard + SIZE, words[shard + SIZE] + 1);
    return true;
  }

  /** Stages another value that fits in the slot. False if it is the same. */
  stageReplace(shard: number, slot: number, key: Scratch, value: Scratch): boolean {
    const { words } = this.#memory;
    const control = (words[slot] & ~LENGTH_MASK) | value.length;
    let differs = control !== words[slot];
    if (differs) stage(words, shard, slot, control);
    const start = slot + 1 + wordsFor(key.length);
    for (let i = 0; 4 * i < value.length; i++) {
      if (words[start + i] === value.words[i]) continue;
      stage(words, shard, start + i, value.words[i]);
      differs = true;
    }
    return differs;
  }

  /** Stages the emptying of a slot. */
  stageRemoval(shard: number, slot: number): void {
    const { words } = this.#memory;
    stage(words, shard, slot, DELETED);
    stage(words, shard, shard + SLOTTED, words[shard + SLOTTED] - 1);
  }

  /** Fills segment `log` and then publishes it, if there is room. A dead thread may have allocated it. */
  #grow(shard: number, log: number): void {
    if (log > MAX_GROUPS_LOG) return;
    const memory = this.#memory;
    const count = log === 0 ? GROUP_SLOTS : GROUP_SLOTS << (log - 1);
    const known = memory.words[shard + DIRECTORY];
    const isAllocated = known !== 0 && memory.words[known + log] !== 0;
    if (!isAllocated && !this.#allocator.allocateSlots(shard, log, count)) return;
    const { words } = memory;
    const groups = words[shard + DIRECTORY] + log;
    words.fill(EMPTY, words[groups], words[groups] + count * memory.slotWords);
    for (let odd = 1; odd < 1 << log; odd += 2) {
      this.#split(groups, controlOf(odd << (HASH_BITS - log), 0));
    }
    stage(words, shard, shard + GROUPS, groups);
    commit(words, shard);
  }

  /** Copies into the new group of `control` what the old group has for it. */
  #split(groups: number, control: number): void {
    const memory = this.#memory;
    const { words, slotWords } = memory;
    const log = groups & LOG_MASK;
    const group = groupOf(words, groups, control, slotWords);
    const old = groupOf(words, groups - 1, control, slotWords);
    for (let from = old; from < old + GROUP_SLOTS * slotWords; from += slotWords) {
      if (!shareGroup(words[from], control, log)) continue;
      const to = findVacancy(memory, group, log, words[from]);
      for (let i = 0; i < slotWords; i++) words[to + i] = words[from + i];
    }
  }
}
