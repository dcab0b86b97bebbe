import { fence, IS_ORDERED } from '@syncraft/core/internal';
import { REDO_LENGTH, REDO_LOG, SEQUENCE } from './layout.js';

/*
 * A redo log of up to eight stores, in a shard whose lock the caller holds:
 *
 *   1. stage the stores        2. make SEQUENCE odd
 *   3. make the first store, which must alter its word: the change takes effect here
 *   4. make the other stores   5. make SEQUENCE even
 *
 * Wherever a thread stops, the next holder can tell whether step 3 happened, and then finishes the
 * change or forgets it. A reader can tell too, and takes from the log any other store that it needs.
 * That is why a shard has a redo log, while the heap, which no reader consults, has an undo log.
 */

export function stage(words: Int32Array, shard: number, address: number, value: number): void {
  const staged = words[shard + REDO_LENGTH];
  words[shard + REDO_LOG + staged] = address;
  words[shard + REDO_LOG + staged + 1] = value;
  words[shard + REDO_LENGTH] = staged + 2;
}

export function commit(words: Int32Array, shard: number): void {
  // x86 needs no atomic store to keep this after the stores before it.
  if (IS_ORDERED) words[shard + SEQUENCE]++;
  else Atomics.store(words, shard + SEQUENCE, (words[shard + SEQUENCE] + 1) | 0);
  Atomics.store(words, words[shard + REDO_LOG], words[shard + REDO_LOG + 1]);
  fence();
  finish(words, shard, words[shard + REDO_LENGTH]);
}

/** Finishes or forgets what an earlier holder left. */
export function replayRedoLog(words: Int32Array, shard: number): void {
  if (words[shard + SEQUENCE] & 1) {
    finish(words, shard, hasTakenEffect(words, shard) ? words[shard + REDO_LENGTH] : 0);
  }
  words[shard + REDO_LENGTH] = 0;
}

/** Whether step 3 has happened. Meaningful only while SEQUENCE is odd. */
export function hasTakenEffect(words: Int32Array, shard: number): boolean {
  return words[words[shard + REDO_LOG]] === words[shard + REDO_LOG + 1];
}

/** What `address` will hold once the staged stores are made. */
export function stagedValue(words: Int32Array, shard: number, address: number): number {
  for (let i = words[shard + REDO_LENGTH] - 2; i >= 0; i -= 2) {
    if (words[shard + REDO_LOG + i] === address) return words[shard + REDO_LOG + i + 1];
  }
  return words[address];
}

function finish(words: Int32Array, shard: number, staged: number): void {
  for (let at = shard + REDO_LOG + 2; at < shard + REDO_LOG + staged; at += 2) {
    words[words[at]] = words[at + 1];
  }
  Atomics.store(words, shard + SEQUENCE, (words[shard + SEQUENCE] + 1) | 0);
  fence();
  words[shard + REDO_LENGTH] = 0;
}
