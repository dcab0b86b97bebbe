import { CapacityError } from '@syncraft/core';

/** The most items in any container here. V8 aborts the process when an array grows to about twice this. */
export const MAX_ITEMS = 2 ** 26;
/**
 * Free heap bytes to demand for each item. A slot takes 8, growth holds an old and a larger new copy
 * at once, and part of what the engine calls free is kept for young objects.
 */
const BYTES_PER_ITEM = 64;
/** Items between two looks at the heap, which cost microseconds each. */
const LOOK_EVERY = 2 ** 16;
/** Free bytes to assume where the runtime does not tell. */
const ASSUMED_BYTES = 2 ** 30;

function freeBytes(): number | undefined {
  const heap = globalThis.process?.getBuiltinModule?.('node:v8')?.getHeapStatistics();
  if (heap !== undefined) return heap.heap_size_limit - heap.used_heap_size;
  const { memory } = (globalThis.performance ?? {}) as {
    memory?: { jsHeapSizeLimit: number; usedJSHeapSize: number };
  };
  return memory && memory.jsHeapSizeLimit - memory.usedJSHeapSize;
}

let defaultLimit: number | undefined;

/** How many items the memory that was free at the first call has room for. */
export function defaultMaxCapacity(): number {
  // Half, so that the slice's own growth does not use up the room before the limit is reached.
  defaultLimit ??= Math.floor((freeBytes() ?? ASSUMED_BYTES) / BYTES_PER_ITEM / 2);
  return Math.min(Math.max(defaultLimit, LOOK_EVERY), MAX_ITEMS);
}

/** Throws unless an array of `from` items may grow to `to`. Running out of heap cannot be caught. */
export function checkGrowth(from: number, to: number, limit: number): void {
  if (to > limit) throw new CapacityError(`${to} items are more than the limit of ${limit}`);
  if (Math.floor(to / LOOK_EVERY) <= Math.floor(from / LOOK_EVERY)) return;
  if (to * BYTES_PER_ITEM > (freeBytes() ?? Infinity)) {
    throw new CapacityError(`There is not enough free memory for ${to} items`);
  }
}
