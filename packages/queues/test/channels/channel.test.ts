import { Channel } from '@syncraft/queues';
import { expect, test } from 'vitest';
import { channelContract, collect } from './channel.contract.js';
import { fifoContract } from './fifo.contract.js';

channelContract('Channel', (options) => new Channel(options));
fifoContract('Channel', (options) => new Channel(options));

test('at capacity Infinity a send never waits', () => {
  const channel = new Channel({ capacity: Infinity });
  expect(channel.trySendMany(Array(100_000).keys())).toBe(100_000);
  expect(channel.tryReceiveMany().length).toBe(100_000);
});

test('items keep their identity, and for-await does not await a promise', async () => {
  const channel = new Channel({ capacity: 1 });
  const promise = Promise.resolve(1);
  const collecting = collect(channel);
  await channel.sendMany([promise, promise, collect]);
  channel.close();
  const items = await collecting;
  expect(items.map((item) => item === promise)).toEqual([true, true, false]);
  expect(items[2]).toBe(collect);
});

test('watchSize hears of every change, and its listener may use the channel', async () => {
  const channel = new Channel({ capacity: 2 });
  const sizes = [];
  channel.watchSize((size) => {
    sizes.push(size);
    if (size === 2) channel.clear();
  });
  channel.trySend('a');
  await channel.send('b');
  await Promise.resolve();
  expect(sizes).toEqual([1, 2, 0]);
});

test('from fills a channel, and closes it as the source ends', async () => {
  const stream = ReadableStream.from([1, 2, 3]);
  expect(await collect(Channel.from(stream, { capacity: 0 }))).toEqual([1, 2, 3]);
  async function* failing() {
    yield 1;
    throw new Error('broken');
  }
  const channel = Channel.from(failing(), { capacity: 4 });
  expect(await channel.receive()).toBe(1);
  await expect(channel.receive()).rejects.toThrow('broken');
  expect(() => Channel.from(1, { capacity: 1 })).toThrow(/source must be/);
});

test('a received item is not kept alive', async () => {
  const channel = new Channel({ capacity: 1, items: [0] });
  const pass = async () => {
    const item = {};
    const sending = channel.send(item);
    channel.tryReceiveMany();
    await sending;
    return new WeakRef(item);
  };
  const ref = await pass();
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc();
  expect([ref.deref(), channel.size]).toEqual([undefined, 0]);
});
