/*
 * The memory of a SharedMap, SharedSet or SharedCache. Every address is an index of Int32 words.
 *
 *   header    the hash's seeds, and a few words that seldom change
 *   heap      the allocator's lock, free lists and undo log (extent-heap.ts)
 *   shards    for each: a lock, a redo log, a little spare memory, and the way to its entries
 *   the rest  a cache's own words; then slots, bucket arrays and records, in the order of need
 *
 * An entry is in a slot or in a record. A slot holds a short key and value where the hash leads, so a
 * lookup costs one cache miss (slots.ts). Records take all else: long entries, and short ones that found
 * no slot free. An entry that outgrows its slot becomes a record, and a record never moves to a slot.
 *
 * A shard has a power of two of buckets, and a bucket is a list of records sorted by hash. Slots and
 * buckets are both found by the hash's top bits. So a shard has one order however large it grows: an
 * iterator's position is just a hash, and adding buckets moves no record.
 *
 *   record    TAG NEXT HASH [a cache's five words] [key's bytes] [value's bytes] key... value...
 *
 * A length is stored only if it varies, and the key and the value are each padded to whole words.
 *
 * Memory for records is counted in cells of one size. An extent is one or more adjacent cells, and a
 * record is nearly always one extent, so its value moves in one native copy. Where no free extent is
 * long enough, the record is a chain of shorter ones, as a file is on a disk. So any free cell can
 * serve any record, and fragmentation can slow a read but cannot make a write fail.
 *
 *   extent of one cell      [ next << 2 | flags  ][ contents ...         ]
 *   extent of more cells    [ cells << 3 | flags ][ contents ...         ][ next  ]
 *   free extent             [ cells << 3 | flags ][ next ][ previous ] ...[ cells ]
 *
 * The invariant: every cell is in the heap's free lists, in a record that a bucket leads to, in a
 * shard's quick list, or in the chain at a shard's UNLINKED. It passes from one to another in a step
 * that a death cannot split.
 *
 * A read takes no lock (reader.ts). A write (hash-table.ts, writer.ts) locks one shard, builds the new
 * record out of sight, links it with one store (redo-log.ts), and then frees the old one. Threads
 * sleep only in a `LockWord`, whose invariant rules out a lost wake-up. Shards are locked in address
 * order, and the heap last.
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
/** Always 0 (fast-read.ts). */
export const ZERO = 12;
/** How many words after the shards are a cache's own. 0 in a map or a set. */
export const CACHE_WORDS = 13;

// The heap's words. Only the holder of HEAP_LOCK writes them.
/** The first free extent of 1 cell, of 2 or 3, of 4 to 7, and so on. The last list has all longer ones. */
export const FREE_LISTS = 16;
export const FREE_LIST_COUNT = 14;
/** Where the newest array of slots or buckets ends, or else where the heap starts. */
export const INDEX_END = 30;
/** Slots in all shards, whether in use or not. */
export const SLOT_COUNT = 31;
export const HEAP_LOCK = 32;
/** The first word that has not been given a use. */
export const TOP = 36;
/** Cells below TOP, and how many of them are in the free lists. */
export const CELL_COUNT = 37;
export const FREE_COUNT = 38;
/** The words in use of UNDO_LOG, which has room for twelve pairs of an address and its old value. */
export const UNDO_LENGTH = 39;
export const UNDO_LOG = 40;

export const FIRST_SHARD = 64;
export const SHARD_WORDS = 64;

// Offsets in a shard. All that the usual read touches is in its first cache line.
// Word 0 is its first bucket array, of one bucket.
/** The bucket array's address, which is a multiple of 32, plus the logarithm of its length. */
export const BUCKETS = 1;
export const SIZE = 2;
/** DIRECTORY plus the logarithm of the number of slot groups, or 0 while there are none. */
export const GROUPS = 3;
/** How many of the entries are in slots. */
export const SLOTTED = 4;
/** 1 while the holder is changing the shard. Whoever finds it set repairs the shard. */
export const IS_DIRTY = 5;
/** Rises by two with each change, and is odd during one. */
export const SEQUENCE = 6;
/** The words in use of REDO_LOG, which has room for eight pairs of an address and its new value. */
export const REDO_LENGTH = 7;
export const LOCK = 8;
export const REDO_LOG = 12;
/** A record that is being built or being freed, or 0. A repair frees it. */
export const UNLINKED = 28;
/** The bucket array allocated last. It differs from BUCKETS if a thread died while filling it. */
export const NEWEST_BUCKETS = 30;
/** A multiple of 32, or 0: the address of a list of where each segment of slots starts. */
export const DIRECTORY = 31;
/** Counts of freed long records: of 4 to 15 cells, of 16 to 63, and so on. */
export const FREED = 32;
export const FREED_COUNTS = 12;
/** The first spare extent of 1 cell, of 2 cells, and so on (allocator.ts). */
export const QUICK_LISTS = 44;
export const QUICK_LIST_COUNT = 12;

/** The bits of BUCKETS and of GROUPS that hold a logarithm. */
export const LOG_MASK = 31;
export const DIRECTORY_WORDS = 32;

// Flags in an extent's first word, its boundary tag. Only the holder of HEAP_LOCK writes a tag.
/** The extent that ends where this one starts is free. */
export const AFTER_FREE = 1;
/** The tag holds a number of cells. If not, the extent is one cell and the tag holds the next's address. */
export const HAS_SIZE = 2;
/** Means something only beside HAS_SIZE. */
export const IS_FREE = 4;
export const NEXT_SHIFT = 2;
export const SIZE_SHIFT = 3;

// Offsets in a record.
export const NEXT = 1;
export const HASH = 2;
/** The first word after those that every record has. */
export const RECORD_WORDS = 3;
/** Words that a cache adds to each record. Readers hand the first two to its `ReadFilter`. */
export const CACHE_RECORD_WORDS = 5;

/** Bits in a hash: few enough to be a small integer in every engine. */
export const HASH_BITS = 30;
/** An iterator's position once it has passed every hash. */
export const END_OF_SHARD: number = 1 << HASH_BITS;

/** From this many cells, a record takes too long to copy between two writes to a busy shard. */
export const LONG_CELLS = 4;

export function wordsFor(bytes: number): number {
  return (bytes + 3) >> 2;
}

/** The count in FREED that changes when a long record of so many cells is freed. */
export function freedCount(shard: number, cells: number): number {
  return shard + FREED + Math.min((29 - Math.clz32(cells)) >> 1, FREED_COUNTS - 1);
}
