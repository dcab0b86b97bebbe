import { FIRST_SHARD, HASH, HASH_BITS, SHARD_WORDS } from '../table/layout.js';
import type { TableMemory } from '../table/table-memory.js';
import {
  type CacheGeometry,
  CLAIMS,
  ENTRIES,
  FREQUENCY_SPAN_LOG,
  GHOST_CLOCK,
  MAIN,
  NEWER,
  OLDER,
  QUEUE,
  QUEUE_CELLS,
  SMALL,
  SMALL_COUNT,
  stateOf,
} from './layout.js';

/** While the small queue has at least one part in this many, it is the one to evict from. */
const SMALL_DIVISOR = 10;
const MAX_FREQUENCY = 3;
/** A ghost is a fingerprint of this many bits, below the GHOST_CLOCK at which it was made. */
const FINGERPRINT_BITS = 10;
const FINGERPRINT_MASK = (1 << FINGERPRINT_BITS) - 1;
/** 2^32 divided by the golden ratio. It mixes a fingerprint from bits that do not pick the ghost's place. */
const GOLDEN = 0x9e3779b1 | 0;

/** Which of a cache's two limits has been reached. */
export type Shortage = 'entries' | 'bytes';

/**
 * The S3-FIFO eviction policy, of Yang, Zhang, Qiu, Yue and Rashmi ("FIFO queues are all you need for
 * cache eviction", SOSP 2023), in each shard.
 *
 * A new entry joins the small queue. If it is read before it reaches the front it moves to the main
 * queue, and if not it is evicted, so a scan flushes only the small queue. An entry at the front of the
 * main queue goes round again for each read, up to three. A key that comes back soon after it was
 * evicted unread is known by its ghost, and joins the main queue at once.
 *
 * `touch` needs no lock. All else needs the shard's, and the shard marked dirty.
 */
export class S3Fifo {
  readonly #memory: TableMemory;
  readonly #geometry: CacheGeometry;
  readonly #frequencies: number = 0;

  constructor(memory: TableMemory, geometry: CacheGeometry) {
    this.#memory = memory;
    this.#geometry = geometry;
    this.#frequencies = geometry.frequencies;
  }

