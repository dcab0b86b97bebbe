import { slotWords } from '@syncraft/core/internal';
import { FIRST_SHARD, RECORD_WORDS, SHARD_WORDS } from '../table/layout.js';

/*
 * A SharedCache is a table (table/layout.ts) with no slots, five more words in each record, and these
 * parts of its own between the shards and the heap:
 *
 *   states       for each shard: its queues, its counts, and the futex on which callers wait
 *   counters     hits and misses, a set for each thread (hit-counters.ts)
 *   frequencies  two bits for each eight words of the table: how often the record there was read
 *   ghosts       for each shard: fingerprints of keys that were evicted unread (s3-fifo.ts)
 *
 * A record is an entry or a claim. A claim has no value: it says that a thread is computing one, and
 * readers take it for absent. `set` replaces it and `delete` removes it as they would an entry, and a
 * computation stores its result only over its own claim. That is how a later write wins.
 *
 * The invariant: the table alone says what the cache holds. The queues and counts are written with no
 * log, while the shard is marked dirty, and a repair works them out again from the records. A hit
 * writes nothing in the record, which may have been reused by then, but only a frequency and a counter.
 *
 * No wake-up is lost: a caller announces itself on the shard's futex and then looks for the claim, and
 * whoever ends a claim commits that and then wakes the futex. A repair and `recover` wake it too.
 *
 * `get` is the table's read, with a look at the deadline. `set` is in cache-table.ts, and
 * `getOrInsertComputed` in computations.ts.
 */

// Offsets in a record.
/** An entry's deadline, in units of 2^20 ms and of 2^-10 ms. */
export const DEADLINE_HIGH: number = RECORD_WORDS;
export const DEADLINE_LOW: number = RECORD_WORDS + 1;
/** A claim has in their place its thread's tag, negated, and a number that tells it from other claims. */
export const OWNER: number = DEADLINE_HIGH;
export const TICKET: number = DEADLINE_LOW;
/** Its neighbours in its queue, which is a ring. */
export const OLDER: number = RECORD_WORDS + 2;
export const NEWER: number = RECORD_WORDS + 3;
/** SMALL, MAIN, or CLAIMS plus the number of calls that wait for the claim through other attachments. */
export const QUEUE: number = RECORD_WORDS + 4;

/** The DEADLINE_HIGH of an entry that does not expire: some 35,000 years after 1970. */
export const NEVER: number = 2 ** 30 - 1;
export const HIGH_UNIT_MS: number = 2 ** 20;
export const LOW_UNITS_PER_MS: number = 2 ** 10;

// Offsets in a shard's state. The first three hold the oldest record of a queue, or 0.
export const SMALL = 0;
export const MAIN = 1;
export const CLAIMS = 2;
export const SMALL_COUNT = 3;
/** The entries, and one more while the holder is about to add one. */
export const ENTRIES = 4;
/** How many keys have become ghosts. */
export const GHOST_CLOCK = 5;
export const LAST_TICKET = 6;
export const FUTEX = 7;
/** Two float64 counts. */
export const EVICTIONS = 8;
export const EXPIRIES = 10;
/** The cells that the entries of each of the first two queues take. */
export const QUEUE_CELLS = 12;
/** The tag of a dead thread whose claims the next holder must remove, ANY_THREAD, or 0. */
export const DEAD_TAG = 14;
export const STATE_WORDS = 16;

/** Stands for several dead threads. Every claim then goes, so some values may be computed twice. */
export const ANY_THREAD = -1;

/** The logarithm of the words that one word of frequencies covers. No record is shorter than eight. */
export const FREQUENCY_SPAN_LOG = 7;

/** Each shard evicts for itself, which is as good as one queue only if it has many entries. */
const MIN_SHARD_ENTRIES = 512;
const MIN_SHARD_BYTES = 2 ** 20;
/** An insert adds up every shard's count, so there are fewer shards than in a map. */
const MAX_SHARDS = 16;
/** Bytes of `maxBytes` for each thread's counters, and for each ghost. Either then takes at most a 64th. */
const BYTES_PER_COUNTER = 2 ** 13;
const BYTES_PER_GHOST = 2 ** 8;
const MAX_COUNTERS = 128;

/** Where a cache's own parts are. It follows from the two limits, so every thread works out the same. */
export interface CacheGeometry {
  readonly shards: number;
  readonly states: number;
  readonly counters: number;
  /** Words from one thread's counters to the next's. */
  readonly counterStride: number;
  readonly frequencies: number;
  readonly ghosts: number;
  /** The logarithm of the ghosts in each shard. */
  readonly ghostsLog: number;
  /** The words in all of these parts. */
  readonly words: number;
}

export function cacheGeometry(maxBytes: number, maxEntries: number): CacheGeometry {
  const fitting = Math.min(maxBytes / MIN_SHARD_BYTES, maxEntries / MIN_SHARD_ENTRIES, MAX_SHARDS);
  // A power of two, as the hash then gives every shard an equal share of the keys.
  const shards = 2 ** floorLog(fitting);
  const threads = Math.min(Math.ceil(maxBytes / BYTES_PER_COUNTER), MAX_COUNTERS);
  // Threads must not share a pair of cache lines, but one thread alone needs no gap.
  const counterStride = threads > 1 ? 32 : 8;
  const ghostsLog = floorLog(Math.min(maxBytes / BYTES_PER_GHOST, 8 * maxEntries) / shards);
  const states = FIRST_SHARD + shards * SHARD_WORDS;
  const counters = states + shards * STATE_WORDS;
  const frequencies = counters + slotWords(threads, counterStride);
  const ghosts = frequencies + Math.ceil(maxBytes / (4 << FREQUENCY_SPAN_LOG));
  const words = ghosts + (shards << ghostsLog) - states;
  return { shards, states, counters, counterStride, frequencies, ghosts, ghostsLog, words };
}

/** The address of the state of the shard at this address. */
export function stateOf({ states }: CacheGeometry, shard: number): number {
  return states + ((shard - FIRST_SHARD) / SHARD_WORDS) * STATE_WORDS;
}

function floorLog(count: number): number {
  return 31 - Math.clz32(Math.max(count, 1));
}
