export { Channel } from './channel.js';
export type { ChannelOptions, Overflow } from './options.js';
export { PriorityChannel } from './priority/priority-channel.js';
export type { PriorityChannelOptions } from './priority/ranking.js';
export {
  SharedPriorityChannel,
  type SharedPriorityChannelHandle,
  type SharedPriorityChannelOptions,
} from './priority/shared-priority-channel.js';
export type { NumberArray } from './ring/encoder.js';
export {
  SharedChannel,
  type SharedChannelHandle,
  type SharedChannelOptions,
} from './shared-channel.js';
export type { ChannelState, Receiver, Sender, SharedReceiver, SharedSender } from './sides.js';
