import type { Scratch } from '@syncraft/codec/internal';
import {
  FIRST_SHARD,
  HASH,
  HASH_BITS,
  KEY_BYTES,
  KEY_SIZE,
  LENGTH,
  MORE,
  NEXT,
  SEQUENCE,
  SHARD_WORDS,
  SHARDS,
  TABLE,
  TABLE_LOG_MASK,
  VALUE_BYTES,
  VALUE_SIZE,
  wordsFor,
} from './layout.js';

/** Words in a first cell for a key or a value of varying size: most words and ids fit in 20 bytes. */
const INLINE_WORDS = 5;
/** Links followed between two checks that a walk is not going round reused cells. */
const HOPS_PER_CHECK = 32;

export function cellWordsFor(keySize: number, valueSize: number): number {
  if (keySize >= 0 && valueSize >= 0) return KEY_BYTES + wordsFor(keySize) + wordsFor(valueSize);
  const room = (size: number): number => (size < 0 ? INLINE_WORDS : wordsFor(size));
  return (VALUE_BYTES + 1 + room(keySize) + room(valueSize) + 3) & ~3;
}

/**
 * One thread's view of a map's memory, and the walks over its records. A reader runs them while cells
 * are being reused, so each must end and stay in bounds whatever it finds.
 */
export class Store {
  readonly buffer: SharedArrayBuffer;
  readonly shards: number;
  /** The address after the last shard's block. */
  readonly shardsEnd: number;
  readonly cellWords: number;
  /** Whether records hold their lengths. */
  readonly hasLengths: boolean;
  /** Where the data starts in a first cell. */
  readonly dataOffset: number;
  /** Of fixed length, which is several times faster than tracking the buffer's. */
  words: Int32Array;
  /** The address of the link at which the last `find` stopped. */
  link = 0;
  readonly #keySize: number;
  readonly #valueSize: number;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.words = this.#view();
    this.shards = this.words[SHARDS];
    this.shardsEnd = FIRST_SHARD + this.shards * SHARD_WORDS;
    this.#keySize = this.words[KEY_SIZE];
    this.#valueSize = this.words[VALUE_SIZE];
    this.cellWords = cellWordsFor(this.#keySize, this.#valueSize);
    this.hasLengths = this.#keySize < 0 || this.#valueSize < 0;
    this.dataOffset = this.hasLengths ? VALUE_BYTES + 1 : KEY_BYTES;
  }

  /** After taking a lock or loading a SEQUENCE: a view that covers all it leads to. */
  refresh(): Int32Array {
    if (this.words[LENGTH] > this.words.length) this.words = this.#view();
    return this.words;
  }

  keyBytes(cell: number): number {
    return this.hasLengths ? this.words[cell + KEY_BYTES] : this.#keySize;
  }

  valueBytes(cell: number): number {
    return this.hasLengths ? this.words[cell + VALUE_BYTES] : this.#valueSize;
  }

  cellsFor(keyBytes: number, valueBytes: number): number {
    const words = this.dataOffset + wordsFor(keyBytes) + wordsFor(valueBytes);
    return words <= this.cellWords ? 1 : Math.ceil((words - 1) / (this.cellWords - 1));
  }

  /** The record or cell that the word at `link` names, or 0. */
  follow(link: number): number {
    const cell = this.words[link];
    return cell > 0 && cell <= this.words.length - this.cellWords ? cell : 0;
  }

  /**
   * The record of `key`, or 0; without a key, the bucket's first record with at least this hash.
   * It leaves in `link` where the record is linked, or would be. `sequence` is the shard's.
   */
  find(shard: number, sequence: number, hash: number, key: Scratch | undefined): number {
    const words = this.words;
    const table = words[shard + TABLE];
    let link = (table & ~TABLE_LOG_MASK) + (hash >>> (HASH_BITS - (table & TABLE_LOG_MASK)));
    let cell = this.follow(link);
    for (let hops = 1; cell !== 0; hops++) {
      const found = words[cell + HASH];
      if (found >= hash) {
        if (key === undefined || (found === hash && this.#hasKey(cell, key))) break;
        if (found > hash) {
          cell = 0;
          break;
        }
      }
      if (hops % HOPS_PER_CHECK === 0 && Atomics.load(words, shard + SEQUENCE) !== sequence)
        return 0;
      link = cell + NEXT;
      cell = this.follow(link);
    }
    this.link = link;
    return cell;
  }

  /** Appends `count` words of a record's data to `out`, starting `skip` words in. */
  copyOut(first: number, skip: number, count: number, out: Scratch): void {
    const { words, cellWords } = this;
    let to = out.extend(4 * count) >> 2;
    const target = out.words;
    let cell = first;
    let offset = this.dataOffset + skip;
    for (const end = to + count; to < end; ) {
      for (; offset >= cellWords; offset -= cellWords - 1) cell = this.follow(cell + MORE);
      const stop = Math.min(end, to + cellWords - offset);
      while (to < stop) target[to++] = words[cell + offset++];
    }
  }

  /** Fills a chain of free cells, from `first`, with a record. Returns its last cell. */
  copyIn(first: number, hash: number, key: Scratch, value: Scratch): number {
    const { words, cellWords } = this;
    words[first + HASH] = hash;
    if (this.hasLengths) {
      words[first + KEY_BYTES] = key.length;
      words[first + VALUE_BYTES] = value.length;
    }
    let cell = first;
    let offset = this.dataOffset;
    for (let part = 0; part < 2; part++) {
      const { words: source, length } = part === 0 ? key : value;
      for (let i = 0, count = wordsFor(length); i < count; i++) {
        if (offset === cellWords) {
          cell = words[cell + MORE];
          offset = 1;
        }
        words[cell + offset++] = source[i];
      }
    }
    return cell;
  }

  /** The last of `count` chained cells. */
  lastOf(first: number, count: number): number {
    let cell = first;
    for (let i = 1; i < count; i++) cell = this.words[cell + MORE];
    return cell;
  }

  #hasKey(first: number, key: Scratch): boolean {
    const { words, cellWords } = this;
    if (this.keyBytes(first) !== key.length) return false;
    const source = key.words;
    let cell = first;
    let offset = this.dataOffset;
    for (let i = 0, count = wordsFor(key.length); i < count; i++) {
      if (offset === cellWords) {
        cell = this.follow(cell + MORE);
        offset = 1;
      }
      if (words[cell + offset++] !== source[i]) return false;
    }
    return true;
  }

  #view(): Int32Array {
    return new Int32Array(this.buffer, 0, Math.floor(this.buffer.byteLength / 4));
  }
}
