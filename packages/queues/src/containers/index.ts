export { Deque } from './deque.js';
export type { Equality, Queue } from './queue.js';
