export { Broadcast, type BroadcastOptions } from './broadcast.js';
export type { BroadcastJSON } from './history.js';
export type { HistoryOptions, SubscribeOptions } from './history-reader.js';
export {
  SharedBroadcast,
  type SharedBroadcastHandle,
  type SharedBroadcastOptions,
} from './shared-broadcast.js';
export type { SharedSubscription } from './shared-subscription.js';
export type { BroadcastMessage, Subscription } from './subscription.js';
