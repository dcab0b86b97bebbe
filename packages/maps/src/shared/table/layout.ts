/*
 * The memory of a SharedMap or SharedSet. Every address is an index of Int32 words.
 *
 *   header    the hash's keys, and a few words that seldom change
 *   pool      a block that guards the unused memory (cell-pool.ts)
 *   shards    a block each, with a lock, a journal, a few free cells, and the way to its entries
 *   the rest  slots, tables and cells, in the order they were needed
 *
 * An entry is in a slot or in a record. A slot holds a short key and value where the hash leads, so a
 * lookup costs one cache miss (slots.ts). Records take all else: long entries, and short ones that found
 * no slot free. An entry that outgrows its slot becomes a record, and a record never moves to a slot.
 *
 * A table is a power of two of buckets, and a bucket is a list of records sorted by hash. Slots and
 * buckets are both found by the hash's top bits. So a shard has one order however large it grows: an
 * iterator's position is just a hash, and growing a table moves no record.
 *
 * A record is a chain of cells. All cells of a map have one size, so whatever is freed fits whatever
 * comes next, and memory cannot fragment.
 *
 *   first cell    MORE NEXT HASH [key's bytes] [value's bytes] data...   (each length only if it varies)
 *   other cells   MORE data...
 *
 * The data is the key and then the value, each padded to whole words. MORE also links free cells.
 *
 * Readers take no lock (reader.ts). A writer locks one shard, and logs its change, which then takes
 * effect at one store (journal.ts). Threads sleep only in a `LockWord`, whose invariant rules out a
 * lost wake-up. Locks are taken in address order, except that the pool's comes last.
 *
 * Hot files copy these names into local constants, which V8 folds; it loads an import at each use.
 */

// The header. Words 0 to 3 are the region's.
export const SEED = 4;
export const MULTIPLIER = 5;
export const SHARDS = 6;
/** The codecs' fixed sizes, or -1. They fix the size of a cell. */
export const KEY_SIZE = 7;
export const VALUE_SIZE = 8;
/** The buffer's length in words. It is raised before anything is put in the new part. */
export const LENGTH = 9;
/** Odd from the moment `clear` takes effect until every shard has been emptied. */
export const CLEARS = 10;
/** 1 while a thread is in `exclusive`, or after one died there. */
export const IS_EXCLUSIVE = 11;
/** Always 0 (quick-read.ts). */
export const ZERO = 12;

export const POOL = 32;
export const FIRST_SHARD = 64;
export const SHARD_WORDS = 64;

// Offsets in any block. All that the usual read touches is in its first cache line.
export const SEQUENCE = 6;
export const STAGED = 7;
export const LOCK = 8;
export const JOURNAL = 12;
export const FREE = 28;
export const FREE_COUNT = 29;

// Offsets in the pool's block.
/** The first word that has not been given a use. */
export const TOP = 0;
export const CELL_COUNT = 1;
/** Slots in all shards, whether in use or not. */
export const SLOT_COUNT = 2;

// Offsets in a shard's block. Word 0 is its first table, of one bucket.
/** The table's address, which is a multiple of 32, plus the logarithm of its length. */
export const TABLE = 1;
export const SIZE = 2;
/** DIRECTORY plus the logarithm of the number of slot groups, or 0 while there are none. */
export const GROUPS = 3;
/** How many of the entries are in slots. */
export const SLOTTED = 4;
/** 1 while the holder is changing the shard. Whoever finds it set repairs the shard. */
export const IS_DIRTY = 5;
/** The table allocated last. It differs from TABLE if a thread died while filling it. */
export const NEWEST_TABLE = 30;
/** A multiple of 32, or 0: the address of a list of where each segment of slots starts. */
export const DIRECTORY = 31;
/** 32 counts of freed long records, by the logarithm of their cells. */
export const FREED = 32;

export const TABLE_LOG_MASK = 31;
export const DIRECTORY_WORDS = 32;

// Offsets in a record's first cell.
export const MORE = 0;
export const NEXT = 1;
export const HASH = 2;
export const LENGTHS = 3;

/** Bits in a hash: few enough to be a small integer in every engine. */
export const HASH_BITS = 30;
/** An iterator's position once it has passed every hash. */
export const END_OF_SHARD: number = 1 << HASH_BITS;

/** From this many cells, a record takes too long to copy between two writes to a busy shard. */
export const LONG_CELLS = 4;

export function wordsFor(bytes: number): number {
  return (bytes + 3) >> 2;
}

/** The count in FREED that changes when a record of so many cells is freed. */
export function freedCount(shard: number, cells: number): number {
  return shard + FREED + Math.clz32(cells);
}
