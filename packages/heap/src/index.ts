export { Heap, type HeapOptions } from './heap.js';
export type { Comparator } from './order.js';