  /**
   * Notes a read. Records share a word of frequencies and no store is atomic, so a race can lose a
   * read or credit it to another record. That can only change which entry is evicted.
   */
  touch(record: number): void {
    const { words } = this.#memory;
    const at = (this.#frequencies + (record >> FREQUENCY_SPAN_LOG)) | 0;
    const shift = (record >> 2) & 30;
    const word = words[at];
    if (((word >> shift) & MAX_FREQUENCY) !== MAX_FREQUENCY) words[at] = word + (1 << shift);
  }

  /** Queues a new entry. */
  admit(shard: number, record: number): void {
    this.#setFrequency(record, 0);
    this.append(shard, record, this.#isGhost(shard, record) ? MAIN : SMALL);
  }

  /** Gives `record` the place of `old`, which had these words, and counts the write as a read. */
  succeed(shard: number, record: number, old: QueuePlace): void {
    const { words } = this.#memory;
    const isAlone = old.older === old.record;
    words[record + QUEUE] = old.queue;
    this.#link(isAlone ? record : old.older, record);
    this.#link(record, isAlone ? record : old.newer);
    const state = stateOf(this.#geometry, shard);
    if (words[state + old.queue] === old.record) words[state + old.queue] = record;
    words[state + QUEUE_CELLS + old.queue] += this.#memory.cellsOf(record) - old.cells;
    this.#setFrequency(record, Math.min(old.frequency + 1, MAX_FREQUENCY));
  }

  /** Reads what `succeed` and `unlink` need, while the record's memory is still its own. */
  placeOf(record: number): QueuePlace {
    const { words } = this.#memory;
    return {
      record,
      queue: Math.min(words[record + QUEUE], CLAIMS),
      older: words[record + OLDER],
      newer: words[record + NEWER],
      frequency: this.#frequencyOf(record),
      cells: this.#memory.cellsOf(record),
    };
  }

  /** Makes a record the newest of a queue. It leaves a claim's count of waiters to the caller. */
  append(shard: number, record: number, queue: number): void {
    const { words } = this.#memory;
    const state = stateOf(this.#geometry, shard);
    const oldest = words[state + queue];
    this.#link(oldest === 0 ? record : words[oldest + OLDER], record);
    this.#link(record, oldest || record);
    if (oldest === 0) words[state + queue] = record;
    if (queue === CLAIMS) return;
    words[record + QUEUE] = queue;
    words[state + QUEUE_CELLS + queue] += this.#memory.cellsOf(record);
    if (queue === SMALL) words[state + SMALL_COUNT]++;
  }

  unlink(shard: number, { record, queue, older, newer, cells }: QueuePlace): void {
    const { words } = this.#memory;
    const state = stateOf(this.#geometry, shard);
    if (newer !== record) this.#link(older, newer);
    if (words[state + queue] === record) words[state + queue] = newer === record ? 0 : newer;
    if (queue !== CLAIMS) words[state + QUEUE_CELLS + queue] -= cells;
    if (queue === SMALL) words[state + SMALL_COUNT]--;
  }

  /** Empties the queues. */
  reset(shard: number): void {
    const { words } = this.#memory;
    const state = stateOf(this.#geometry, shard);
    words[state + SMALL] = words[state + MAIN] = words[state + CLAIMS] = 0;
    words[state + SMALL_COUNT] = 0;
    words[state + QUEUE_CELLS + SMALL] = words[state + QUEUE_CELLS + MAIN] = 0;
  }

  /**
   * The entry to remove next from a shard that has some. The queues' shares are of whatever has run
   * out. An entry that has expired gets no second chance.
   */
  chooseVictim(shard: number, shortage: Shortage, hasExpired: (record: number) => boolean): number {
    const { words } = this.#memory;
    const state = stateOf(this.#geometry, shard);
    const entries = words[state + ENTRIES];
    if (words[state + MAIN] !== 0 && hasExpired(words[state + MAIN])) return words[state + MAIN];
    // Readers could raise frequencies as fast as this lowers them, so the search has a limit.
    for (let steps = (MAX_FREQUENCY + 1) * entries; ; steps--) {
      const small = words[state + (shortage === 'entries' ? SMALL_COUNT : QUEUE_CELLS + SMALL)];
      const all = shortage === 'entries' ? entries : small + words[state + QUEUE_CELLS + MAIN];
      const isSmall = small * SMALL_DIVISOR >= all;
      const record = words[state + (isSmall ? SMALL : MAIN)];
      if (hasExpired(record)) return record;
      const frequency = steps > 0 ? this.#frequencyOf(record) : 0;
      if (frequency === 0) {
        if (isSmall) this.#addGhost(shard, record);
        return record;
      }
      this.#setFrequency(record, isSmall ? 0 : frequency - 1);
      if (isSmall) {
        this.unlink(shard, this.placeOf(record));
        this.append(shard, record, MAIN);
      } else {
        words[state + MAIN] = words[record + NEWER];
      }
    }
  }

  #link(older: number, newer: number): void {
    const { words } = this.#memory;
    words[older + NEWER] = newer;
    words[newer + OLDER] = older;
  }

  #frequencyOf(record: number): number {
    const word = this.#memory.words[this.#frequencies + (record >> FREQUENCY_SPAN_LOG)];
    return (word >> ((record >> 2) & 30)) & MAX_FREQUENCY;
  }

  #setFrequency(record: number, frequency: number): void {
    const { words } = this.#memory;
    const at = this.#frequencies + (record >> FREQUENCY_SPAN_LOG);
    const shift = (record >> 2) & 30;
    words[at] = (words[at] & ~(MAX_FREQUENCY << shift)) | (frequency << shift);
  }

  #addGhost(shard: number, record: number): void {
    const { words } = this.#memory;
    const hash = words[record + HASH];
    const clock = ++words[stateOf(this.#geometry, shard) + GHOST_CLOCK];
    words[this.#ghostOf(shard, hash)] = (clock << FINGERPRINT_BITS) | fingerprintOf(hash);
  }

  /** A ghost lasts until the shard has made as many more as it has entries. */
  #isGhost(shard: number, record: number): boolean {
    const { words } = this.#memory;
    const state = stateOf(this.#geometry, shard);
    const hash = words[record + HASH];
    const ghost = words[this.#ghostOf(shard, hash)];
    if (ghost === 0 || (ghost & FINGERPRINT_MASK) !== fingerprintOf(hash)) return false;
    const age = (words[state + GHOST_CLOCK] << FINGERPRINT_BITS) - (ghost & ~FINGERPRINT_MASK);
    return age >>> FINGERPRINT_BITS < words[state + ENTRIES];
  }

  #ghostOf(shard: number, hash: number): number {
    const { ghosts, ghostsLog } = this.#geometry;
    const index = (shard - FIRST_SHARD) / SHARD_WORDS;
    return ghosts + (index << ghostsLog) + (hash >> (HASH_BITS - ghostsLog));
  }
}

/** A copy of a record's place in its queue. */
export interface QueuePlace {
  readonly record: number;
  readonly queue: number;
  readonly older: number;
  readonly newer: number;
  readonly frequency: number;
  readonly cells: number;
}

function fingerprintOf(hash: number): number {
  return Math.imul(hash, GOLDEN) >>> (32 - FINGERPRINT_BITS);
}
