import { CONTENTS, LENGTH, SHAPE_WORDS, ValueStore } from '@syncraft/codec/internal';
import type { PriorityEntry } from './json.js';

/*
 * A binary heap of entries in one block. An entry is three floats: the priority, an arrival number
 * that breaks ties, and the item's block. Entries count from 1, so the children of i are 2i and
 * 2i + 1, and entry 0 is free to hold the one that is being sifted.
 *
 * A sift is too long for the undo log, so it is completed and never undone. The transaction before
 * it fills entry 0 and sets HOLE. Each step copies a neighbour into the hole and only then moves
 * HOLE, in one write. So at every instant each entry is whole in entry 0 or outside the hole, and
 * the next holder goes on from there.
 */
const ARRIVALS = SHAPE_WORDS;
const ENTRIES = SHAPE_WORDS + 2;
const SLOTS = SHAPE_WORDS + 3;
/** The entry that an unfinished sift has yet to fill, or 0. */
const HOLE = SHAPE_WORDS + 4;

const ARRIVAL = 1;
const BLOCK = 2;
const STRIDE = 3;

/** Entries that the first array holds: under 500 bytes. */
const MIN_SLOTS = 16;

function isBefore(floats: Float64Array, a: number, b: number): boolean {
  return (
    floats[a] < floats[b] || (floats[a] === floats[b] && floats[a + ARRIVAL] < floats[b + ARRIVAL])
  );
}

function copy(floats: Float64Array, from: number, to: number): void {
  floats[to] = floats[from];
  floats[to + ARRIVAL] = floats[from + ARRIVAL];
  floats[to + BLOCK] = floats[from + BLOCK];
}

function wordsFor(slots: number): number {
  return 2 + 2 * STRIDE * (slots + 1);
}

/** A store that gives the lowest priority first, and ties in arrival order. */
export class HeapStore<T> extends ValueStore<T> {
  peekPriority(): number | undefined {
    return this.locked(
      () => (this.count === 0 ? undefined : this.arena.floats[this.#at(1)]),
      'peekPriority',
    );
  }

  /** Items with their priorities, in the order that `pop` would give them. */
  entries(): PriorityEntry<T>[] {
    return this.locked(
      () => this.blocks().map((block) => [this.read(block), this.#priorityOf(block)]),
      'entries',
    );
  }

  protected link(block: number): void {
    const { floats } = this.arena;
    const moving = this.#at(0);
    floats[moving] = this.#priorityOf(block);
    floats[moving + ARRIVAL] = floats[ARRIVALS >> 1]++;
    floats[moving + BLOCK] = block;
    this.arena.set(HOLE, ++this.count);
  }

  protected first(): number {
    return this.arena.floats[this.#at(1) + BLOCK] | 0;
  }

  protected unlinkFirst(): void {
    copy(this.arena.floats, this.#at(this.count), this.#at(0));
    if (--this.count > 0) this.arena.set(HOLE, 1);
    else this.#dropEntries();
  }

  protected blocks(): number[] {
    const { floats } = this.arena;
    return Array.from({ length: this.count }, (_, i) => this.#at(i + 1))
      .sort((a, b) => (isBefore(floats, a, b) ? -1 : 1))
      .map((entry) => floats[entry + BLOCK] | 0);
  }

  protected reset(): void {
    this.arena.set(ENTRIES, 0);
    this.arena.set(SLOTS, 0);
  }

  protected override reserve(count: number): number {
    const needed = this.count + count;
    const slots = this.header[SLOTS];
    if (needed > slots) this.#moveEntries(Math.max(needed, 2 * slots, MIN_SLOTS));
    return count;
  }

  /** The priority follows the encoding, so that a block which is only staged has it too. */
  protected override allocateItem(length: number, priority: number): number {
    const block = super.allocateItem(length, priority, 2);
    this.arena.memory.view.setFloat64(4 * (block + CONTENTS) + length, priority, true);
    return block;
  }

  protected override settle(): void {
    if (this.header[HOLE] !== 0) this.#sift();
  }

  #sift(): void {
    const { floats, words } = this.arena;
    const moving = this.#at(0);
    const { count } = this;
    let hole = words[HOLE];
    while (hole > 1 && isBefore(floats, moving, moving + STRIDE * (hole >> 1))) {
      copy(floats, moving + STRIDE * (hole >> 1), moving + STRIDE * hole);
      words[HOLE] = hole >>= 1;
    }
    for (let child = 2 * hole; child <= count; child = 2 * hole) {
      const left = moving + STRIDE * child;
      if (child < count && isBefore(floats, left + STRIDE, left)) child++;
      if (!isBefore(floats, moving + STRIDE * child, moving)) break;
      copy(floats, moving + STRIDE * child, moving + STRIDE * hole);
      words[HOLE] = hole = child;
    }
    copy(floats, moving, moving + STRIDE * hole);
    words[HOLE] = 0;
  }

  /** The index among the floats of an entry. */
  #at(entry: number): number {
    return (this.header[ENTRIES] >> 1) + 1 + STRIDE * entry;
  }

  #priorityOf(block: number): number {
    const { memory, words } = this.arena;
    return memory.view.getFloat64(4 * (block + CONTENTS) + words[block + LENGTH], true);
  }

  #moveEntries(slots: number): void {
    const { arena } = this;
    const old = this.header[ENTRIES];
    const block = this.allocate(wordsFor(slots));
    if (old !== 0) {
      arena.words.copyWithin(block + 2, old + 2, old + wordsFor(this.count));
      arena.free(old);
    }
    arena.set(ENTRIES, block);
    arena.set(SLOTS, slots);
    arena.commit();
  }

  /** An empty heap gives back a large array, so that all its memory can serve the next value. */
  #dropEntries(): void {
    if (this.header[SLOTS] === MIN_SLOTS) return;
    this.arena.free(this.header[ENTRIES]);
    this.reset();
  }
}
