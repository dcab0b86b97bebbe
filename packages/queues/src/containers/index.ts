export { Deque } from './deque.js';
export { LinkedQueue } from './linked-queue.js';
export type { Equality, Queue } from './queue.js';
export { RingBuffer, type RingBufferOptions } from './ring-buffer.js';
export {
  SharedQueue,
  type SharedQueueHandle,
  type SharedQueueOptions,
} from './shared/shared-queue.js';
export {
  SharedRingBuffer,
  type SharedRingBufferHandle,
  type SharedRingBufferOptions,
} from './shared/shared-ring-buffer.js';
export { SharedSpscQueue, type SharedSpscQueueHandle } from './shared/shared-spsc-queue.js';
export {
  SharedStack,
  type SharedStackHandle,
  type SharedStackOptions,
} from './shared/shared-stack.js';
