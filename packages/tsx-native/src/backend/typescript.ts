import { pause } from '@syncraft/core/internal';
import { type Backend, BUSY, DIED } from './backend.js';

let scratch: Int32Array | undefined;

function scratchWord(): Int32Array {
  scratch ??= new Int32Array(new SharedArrayBuffer(4));
  return scratch;
}

/** The back end for machines without the addon. It uses the same lock words. */
export const typescriptBackend: Backend = {
  pause: () => pause(1),
  // A read-modify-write is a full fence.
  mfence: () => void Atomics.exchange(scratchWord(), 0, 0),
  exchange: (array, index, value) => Atomics.exchange(array as Int32Array, index, value as number),
  storeFence: (array, index, value) =>
    void Atomics.exchange(array as Int32Array, index, value as number),

  acquire(words, index, held, _elide, attempts) {
    for (let attempt = 0; attempt < attempts; attempt++) {
      if (attempt > 0) pause(1);
      const state = Atomics.load(words, index);
      if (state <= DIED && Atomics.compareExchange(words, index, state, held) === state) {
        return state;
      }
    }
    return BUSY;
  },

  release: (words, index, held) => Atomics.compareExchange(words, index, held, 0) === held,
};
