export { EventQueue } from './event-queue.js';
export type { EventQueueOptions } from './events.js';
export { SharedEventQueue, type SharedEventQueueHandle } from './shared-event-queue.js';
