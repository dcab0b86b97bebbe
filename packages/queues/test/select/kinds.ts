import { Channel, PriorityChannel, SharedChannel, SharedPriorityChannel } from '@syncraft/queues';

/** Every kind of channel, and a pair that mixes the two forms, as a name and two factories. */
export const PAIRS = [
  [Channel, Channel],
  [SharedChannel, SharedChannel],
  [Channel, SharedChannel],
  [SharedPriorityChannel, PriorityChannel],
].map((types) => [
  types.map(({ name }) => name).join(' with '),
  ...types.map((Type) => (capacity, items = []) => {
    const channel = new Type({ capacity });
    channel.trySendMany(items);
    return channel;
  }),
]);

/** The pairs that allow capacity 0. */
export const RENDEZVOUS_PAIRS = PAIRS.slice(0, 3);
