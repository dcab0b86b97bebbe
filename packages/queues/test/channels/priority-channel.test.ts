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
