import assert from 'node:assert';
import {
  CapacityError,
  HandleError,
  PriorityChannel,
  SharedPriorityChannel,
} from '@syncraft/queues';
import { isPending } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { channelContract } from './channel.contract.js';

for (const Type of [PriorityChannel, SharedPriorityChannel]) {
  channelContract(Type.name, (options) => new Type(options));

  describe(Type.name, () => {
    test('the lowest priority comes first, and ties in arrival order', () => {
      const priority = fc.constantFrom(-Infinity, -1, 0, 0.5, 7, Infinity);
      const run = (steps) => {
        const channel = new Type({ priority: (job) => job.due });
        const model = [];
        for (const [id, due] of steps.entries()) {
          if (due === null) {
            expect(channel.tryReceive()).toEqual(model.shift());
          } else {
            channel.trySend({ id, due });
            model.splice(model.findLastIndex((job) => job.due <= due) + 1, 0, { id, due });
          }
        }
        expect([channel.toArray(), channel.clear()]).toEqual([model, model]);
      };
      const steps = fc.array(fc.option(priority, { freq: 3 }), { minLength: 30, maxLength: 80 });
      fc.assert(fc.property(steps, run), { seed: 3, numRuns: 30 });
    });

    test('a waiting receiver gets the best of a batch, and the default has no bound', async () => {
      const channel = new Type();
      const receiving = channel.receive();
      expect(await channel.sendMany(Array.from({ length: 3000 }, (_, i) => 3000 - i))).toBe(3000);
      expect([await receiving, channel.capacity]).toEqual([1, Infinity]);
    });

    test('it starts with its items, and reset brings them back, opens and serves waiters', async () => {
      const items = [3, 1, 2];
      const channel = new Type({ capacity: 3, items });
      items.pop();
      expect(channel.tryReceive()).toBe(1);
      channel.trySend(0);
      channel.close(new Error('over'));
      channel.reset();
      expect([channel.isClosed, channel.clear()]).toEqual([false, [1, 2, 3]]);
      const receiving = channel.receive();
      (Type.from?.(channel.handle) ?? channel).reset();
      expect([await receiving, channel.toArray()]).toEqual([1, [2, 3]]);
      expect(() => new Type({ capacity: 1, items: [1, 2] })).toThrow(CapacityError);
      expect(() => new Type({ items: ['a'] })).toThrow(/no priority function/);
      const plain = new Type();
      plain.trySend(1);
      plain.reset();
      expect(plain.size).toBe(0);
    });

    test('a bad priority is refused and sends nothing', async () => {
      const channel = new Type({ priority: (job) => job.due });
      await expect(channel.sendMany([{ due: 1 }, {}])).rejects.toThrow(/result of priority/);
      expect(() => channel.trySend({ due: Number.NaN })).toThrow(RangeError);
      expect(channel.size).toBe(0);
      expect(() => new Type().trySend('a')).toThrow(/no priority function/);
      expect(() => new Type({ priority: 1 })).toThrow(/priority must be a function/);
      expect(() => new Type({ capacity: 0 })).toThrow(/capacity/);
    });
  });
}

describe('PriorityChannel with compare', () => {
  const byName = (a, b) => a.name.localeCompare(b.name);

  test('it orders thousands of items as a stable sort does', () => {
    const items = Array.from({ length: 3000 }, (_, id) => ({ id, name: `${(id * 7919) % 211}` }));
    const channel = new PriorityChannel({ compare: byName, items: items.slice(0, 10) });
    channel.trySendMany(items.slice(10));
    expect(channel.tryReceiveMany().map(({ id }) => id)).toEqual(
      items.toSorted(byName).map(({ id }) => id),
    );
  });

  test('one that throws fails only the send that it was placing', async () => {
    const compare = (a, b) => (a === 'bad' || b === 'bad' ? assert.fail('no order') : a - b);
    const channel = new PriorityChannel({ capacity: 3, compare, items: [1] });
    expect(() => channel.trySend('bad')).toThrow('no order');
    expect(await channel.sendMany([3, 'bad', 9])).toBe(1);
    channel.trySend(2);
    const sends = [channel.send('bad'), channel.send(0)];
    expect(channel.tryReceive()).toBe(1);
    await expect(sends[0]).rejects.toThrow('no order');
    await sends[1];
    expect(channel.clear()).toEqual([0, 2, 3]);
  });

  test.each(['trySend', 'tryReceive', 'clear', 'reset'])(
    'one that calls %s is refused',
    (method) => {
      const channel = new PriorityChannel({ compare: () => channel[method](5), items: [1] });
      expect(() => channel.trySend(2)).toThrow(/compare must not change the channel/);
      expect(channel.toArray()).toEqual([1]);
    },
  );

  test('one that cancels the waiting send keeps its item out', async () => {
    const controller = new AbortController();
    const compare = (a, b) => (b === 7 ? controller.abort('stop') : a - b);
    const channel = new PriorityChannel({ capacity: 2, compare, items: [1, 2] });
    const sending = channel.send(7, { signal: controller.signal });
    channel.tryReceive();
    await expect(sending).rejects.toBe('stop');
    expect(channel.toArray()).toEqual([2]);
  });

  test('bad options are named', () => {
    expect(() => new PriorityChannel({ compare: 1 })).toThrow(/compare must be a function/);
    expect(() => new PriorityChannel({ compare: byName, priority: () => 0 })).toThrow(/got both/);
  });
});

test('an attached channel needs the priority function only to send', () => {
  const priority = (word) => word.length;
  const { handle } = new SharedPriorityChannel({ value: 'string', priority });
  const receiver = SharedPriorityChannel.from(structuredClone(handle));
  expect(() => receiver.trySend('a')).toThrow(HandleError);
  SharedPriorityChannel.from(handle, { priority }).sendManySync(['ccc', 'a', 'bb']);
  expect(receiver.receiveManySync()).toEqual(['a', 'bb', 'ccc']);
  expect(() => SharedPriorityChannel.from({ ...handle, version: 0 })).toThrow(HandleError);
});

test('a shared channel at maxBytes is full, and an item above it never fits', async () => {
  const channel = new SharedPriorityChannel({
    value: 'bytes',
    priority: () => 0,
    maxBytes: 2 ** 16,
  });
  for (const length of [2 ** 16 + 1, 2 ** 16]) {
    await expect(channel.send(new Uint8Array(length))).rejects.toThrow(CapacityError);
  }
  const item = new Uint8Array(4000);
  expect(channel.trySendMany(Array(40).fill(item))).toBeGreaterThan(8);
  const sending = channel.send(item);
  expect(await isPending(sending)).toBe(true);
  channel.tryReceive();
  await sending;
});
