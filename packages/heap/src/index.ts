/** @module heap */

export type { Codec, CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
export {
  CapacityError,
  HandleError,
  LockStateError,
  markRootThread,
  recoverOnExit,
  type SyncWaitOptions,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export { heapFix, heapify, heapPop, heapPush, heapRemove, smallest } from './array-heap.js';
export { Heap } from './heap.js';
export { IndexedHeap, type IndexedHeapHandle } from './indexed-heap.js';
export type { PriorityEntry, PriorityEntryJSON } from './json.js';
export { NumericHeap } from './numeric-heap.js';
export type { Comparator, HeapOptions } from './order.js';
export { SharedHeap, type SharedHeapHandle, type SharedHeapOptions } from './shared-heap.js';
