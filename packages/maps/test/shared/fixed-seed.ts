import { MULTIPLIER, SEED } from '../../src/shared/table/layout.js';

/** Gives a new map or set the same hashes in every run, so that a failure can be replayed. */
export function withFixedSeed(created) {
  const words = new Int32Array(created.handle.buffer);
  words[SEED] = 1;
  words[MULTIPLIER] = 0x2545f491;
  return created.constructor.from(created.handle);
}
