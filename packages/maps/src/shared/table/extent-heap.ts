import {
  AFTER_FREE,
  CELL_COUNT,
  FREE_COUNT,
  FREE_LIST_COUNT,
  FREE_LISTS,
  HAS_SIZE,
  INDEX_END,
  IS_FREE,
  LENGTH,
  LOG_MASK,
  NEXT,
  NEXT_SHIFT,
  SIZE_SHIFT,
  SLOT_COUNT,
  TOP,
  UNDO_LENGTH,
  UNDO_LOG,
} from './layout.js';
import type { TableMemory } from './table-memory.js';

/** In a free extent: the one before it in its list, or 0. */
const PREVIOUS = 2;
const FREE_TAG = HAS_SIZE | IS_FREE;
/** Extents of one list that are looked at for a good fit, which keeps an allocation's time constant. */
const MAX_PROBES = 8;
/** The buffer grows by this share of its length, and by at least this many words. */
const GROWTH_SHARE = 1 / 16;
const MIN_GROWTH_WORDS = 4096;

function listFor(cells: number): number {
  return FREE_LISTS + Math.min(31 - Math.clz32(cells), FREE_LIST_COUNT - 1);
}

/**
 * The memory that no shard has: the free extents, and all that lies above TOP. It uses Knuth's
 * boundary tags, so free neighbours merge, and a free extent at the top lowers TOP. Unlike the codec
 * package's arena it hands out whole cells, whose tags also chain the parts of a record.
 *
 * The caller holds HEAP_LOCK. Every store to a word that means something goes through `set`, which
 * first notes the old value. `commit` forgets the notes in one store, and the next holder starts with
 * `rollBack`. So a thread that dies here has done all of a step or none of it.
 */
export class ExtentHeap {
  readonly #memory: TableMemory;

  constructor(memory: TableMemory) {
    this.#memory = memory;
  }

  /** Writes a word so that `rollBack` can restore it. */
  set(address: number, value: number): void {
    const { words } = this.#memory;
    const length = words[UNDO_LENGTH];
    words[UNDO_LOG + length] = address;
    words[UNDO_LOG + length + 1] = words[address];
    words[UNDO_LENGTH] = length + 2;
    words[address] = value;
  }

  commit(): void {
    this.#memory.words[UNDO_LENGTH] = 0;
  }

  /** Undoes an unfinished step. It may itself be interrupted. */
  rollBack(): void {
    const words = this.#memory.refresh();
    for (let length = words[UNDO_LENGTH]; length > 0; length -= 2) {
      words[words[UNDO_LOG + length - 2]] = words[UNDO_LOG + length - 1];
      words[UNDO_LENGTH] = length - 2;
    }
  }

  /** Makes all memory unused. It needs no notes, as an interrupted `clear` is done again. */
  reset(): void {
    const { words, heapStart } = this.#memory;
    words.fill(0, FREE_LISTS, FREE_LISTS + FREE_LIST_COUNT);
    words[FREE_COUNT] = words[CELL_COUNT] = words[SLOT_COUNT] = 0;
    words[TOP] = words[INDEX_END] = heapStart;
  }

  /** A free extent of at least so many cells, and of few more if there is one; or 0. */
  findFit(cells: number): number {
    const { words } = this.#memory;
    let best = 0;
    let bestCells = 2 ** 30;
    let list = listFor(cells);
    let extent = words[list];
    for (let i = 0; extent !== 0 && i < MAX_PROBES; i++, extent = words[extent + NEXT]) {
      const found = words[extent] >>> SIZE_SHIFT;
      if (found === cells) return extent;
      if (found < cells || found >= bestCells) continue;
      best = extent;
      bestCells = found;
    }
    while (best === 0 && ++list < FREE_LISTS + FREE_LIST_COUNT) best = words[list];
    return best;
  }

  /** One of the longest free extents, or 0. */
  findLongest(): number {
    const { words } = this.#memory;
    let list = FREE_LISTS + FREE_LIST_COUNT - 1;
    while (list > FREE_LISTS && words[list] === 0) list--;
    return words[list];
  }

