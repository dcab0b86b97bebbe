import type { Scratch } from '@syncraft/codec/internal';
import * as layout from './layout.js';

const { FIRST_SHARD, HASH, HASH_BITS, LENGTHS, KEY_SIZE, LENGTH, MORE, NEXT, SEQUENCE } = layout;
const { SHARD_WORDS, SHARDS, TABLE, TABLE_LOG_MASK, VALUE_SIZE, wordsFor } = layout;

/**
 * Words in a slot or a first cell for a key, and for a value, of varying size. Most words, ids and
 * numbers fit. More would slow a large map, whose lookups cost what its memory costs in cache misses.
 */
const INLINE_KEY_WORDS = 3;
const SLOT_VALUE_WORDS = 3;
const CELL_VALUE_WORDS = 5;
/** The most words of key and value in a slot. A change to the whole slot must fit in the journal. */
const MAX_SLOT_DATA_WORDS = 7;
/** Links followed between two checks that a walk is not going round reused cells. */
const HOPS_PER_CHECK = 32;

/**
 * One thread's view of a map's memory, and the walks over its records. A reader runs them while cells
 * are being reused, so each must end and stay in bounds whatever it finds.
 */
export class Store {
  readonly buffer: SharedArrayBuffer;
  readonly shards: number = 0;
  /** The address after the last shard's block. */
  readonly shardsEnd: number = 0;
  readonly cellWords: number = 0;
  /** Words in a slot, or 0 if the codecs' sizes rule slots out. */
  readonly slotWords: number = 0;
  /** Where the data starts in a first cell. */
  readonly dataOffset: number = 0;
  /** Of fixed length, which is several times faster than tracking the buffer's. */
  words: Int32Array;
  /** The address of the link at which the last `find` stopped. */
  link = 0;
  /** The bytes in every key and in every value, or -1 where they vary. */
  readonly keySize: number = 0;
  readonly valueSize: number = 0;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.words = this.#view();
    this.shards = this.words[SHARDS];
    this.shardsEnd = FIRST_SHARD + this.shards * SHARD_WORDS;
    const { [KEY_SIZE]: keySize, [VALUE_SIZE]: valueSize } = this.words;
    this.keySize = keySize;
    this.valueSize = valueSize;
    this.dataOffset = LENGTHS + (keySize < 0 ? 1 : 0) + (valueSize < 0 ? 1 : 0);
    const keyWords = keySize < 0 ? INLINE_KEY_WORDS : wordsFor(keySize);
    this.cellWords =
      this.dataOffset + keyWords + (valueSize < 0 ? CELL_VALUE_WORDS : wordsFor(valueSize));
    const slotData = keyWords + (valueSize < 0 ? SLOT_VALUE_WORDS : wordsFor(valueSize));
    this.slotWords = slotData <= MAX_SLOT_DATA_WORDS ? 1 + slotData : 0;
  }

  /** After taking a lock or loading a SEQUENCE: a view that covers all it leads to. */
  refresh(): Int32Array {
    if (this.words[LENGTH] > this.words.length) this.words = this.#view();
    return this.words;
  }

  keyBytes(cell: number): number {
    return this.keySize < 0 ? this.words[cell + LENGTHS] : this.keySize;
  }

  valueBytes(cell: number): number {
    return this.valueSize < 0 ? this.words[cell + this.dataOffset - 1] : this.valueSize;
  }

  cellsFor(keyBytes: number, valueBytes: number): number {
    const words = this.dataOffset + wordsFor(keyBytes) + wordsFor(valueBytes);
    return words <= this.cellWords ? 1 : Math.ceil((words - 1) / (this.cellWords - 1));
  }

  cellsOf(record: number): number {
    return this.cellsFor(this.keyBytes(record), this.valueBytes(record));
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
    if (this.keySize < 0) words[first + LENGTHS] = key.length;
    if (this.valueSize < 0) words[first + this.dataOffset - 1] = value.length;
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
