import { Memory, type Scratch } from '@syncraft/codec/internal';
import {
  BUCKETS,
  CACHE_RECORD_WORDS,
  CACHE_WORDS,
  FIRST_SHARD,
  HAS_SIZE,
  HASH,
  HASH_BITS,
  KEY_SIZE,
  LENGTH,
  LOG_MASK,
  NEXT,
  NEXT_SHIFT,
  RECORD_WORDS,
  SEQUENCE,
  SHARD_WORDS,
  SHARDS,
  SIZE_SHIFT,
  VALUE_SIZE,
  wordsFor,
} from './layout.js';

/**
 * Words in a slot or a one-cell record for a key, and for a value, of varying size. Most words, ids and
 * numbers fit. More would slow a large map, whose lookups cost what its memory costs in cache misses.
 */
const INLINE_KEY_WORDS = 3;
const SLOT_VALUE_WORDS = 3;
const CELL_VALUE_WORDS = 5;
/** The most words of key and value in a slot. A change to the whole slot must fit in the redo log. */
const MAX_SLOT_DATA_WORDS = 7;
/** A free extent needs a tag, two links and its size. */
const MIN_CELL_WORDS = 4;
/** Links followed between two checks that a walk is not going round reused cells. */
const HOPS_PER_CHECK = 32;
/** Up to this many words, a loop beats the call to a native copy. */
const MAX_LOOP_WORDS = 32;

/** How a cache has its say in a read, after the record is known to be whole and before it is decoded. */
export interface ReadFilter {
  /** False makes the key count as absent. `first` and `second` are the record's own cache words. */
  accepts(record: number, first: number, second: number, withValue: boolean): boolean;
}

/**
 * One thread's view of a table's memory, and the walks over its records. A reader runs them while
 * cells are being reused, so each must end and stay in bounds whatever it finds.
 */
