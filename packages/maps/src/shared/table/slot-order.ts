import type { Scratch } from '@syncraft/codec/internal';
import { hashWords } from '../../hashing/mix.js';
import { END_OF_SHARD, MULTIPLIER, SEED, TABLE_LOG_MASK, wordsFor } from './layout.js';
import {
  findGroup,
  GROUP_SLOTS,
  keyBytesOf,
  LENGTH_MASK,
  labelOf,
  leastHashOf,
  slotWord,
} from './slots.js';
import type { Store } from './store.js';

/*
 * Slots in the order of their hashes, for an iterator. That is the order of records too, so an entry
 * that leaves its slot is neither missed nor met twice. `groups` is the shard's GROUPS.
 */

/** The first hash after the group of `hash`. */
export function endOfGroup(groups: number, hash: number): number {
  return (hash | ((END_OF_SHARD - 1) >> (groups & TABLE_LOG_MASK))) + 1;
}

/** The lowest hash from `from` on in that one's group, or else the group's end. */
export function lowestSlotHash(
  store: Store,
  shard: number,
  groups: number,
  from: number,
  isDone: boolean,
): number {
  const { words, slotWords } = store;
  const first = labelOf(from, 0);
  const floor = leastHashOf(first);
  const group = findGroup(store, groups, first);
  let lowest = endOfGroup(groups, from);
  for (let i = 0; group !== 0 && i < GROUP_SLOTS; i++) {
    const slot = group + i * slotWords;
    const label = slotWord(words, shard, slot, isDone);
    const least = leastHashOf(label);
    if (least < floor || least >= lowest) continue;
    const hash = hashOfSlot(words, slot, label);
    if (hash >= from && hash < lowest) lowest = hash;
  }
  return lowest;
}

/** Appends the entries with this hash to `out`: each one's two lengths, its key and its value. */
export function appendSlots(
  store: Store,
  shard: number,
  groups: number,
  hash: number,
  isDone: boolean,
  out: Scratch,
): void {
  const { words, slotWords } = store;
  const wanted = labelOf(hash, 0);
  const group = findGroup(store, groups, wanted);
  for (let i = 0; group !== 0 && i < GROUP_SLOTS; i++) {
    const slot = group + i * slotWords;
    const label = slotWord(words, shard, slot, isDone);
    if (leastHashOf(label) !== leastHashOf(wanted)) continue;
    if (hashOfSlot(words, slot, label) !== hash) continue;
    const count = wordsFor(keyBytesOf(label)) + wordsFor(label & LENGTH_MASK);
    out.writeInt32(keyBytesOf(label));
    out.writeInt32(label & LENGTH_MASK);
    const to = out.extend(4 * count) >> 2;
    for (let j = 0; j < count; j++)
      out.words[to + j] = slotWord(words, shard, slot + 1 + j, isDone);
  }
}

function hashOfSlot(words: Int32Array, slot: number, label: number): number {
  return hashWords(words, slot + 1, keyBytesOf(label), words[SEED], words[MULTIPLIER]);
}
