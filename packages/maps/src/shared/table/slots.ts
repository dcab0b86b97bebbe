import type { Scratch } from '@syncraft/codec/internal';
import * as journal from './journal.js';
import * as layout from './layout.js';
import type { Store } from './store.js';

const { GROUPS, HASH_BITS, TABLE_LOG_MASK, wordsFor } = layout;
const { stagedValue } = journal;

/*
 * A slot is a label, a key and a value. A key's slot is in the group that the top bits of its hash
 * pick. The search starts at a place that other bits pick, goes round, and ends at an EMPTY slot.
 *
 *   label    1 << 30 | the hash's top 20 bits | key's bytes << 5 | value's bytes
 *
 * To grow, each group is split in two. The half whose next bit is 0 stays where it is, and the other
 * is copied to a new segment, as long as all the earlier ones. So no memory is abandoned. Nor is the
 * original of a copy erased: its label no longer fits its group, which makes it as vacant as DELETED.
 */

export const EMPTY = 0;
export const DELETED = 1;
/** With fewer, more keys find their group full. With more, a search for an absent key is longer. */
export const GROUP_SLOTS = 16;
/** The bits of a label that hold the value's length, and after a shift the key's. */
export const LENGTH_MASK = 31;

const SLOT_MASK = GROUP_SLOTS - 1;
const LENGTH_BITS = 5;
const HASH_SHIFT = 2 * LENGTH_BITS;
const IN_USE = 1 << HASH_BITS;

/** The logarithm of the most groups in a shard, as a label has no more bits to tell them by. */
export const MAX_GROUPS_LOG: number = HASH_BITS - HASH_SHIFT;

/** The label of this key with an empty value. */
export function labelOf(hash: number, keyBytes: number): number {
  return IN_USE | ((hash >> HASH_SHIFT) << HASH_SHIFT) | (keyBytes << LENGTH_BITS);
}

export function keyBytesOf(label: number): number {
  return (label >> LENGTH_BITS) & LENGTH_MASK;
}

/** The lowest hash that a key with this label can have. Negative for EMPTY and DELETED. */
export function leastHashOf(label: number): number {
  return ((label >> HASH_SHIFT) << HASH_SHIFT) - IN_USE;
}

/** Where in its group the search for a label starts. */
export function homeOf(label: number): number {
  return (label >> HASH_SHIFT) & SLOT_MASK;
}

/** Whether two labels belong in one of 2^`log` groups. Neither EMPTY nor DELETED belongs anywhere. */
export function shareGroup(a: number, b: number, log: number): boolean {
  return (a ^ b) >> (HASH_BITS - log) === 0;
}

/** The address of a label's group, given a shard's GROUPS. For a reader it can be any number. */
export function groupOf(
  words: Int32Array,
  groups: number,
  label: number,
  slotWords: number,
): number {
  const log = groups & TABLE_LOG_MASK;
  const number = label >> (HASH_BITS - log);
  // The number's lowest set bit tells which split made the group. IN_USE stands in for the first's.
  const age = 31 - Math.clz32(number & -number);
  const index = (number ^ (1 << log)) >> (age + 1);
  return (words[(groups - age) | 0] + Math.imul(index, Math.imul(slotWords, GROUP_SLOTS))) | 0;
}

/** As `groupOf`, in a shard, or 0 if there is none within this thread's view. */
export function findGroup(store: Store, groups: number, label: number): number {
  const { words, slotWords } = store;
  if (groups === 0 || groups >= words.length) return 0;
  const group = groupOf(words, groups, label, slotWords);
  return group > 0 && group <= words.length - GROUP_SLOTS * slotWords ? group : 0;
}

export function fitsSlot(store: Store, keyBytes: number, valueBytes: number): boolean {
  return wordsFor(keyBytes) + wordsFor(valueBytes) < store.slotWords;
}

/** A word of a slot. `isDone` says that a change has taken effect whose stores may not all be made. */
export function slotWord(words: Int32Array, shard: number, at: number, isDone: boolean): number {
  return isDone ? stagedValue(words, shard, at) : words[at];
}

/** The slot of `key`, or 0. */
export function findSlot(
  store: Store,
  shard: number,
  hash: number,
  key: Scratch,
  isDone: boolean,
): number {
  if (!fitsSlot(store, key.length, 0)) return 0;
  const { words, slotWords } = store;
  const wanted = labelOf(hash, key.length);
  const group = findGroup(store, words[shard + GROUPS], wanted);
  if (group === 0) return 0;
  const source = key.words;
  for (let i = homeOf(wanted), end = i + GROUP_SLOTS; i < end; i++) {
    const slot = group + (i & SLOT_MASK) * slotWords;
    const label = slotWord(words, shard, slot, isDone);
    if (label === EMPTY) break;
    if ((label & ~LENGTH_MASK) !== wanted) continue;
    let left = wordsFor(key.length);
    while (left > 0 && words[slot + left] === source[left - 1]) left--;
    if (left === 0) return slot;
  }
  return 0;
}

/** The first slot that `label` may take in `group`, one of 2^`log`, or 0. */
export function findVacancy(store: Store, group: number, log: number, label: number): number {
  const { words, slotWords } = store;
  for (let i = homeOf(label), end = i + GROUP_SLOTS; i < end; i++) {
    const slot = group + (i & SLOT_MASK) * slotWords;
    if (!shareGroup(words[slot], label, log)) return slot;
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
  const label = slotWord(words, shard, slot, isDone);
  const start = slot + 1 + wordsFor(keyBytesOf(label));
  // The smallest scratch has room for the longest value that a label can name.
  out.length = label & LENGTH_MASK;
  for (let i = 0; 4 * i < out.length; i++) out.words[i] = slotWord(words, shard, start + i, isDone);
}
