import type { Scratch } from '@syncraft/codec/internal';
import { hashWords } from '../../hashing/mix.js';
import { END_OF_SHARD, LOG_MASK, MULTIPLIER, SEED, wordsFor } from './layout.js';
import {
  controlOf,
  findGroup,
  GROUP_SLOTS,
  keyBytesOf,
  LENGTH_MASK,
  leastHashOf,
  slotWord,
} from './slots.js';
import type { TableMemory } from './table-memory.js';

/** The first hash after the group of `hash`, given a shard's GROUPS. */
export function endOfGroup(groups: number, hash: number): number {
  return (hash | ((END_OF_SHARD - 1) >> (groups & LOG_MASK))) + 1;
}

/**
 * Finds slots in the order of their hashes, for an iterator. That is the order of records too, so an
 * entry that leaves its slot is neither missed nor met twice.
 */
export class SlotCursor {
  /** The lowest hash found, or else the end of the group. */
  hash = 0;
  #group = 0;
  /** A bit for each slot of the group that has that hash. */
  #matches = 0;

  /** Looks in the group of `from`, from that hash on. */
  find(memory: TableMemory, shard: number, groups: number, from: number, isDone: boolean): void {
    const first = controlOf(from, 0);
    this.hash = endOfGroup(groups, from);
    this.#group = findGroup(memory, groups, first);
    this.#matches = 0;
    // A control word has only the top of a hash. So those that tie are hashed again, the lowest first.
    let floor = leastHashOf(first);
    while (this.#group !== 0 && this.#matches === 0 && floor < this.hash) {
      floor = this.#tryControls(memory, shard, floor, from, isDone);
    }
  }

  /** Appends what was found to `out`: each entry's two lengths, its key and its value. */
  appendTo(out: Scratch, { words, slotWords }: TableMemory, shard: number, isDone: boolean): void {
    for (let left = this.#matches; left !== 0; left &= left - 1) {
      const slot = this.#group + (31 - Math.clz32(left & -left)) * slotWords;
      const control = slotWord(words, shard, slot, isDone);
      const count = wordsFor(keyBytesOf(control)) + wordsFor(control & LENGTH_MASK);
      out.writeInt32(keyBytesOf(control));
      out.writeInt32(control & LENGTH_MASK);
      const to = out.extend(4 * count) >> 2;
      for (let i = 0; i < count; i++)
        out.words[to + i] = slotWord(words, shard, slot + 1 + i, isDone);
    }
  }

  /** Considers the slots whose least hash is `floor`, and returns the next higher one. */
  #tryControls(
    memory: TableMemory,
    shard: number,
    floor: number,
    from: number,
    isDone: boolean,
  ): number {
    const { words, slotWords } = memory;
    let ties = 0;
    let next = END_OF_SHARD;
    // Arithmetic in place of branches, which the processor would often guess wrong.
    for (let i = 0, slot = this.#group; i < GROUP_SLOTS; i++, slot = (slot + slotWords) | 0) {
      const least = leastHashOf(slotWord(words, shard, slot, isDone));
      ties |= +(least === floor) << i;
      next ^= (next ^ least) & -(+(least > floor) & +(least < next));
    }
    for (; ties !== 0; ties &= ties - 1) {
      const bit = ties & -ties;
      const slot = this.#group + (31 - Math.clz32(bit)) * slotWords;
      const hash = hashWords(
        words,
        slot + 1,
        keyBytesOf(slotWord(words, shard, slot, isDone)),
        words[SEED],
        words[MULTIPLIER],
      );
      if (hash < from || hash > this.hash) continue;
      this.#matches = hash === this.hash ? this.#matches | bit : bit;
      this.hash = hash;
    }
    return next;
  }
}
