import { fence, IS_ORDERED } from '@syncraft/core/internal';
import * as layout from './layout.js';

const { JOURNAL, SEQUENCE, STAGED } = layout;

/*
 * A redo log of up to eight stores, in a block whose lock the caller holds:
 *
 *   1. stage the stores        2. make SEQUENCE odd
 *   3. make the first store, which must alter its word: the change takes effect here
 *   4. make the other stores   5. make SEQUENCE even
 *
 * Wherever a thread stops, the next holder can tell whether step 3 happened, and then finishes the
 * change or forgets it. A reader can tell too, and takes from the log any other store that it needs.
 */

export function stage(words: Int32Array, block: number, address: number, value: number): void {
  const staged = words[block + STAGED];
  words[block + JOURNAL + staged] = address;
  words[block + JOURNAL + staged + 1] = value;
  words[block + STAGED] = staged + 2;
}

export function commit(words: Int32Array, block: number): void {
  // x86 needs no atomic store to keep this after the stores before it.
  if (IS_ORDERED) words[block + SEQUENCE]++;
  else Atomics.store(words, block + SEQUENCE, (words[block + SEQUENCE] + 1) | 0);
  Atomics.store(words, words[block + JOURNAL], words[block + JOURNAL + 1]);
  fence();
  finish(words, block, words[block + STAGED]);
}

/** Finishes or forgets what an earlier holder left. */
export function repairJournal(words: Int32Array, block: number): void {
  if (words[block + SEQUENCE] & 1) {
    finish(words, block, hasTakenEffect(words, block) ? words[block + STAGED] : 0);
  }
  words[block + STAGED] = 0;
}

/** Whether step 3 has happened. Meaningful only while SEQUENCE is odd. */
export function hasTakenEffect(words: Int32Array, block: number): boolean {
  return words[words[block + JOURNAL]] === words[block + JOURNAL + 1];
}

/** What `address` will hold once the staged stores are made. */
export function stagedValue(words: Int32Array, block: number, address: number): number {
  for (let i = words[block + STAGED] - 2; i >= 0; i -= 2) {
    if (words[block + JOURNAL + i] === address) return words[block + JOURNAL + i + 1];
  }
  return words[address];
}

function finish(words: Int32Array, block: number, staged: number): void {
  for (let at = block + JOURNAL + 2; at < block + JOURNAL + staged; at += 2) {
    words[words[at]] = words[at + 1];
  }
  Atomics.store(words, block + SEQUENCE, (words[block + SEQUENCE] + 1) | 0);
  fence();
  words[block + STAGED] = 0;
}
