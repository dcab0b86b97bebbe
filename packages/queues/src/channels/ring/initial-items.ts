import { Memory, Scratch } from '@syncraft/codec/internal';
import { INITIAL, type Settings } from './layout.js';
import { RingBatch } from './packer.js';

/** Stores the initial items in a new region, so that any thread can reset the channel to them. */
export function storeInitialItems(buffer: SharedArrayBuffer, batch: RingBatch): void {
  const memory = new Memory(buffer);
  for (let i = 0; i < batch.count; i++) memory.words[INITIAL + i] = batch.start(i + 1);
  batch.scratch.copyTo(memory, 4 * (INITIAL + batch.count));
}

export function loadInitialItems(buffer: ArrayBufferLike, settings: Settings): RingBatch {
  const { initialCount, initialBytes } = settings;
  const memory = new Memory(buffer);
  const scratch = Scratch.take();
  scratch.append(memory, 4 * (INITIAL + initialCount), initialBytes);
  return new RingBatch(scratch, initialCount, memory.words.subarray(INITIAL));
}
