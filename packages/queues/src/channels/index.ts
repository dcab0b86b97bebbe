export { Channel } from './local/channel.js';
export type { ChannelOptions, Overflow } from './options.js';
export {
  SharedChannel,
  type SharedChannelHandle,
  type SharedChannelOptions,
} from './shared/shared-channel.js';
export type { ChannelState, Receiver, Sender, SharedReceiver, SharedSender } from './sides.js';
