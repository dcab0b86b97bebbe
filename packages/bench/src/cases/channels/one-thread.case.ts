import { Channel, PriorityChannel, select } from '@syncraft/queues';
import { defineCase, grid, type Implementation, sumBelow } from '../../index.js';

type Variant = { capacity: number };

interface Ends {
  produce(n: number): Promise<void>;
  consume(n: number): Promise<number>;
}

function tasks({ produce, consume }: Ends) {
  return { run: async (n: number) => (await Promise.all([consume(n), produce(n)]))[0] };
}

async function sendEach(channel: { send(item: number): Promise<void> }, n: number): Promise<void> {
  for (let i = 0; i < n; i++) await channel.send(i);
}

async function receiveEach(n: number, receive: () => Promise<number>): Promise<number> {
  let total = 0;
  for (let i = 0; i < n; i++) total = (total + (await receive())) | 0;
  return total;
}

async function iterate(n: number, iterator: AsyncIterator<number>): Promise<number> {
  let total = 0;
  for (let i = 0; i < n; i++) total = (total + (await iterator.next()).value) | 0;
  return total;
}

function ours(
  create: (options: Variant) => Channel<number> | PriorityChannel<number>,
  consume: (channel: Channel<number> | PriorityChannel<number>, n: number) => Promise<number>,
): Implementation<Variant> {
  return {
    setup({ params }) {
      const channel = create(params);
      return tasks({ produce: (n) => sendEach(channel, n), consume: (n) => consume(channel, n) });
    },
  };
}

function tsChan(isUnsafe: boolean): Implementation<Variant> {
  return {
    package: 'ts-chan',
    async setup({ params }) {
      const { Chan } = await import('ts-chan');
      const channel = new Chan<number>(params.capacity).setUnsafe(isUnsafe);
      return tasks({
        produce: (n) => sendEach(channel, n),
        consume: (n) => iterate(n, { next: () => channel.recv() }),
      });
    },
  };
}

const channelOf = (options: Variant) => new Channel<number>(options);
const isUsual = ({ capacity }: Variant) => capacity === 1024;

export default defineCase<Variant>({
  title: 'One async task sends numbers to another in the same thread, with back-pressure',
  unit: 'message',
  variants: grid({ capacity: [1024, 10_240, 0] }),
  extra: ({ capacity }) => capacity !== 1024,
  label: ({ capacity }) => (capacity === 1024 ? 'A number between async tasks' : undefined),
  expected: (n) => sumBelow(n),
  implementations: {
    Channel: ours(channelOf, (channel, n) => receiveEach(n, () => channel.receive())),
    'Channel, for await': ours(channelOf, (channel, n) =>
      iterate(n, channel[Symbol.asyncIterator]()),
    ),
    'Channel, select of two': {
      only: isUsual,
      ...ours(channelOf, (channel, n) => {
        const cases = [channel.onReceive(), channelOf({ capacity: 1 }).onReceive()];
        return receiveEach(n, () => select(cases));
      }),
    },
    PriorityChannel: {
      only: isUsual,
      ...ours(
        (options) => new PriorityChannel(options),
        (channel, n) => receiveEach(n, () => channel.receive()),
      ),
    },
    'ts-chan': tsChan(false),
    // By default it yields to the event loop on each call. This turns that off.
    'ts-chan, unsafe': tsChan(true),
    'it-pushable': {
      package: 'it-pushable',
      only: ({ capacity }) => capacity > 0,
      async setup({ params }) {
        const queue = (await import('it-pushable')).pushable<number>({ objectMode: true });
        return tasks({
          // It has no bound, so the producer keeps one: it pushes that many, and awaits the drain.
          async produce(n) {
            for (let i = 0; i < n; i++) {
              queue.push(i);
              if (queue.readableLength >= params.capacity) await queue.onEmpty();
            }
          },
          consume: (n) => iterate(n, queue),
        });
      },
    },
    'bare await': {
      role: 'floor',
      only: isUsual,
      setup: () =>
        tasks({
          produce: (n) => sendEach({ send: () => Promise.resolve() }, n),
          consume(n) {
            let next = 0;
            return receiveEach(n, () => Promise.resolve(next++));
          },
        }),
    },
  },
  targets: [
    { of: 'Channel', at: { capacity: 1024 }, vs: 'ts-chan', speedup: 5 },
    // Without its yield, ts-chan is itself within 5x of the bare awaits that any channel must pay.
    { of: 'Channel', at: { capacity: 1024 }, vs: 'ts-chan, unsafe', speedup: 5, aim: true },
    { of: 'Channel', at: { capacity: 1024 }, vs: 'it-pushable', speedup: 1 },
  ],
});
