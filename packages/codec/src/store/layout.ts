import { HEADER_WORDS, LINE_WORDS, LOCK_WORDS } from '@syncraft/core/internal';

/*
 * A value store's memory, in Int32 words:
 *
 *   0..3       the region's header
 *   4..7       the lock
 *   8          the tag of a thread that left the lock, or the store, for the next call to tidy
 *   32         the size, published for readers that take no lock
 *   64..95     for the type built on the store: its futexes and flags
 *   96..119    the store's state
 *   120..127   the state of its shape: heap, stack or ring
 *   128..      the arena: its state, free lists and undo log, then blocks
 *
 * Everything from word 96 on is read and written only under the lock.
 */
export const LOCK_AT: number = HEADER_WORDS;
export const ABANDONED_BY: number = LOCK_AT + LOCK_WORDS;
export const SIZE_AT: number = LINE_WORDS;
/** The first of 32 zeroed words of `ValueStore.header` that the store never touches. */
export const OWNER_WORDS: number = 2 * LINE_WORDS;
export const STORE_WORDS: number = 3 * LINE_WORDS;
/** The first of 8 words for a subclass of `ValueStore`. It is even, so they can hold floats. */
export const SHAPE_WORDS = 120;
export const ARENA_WORDS = 128;