export class TableMemory {
  readonly buffer: SharedArrayBuffer;
  readonly maxBytes: number;
  readonly shards: number = 0;
  /** The address after the last shard. */
  readonly shardsEnd: number = 0;
  /** The first address that the allocator may use. */
  readonly heapStart: number = 0;
  readonly cellWords: number = 0;
  /** Words in a slot, or 0 in a table that has none: a cache, or one whose codecs' sizes are too large. */
  readonly slotWords: number = 0;
  /** Where a record's lengths start, and where its key does. */
  readonly lengthsOffset: number = 0;
  readonly dataOffset: number = 0;
  /** The bytes in every key and in every value, or -1 where they vary. */
  readonly keySize: number = 0;
  readonly valueSize: number = 0;
  /** Of fixed length, which is several times faster than tracking the buffer's. */
  views: Memory;
  words: Int32Array;
  /** The address of the link at which the last `find` stopped. */
  link = 0;
  /** A walk over a record's data: its next word, where this extent's data ends, and the next extent. */
  #at = 0;
  #end = 0;
  #next = 0;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.maxBytes = buffer.maxByteLength ?? buffer.byteLength;
    this.views = new Memory(buffer);
    this.words = this.views.words;
    const { [KEY_SIZE]: keySize, [VALUE_SIZE]: valueSize, [CACHE_WORDS]: cacheWords } = this.words;
    this.shards = this.words[SHARDS];
    this.shardsEnd = FIRST_SHARD + this.shards * SHARD_WORDS;
    this.heapStart = this.shardsEnd + cacheWords;
    this.keySize = keySize;
    this.valueSize = valueSize;
    this.lengthsOffset = RECORD_WORDS + (cacheWords > 0 ? CACHE_RECORD_WORDS : 0);
    this.dataOffset = this.lengthsOffset + (keySize < 0 ? 1 : 0) + (valueSize < 0 ? 1 : 0);
    const keyWords = keySize < 0 ? INLINE_KEY_WORDS : wordsFor(keySize);
    const valueWords = valueSize < 0 ? CELL_VALUE_WORDS : wordsFor(valueSize);
    this.cellWords = Math.max(this.dataOffset + keyWords + valueWords, MIN_CELL_WORDS);
    const slotData = keyWords + (valueSize < 0 ? SLOT_VALUE_WORDS : valueWords);
    this.slotWords = cacheWords === 0 && slotData <= MAX_SLOT_DATA_WORDS ? 1 + slotData : 0;
  }

  /** After taking a lock or loading a SEQUENCE: a view that covers all it leads to. */
  refresh(): Int32Array {
    if (this.words[LENGTH] > this.words.length) {
      this.views = new Memory(this.buffer);
      this.words = this.views.words;
    }
    return this.words;
  }

  keyBytes(record: number): number {
    return this.keySize < 0 ? this.words[record + this.lengthsOffset] : this.keySize;
  }

  valueBytes(record: number): number {
    return this.valueSize < 0 ? this.words[record + this.dataOffset - 1] : this.valueSize;
  }

  /** The words in a record, less its tag. */
  contentWords(keyBytes: number, valueBytes: number): number {
    return this.dataOffset - 1 + wordsFor(keyBytes) + wordsFor(valueBytes);
  }

  /** The cells in the shortest extent that holds so many words of contents. */
  cellsFor(contentWords: number): number {
    return contentWords < this.cellWords ? 1 : Math.ceil((contentWords + 2) / this.cellWords);
  }

  /** The cells that a record takes if it is one extent. A chain may take a few more. */
  cellsOf(record: number): number {
    return this.cellsFor(this.contentWords(this.keyBytes(record), this.valueBytes(record)));
  }

  extentCells(extent: number): number {
    const tag = this.words[extent];
    return tag & HAS_SIZE ? tag >>> SIZE_SHIFT : 1;
  }

  /** The extent after this one in its record's chain, or 0. */
  nextExtent(extent: number): number {
    this.#enter(extent);
    return this.#next;
  }

  /** The record that the word at `link` names, or 0. */
  follow(link: number): number {
    const record = this.words[link];
    return record > 0 && record <= this.words.length - this.cellWords ? record : 0;
  }

  /**
   * The record of `key`, or 0; without a key, the bucket's first record with at least this hash.
   * It leaves in `link` where the record is linked, or would be. `sequence` is the shard's.
   */
  find(shard: number, sequence: number, hash: number, key: Scratch | undefined): number {
    const words = this.words;
    const buckets = words[shard + BUCKETS];
    let link = (buckets & ~LOG_MASK) + (hash >>> (HASH_BITS - (buckets & LOG_MASK)));
    let record = this.follow(link);
    for (let hops = 1; record !== 0; hops++) {
      const found = words[record + HASH];
      if (found >= hash) {
        if (key === undefined || (found === hash && this.hasKey(record, key))) break;
        if (found > hash) {
          record = 0;
          break;
        }
      }
      if (hops % HOPS_PER_CHECK === 0 && Atomics.load(words, shard + SEQUENCE) !== sequence)
        return 0;
      link = record + NEXT;
      record = this.follow(link);
    }
    this.link = link;
    return record;
  }

  hasKey(record: number, key: Scratch): boolean {
    if (this.keyBytes(record) !== key.length) return false;
    const { words } = this;
    const source = key.words;
    this.#seek(record, 0);
    for (let i = 0, count = wordsFor(key.length); i < count; ) {
      const span = this.#span(count - i);
      if (span === 0) return false;
      for (let at = this.#at - span, end = i + span; i < end; i++) {
        if (words[at++] !== source[i]) return false;
      }
    }
    return true;
  }

  /** Appends `count` words of a record's key and value to `out`, starting `skip` words in. */
  copyOut(record: number, skip: number, count: number, out: Scratch): void {
    const { words } = this;
    out.reserve(4 * count);
    this.#seek(record, skip);
    for (let left = count, span = 1; left > 0 && span > 0; left -= span) {
      span = this.#span(left);
      const start = this.#at - span;
      if (span > MAX_LOOP_WORDS) {
        out.append(this.views, 4 * start, 4 * span);
      } else {
        const to = out.extend(4 * span) >> 2;
        const target = out.words;
        for (let i = 0; i < span; i++) target[to + i] = words[start + i];
      }
    }
  }

  /** Fills a newly allocated record with all but its NEXT and a cache's words. */
  copyIn(record: number, hash: number, key: Scratch, value: Scratch): void {
    const { words } = this;
    words[record + HASH] = hash;
    if (this.keySize < 0) words[record + this.lengthsOffset] = key.length;
    if (this.valueSize < 0) words[record + this.dataOffset - 1] = value.length;
    this.#seek(record, 0);
    this.#write(key);
    this.#write(value);
  }

  #write(source: Scratch): void {
    const { words } = this;
    const from = source.words;
    for (let i = 0, count = wordsFor(source.length); i < count; ) {
      const span = this.#span(count - i);
      const start = this.#at - span;
      if (span > MAX_LOOP_WORDS) source.copyTo(this.views, 4 * start, 4 * i, 4 * (i + span));
      else for (let j = 0; j < span; j++) words[start + j] = from[i + j];
      i += span;
    }
  }

  /** Starts a walk `skip` words into a record's key and value. */
  #seek(record: number, skip: number): void {
    this.#enter(record);
    this.#at = Math.min(record + this.dataOffset, this.#end);
    for (let left = skip, span = 1; left > 0 && span > 0; left -= span) span = this.#span(left);
  }

  /** Moves the walk over at most `wanted` adjacent words, and says how many. 0 means a reused cell. */
  #span(wanted: number): number {
    if (this.#at === this.#end) this.#enter(this.#next);
    const span = Math.min(wanted, this.#end - this.#at);
    this.#at += span;
    return span;
  }

  /** An extent that cannot be one is walked as the empty end of a chain. */
  #enter(extent: number): void {
    const { words, cellWords } = this;
    this.#at = this.#end = this.#next = 0;
    if (!(extent > 0 && extent <= words.length - cellWords)) return;
    const tag = words[extent];
    if (tag & HAS_SIZE) {
      const end = extent + (tag >>> SIZE_SHIFT) * cellWords - 1;
      if (end <= extent || end >= words.length) return;
      this.#end = end;
      this.#next = words[end];
    } else {
      this.#end = extent + cellWords;
      this.#next = tag >>> NEXT_SHIFT;
    }
    this.#at = extent + 1;
  }
}
