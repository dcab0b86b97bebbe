import { Memory } from '../memory.js';
import { ARENA_WORDS } from './layout.js';

/*
 * Shared memory for one lock holder at a time, with an undo log and an allocator.
 *
 * A thread may die between any two writes. So `set` logs a word's old value before it changes the
 * word, `commit` empties the log in one write, and the next holder calls `rollBack`. A block's
 * contents are not logged, so a transaction must not allocate after it has freed.
 *
 * The allocator uses Knuth's boundary tags, with one free list for each power of two:
 *
 *   block in use   [ words << 2 | flags ][ contents ...                       ]
 *   free block     [ words << 2 | FREE  ][ next ][ previous ] ...     [ words ]
 *
 * Free neighbours merge, and a free block at the top lowers TOP, so freed space serves any size.
 */
const BYTES = ARENA_WORDS;
const BASE = ARENA_WORDS + 1;
const TOP = ARENA_WORDS + 2;
/** Bit n says that list n has blocks. A list's head means nothing while its bit is clear. */
const LISTS_IN_USE = ARENA_WORDS + 3;
const UNDO_END = ARENA_WORDS + 4;
const LISTS = ARENA_WORDS + 8;
const UNDO_LOG = LISTS + 32;
/** Words in the undo log, two for each record. The longest transaction makes fewer than 40. */
const UNDO_WORDS = 128;

/** The first word after the arena's own state. */
export const ARENA_END: number = UNDO_LOG + UNDO_WORDS;

const FREE = 1;
const AFTER_FREE = 2;
const NEXT = 1;
const PREVIOUS = 2;
const MIN_WORDS = 4;

/** Words in a block that is asked to have `words`. They are even, which aligns floats. */
export function blockWords(words: number): number {
  return Math.max(MIN_WORDS, (words + 1) & ~1);
}

function listFor(words: number): number {
  return 31 - Math.clz32(words);
}

export class Arena {
  /** These three are replaced when the memory grows. */
  memory!: Memory;
  words!: Int32Array;
  floats!: Float64Array;
  readonly #buffer: SharedArrayBuffer;
  #bytes = 0;

  constructor(buffer: SharedArrayBuffer) {
    this.#buffer = buffer;
    this.#view(4 * ARENA_END);
  }

  /** Prepares new memory. Blocks start at the even word `base`. */
  static format(buffer: SharedArrayBuffer, base: number): void {
    const words = new Int32Array(buffer, 0, ARENA_END);
    words[BYTES] = buffer.byteLength;
    words[BASE] = words[TOP] = base;
  }

  /** Writes a word so that `rollBack` can restore it. */
  set(index: number, value: number): void {
    const { words } = this;
    const end = words[UNDO_END];
    words[UNDO_LOG + end] = index;
    words[UNDO_LOG + end + 1] = words[index];
    words[UNDO_END] = end + 2;
    words[index] = value;
  }

  /** `set` for the float in an even word and the next. */
  setFloat(index: number, value: number): void {
    this.set(index, 0);
    this.set(index + 1, 0);
    this.floats[index >> 1] = value;
  }

  commit(): void {
    this.words[UNDO_END] = 0;
  }

  /** Catches up with growth, and undoes an unfinished transaction. It may itself be interrupted. */
  rollBack(): void {
    if (this.words[BYTES] !== this.#bytes) this.#view(this.words[BYTES]);
    const { words } = this;
    for (let end = words[UNDO_END]; end > 0; end -= 2) {
      words[words[UNDO_LOG + end - 2]] = words[UNDO_LOG + end - 1];
      words[UNDO_END] = end - 2;
    }
  }

  /** The even index of a block of `wanted` words, its first being the arena's; 0 if none fits. */
  allocate(wanted: number): number {
    const size = blockWords(wanted);
    const list = listFor(size);
    const { words } = this;
    const inUse = words[LISTS_IN_USE];
    const head = inUse & (1 << list) ? words[LISTS + list] : 0;
    if (head !== 0 && words[head] >> 2 >= size) return this.#reuse(head, size);
    const larger = inUse & (-2 << list);
    if (larger !== 0) return this.#reuse(words[LISTS + listFor(larger & -larger)], size);
    const top = words[TOP];
    if (4 * (top + size) <= this.#bytes || this.#grow(4 * (top + size))) {
      this.set(TOP, top + size);
      this.words[top] = size << 2;
      return top;
    }
    for (let block = head; block !== 0; block = words[block + NEXT]) {
      if (words[block] >> 2 >= size) return this.#reuse(block, size);
    }
    return 0;
  }

  free(block: number): void {
    const { words } = this;
    const start = words[block] & AFTER_FREE ? block - words[block - 1] : block;
    let end = block + (words[block] >> 2);
    if (start !== block) this.#unlist(start);
    if (end === words[TOP]) {
      this.set(TOP, start);
      return;
    }
    if (words[end] & FREE) {
      this.#unlist(end);
      end += words[end] >> 2;
    } else {
      this.set(end, words[end] | AFTER_FREE);
    }
    this.#list(start, end - start);
  }

  /** Frees every block, in constant time. */
  freeAll(): void {
    this.set(TOP, this.words[BASE]);
    this.set(LISTS_IN_USE, 0);
  }

  #reuse(block: number, wanted: number): number {
    const { words } = this;
    const size = words[block] >> 2;
    this.#unlist(block);
    // The contents will overwrite these, and a roll-back needs them.
    this.set(block + NEXT, 0);
    this.set(block + PREVIOUS, 0);
    if (size - wanted >= MIN_WORDS) {
      this.set(block, wanted << 2);
      this.#list(block + wanted, size - wanted);
    } else {
      this.set(block, size << 2);
      this.set(block + size - 1, 0);
      this.set(block + size, words[block + size] & ~AFTER_FREE);
    }
    return block;
  }

  #list(block: number, size: number): void {
    const { words } = this;
    const list = listFor(size);
    const next = words[LISTS_IN_USE] & (1 << list) ? words[LISTS + list] : 0;
    this.set(block, (size << 2) | FREE);
    this.set(block + NEXT, next);
    this.set(block + PREVIOUS, 0);
    this.set(block + size - 1, size);
    this.set(LISTS + list, block);
    if (next !== 0) this.set(next + PREVIOUS, block);
    else this.set(LISTS_IN_USE, words[LISTS_IN_USE] | (1 << list));
  }

  #unlist(block: number): void {
    const { words } = this;
    const list = listFor(words[block] >> 2);
    const next = words[block + NEXT];
    const previous = words[block + PREVIOUS];
    if (next !== 0) this.set(next + PREVIOUS, previous);
    if (previous !== 0) this.set(previous + NEXT, next);
    else if (next !== 0) this.set(LISTS + list, next);
    else this.set(LISTS_IN_USE, words[LISTS_IN_USE] & ~(1 << list));
  }

  #grow(needed: number): boolean {
    const buffer = this.#buffer;
    if (!buffer.growable || needed > buffer.maxByteLength) return false;
    // A thread may have died between growing the buffer and recording its length.
    if (needed > buffer.byteLength) {
      try {
        buffer.grow(Math.min(Math.max(needed, 2 * this.#bytes), buffer.maxByteLength));
      } catch {
        return false;
      }
    }
    this.words[BYTES] = buffer.byteLength;
    this.#view(buffer.byteLength);
    return true;
  }

  #view(bytes: number): void {
    this.floats = new Float64Array(this.#buffer, 0, bytes >> 3);
    this.memory = new Memory(this.#buffer, bytes);
    this.words = this.memory.words;
    this.#bytes = bytes;
  }
}