  /** Takes the first `cells` cells of a free extent, for the caller to `format`. At most 10 notes. */
  take(extent: number, cells: number): void {
    const { words, cellWords } = this.#memory;
    const rest = (words[extent] >>> SIZE_SHIFT) - cells;
    const end = extent + cells * cellWords;
    this.#unlist(extent);
    // `format` overwrites the tag without a note, and the size at the end if it takes the whole extent.
    this.set(extent, 0);
    if (rest > 0) {
      this.#list(end, rest);
    } else {
      this.set(end - 1, 0);
      this.set(end, words[end] & ~AFTER_FREE);
    }
    this.set(FREE_COUNT, words[FREE_COUNT] - cells);
  }

  /** Takes cells from above TOP, for the caller to `format`. 0 if the system refuses the memory. */
  carve(cells: number): number {
    const start = this.#memory.words[TOP];
    const top = start + cells * this.#memory.cellWords;
    if (!this.#grow(top)) return 0;
    this.set(TOP, top);
    this.set(CELL_COUNT, this.#memory.words[CELL_COUNT] + cells);
    return start;
  }

  /** Makes cells that were just taken into an extent that leads on to `next`. */
  format(extent: number, cells: number, next: number): void {
    const { words, cellWords } = this.#memory;
    if (cells === 1) {
      words[extent] = next << NEXT_SHIFT;
    } else {
      words[extent] = (cells << SIZE_SHIFT) | HAS_SIZE;
      words[extent + cells * cellWords - 1] = next;
    }
  }

  /** Where `carveIndex` would start: at a multiple of 32, and after a word that ends the cells. */
  indexStart(): number {
    const { words } = this.#memory;
    const top = words[TOP];
    return (top + (top === words[INDEX_END] ? 0 : 1) + LOG_MASK) & ~LOG_MASK;
  }

  /** Takes words for slots or buckets, which only `reset` frees. 0 if the system refuses the memory. */
  carveIndex(length: number): number {
    const start = this.indexStart();
    if (!this.#grow(start + length)) return 0;
    const { words } = this.#memory;
    // To the extent before it, this word is the tag of a neighbour in use.
    words[words[TOP]] = 0;
    this.set(TOP, start + length);
    this.set(INDEX_END, start + length);
    return start;
  }

  /** Frees one extent. It makes at most 11 notes. */
  free(extent: number): void {
    const { words, cellWords } = this.#memory;
    const cells = this.#memory.extentCells(extent);
    const before = words[extent] & AFTER_FREE ? words[extent - 1] : 0;
    const start = extent - before * cellWords;
    const end = extent + cells * cellWords;
    if (before > 0) this.#unlist(start);
    if (end === words[TOP]) {
      this.set(TOP, start);
      this.set(CELL_COUNT, words[CELL_COUNT] - before - cells);
      this.set(FREE_COUNT, words[FREE_COUNT] - before);
      return;
    }
    const after = (words[end] & FREE_TAG) === FREE_TAG ? words[end] >>> SIZE_SHIFT : 0;
    if (after > 0) this.#unlist(end);
    else this.set(end, words[end] | AFTER_FREE);
    this.#list(start, before + cells + after);
    this.set(FREE_COUNT, words[FREE_COUNT] + cells);
  }

  #list(extent: number, cells: number): void {
    const { words, cellWords } = this.#memory;
    const list = listFor(cells);
    const next = words[list];
    this.set(extent, (cells << SIZE_SHIFT) | FREE_TAG);
    this.set(extent + NEXT, next);
    this.set(extent + PREVIOUS, 0);
    this.set(extent + cells * cellWords - 1, cells);
    this.set(list, extent);
    if (next !== 0) this.set(next + PREVIOUS, extent);
  }

  #unlist(extent: number): void {
    const { words } = this.#memory;
    const next = words[extent + NEXT];
    const previous = words[extent + PREVIOUS];
    if (next !== 0) this.set(next + PREVIOUS, previous);
    this.set(previous !== 0 ? previous + NEXT : listFor(words[extent] >>> SIZE_SHIFT), next);
  }

  /** Makes the buffer and this thread's view reach `top`. False if the system refuses. */
  #grow(top: number): boolean {
    const { buffer, words, maxBytes } = this.#memory;
    if (top <= words[LENGTH]) return true;
    const step = Math.max(Math.floor(words[LENGTH] * GROWTH_SHARE), MIN_GROWTH_WORDS);
    const length = Math.min(top + step, Math.floor(maxBytes / 4));
    try {
      // A thread may have died between growing the buffer and saying so.
      if (4 * length > buffer.byteLength) buffer.grow(4 * length);
    } catch {
      return false;
    }
    Atomics.store(words, LENGTH, length);
    this.#memory.refresh();
    return true;
  }
}
