import { inspect } from 'node:util';
import { ClosedError, TimeoutError } from '@syncraft/queues';
import { isPending, until, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

export async function collect(source) {
  const items = [];
  for await (const item of source) items.push(item);
  return items;
}

/** What all four channels promise. Items are sent in ascending order, so priority changes nothing. */
export function channelContract(name: string, create) {
  function filled(capacity, items) {
    const channel = create({ capacity });
    expect(channel.trySendMany(items)).toBe(items.length);
    return channel;
  }

  for (const method of ['send', 'sendMany']) {
    waitContract(`${name}.${method}`, () => {
      const channel = filled(1, [0]);
      return {
        wait: (options) => channel[method](method === 'send' ? 1 : [1], options),
        allow: () => channel.tryReceive(),
      };
    });
  }
  for (const method of ['receive', 'receiveMany', 'peek']) {
    waitContract(
      `${name}.${method}`,
      () => {
        const channel = create({ capacity: 1 });
        const leading = method === 'receiveMany' ? [4] : [];
        return {
          wait: (options) => channel[method](...leading, options),
          allow: () => channel.trySend(1),
        };
      },
      method === 'peek' ? 'all' : 'one',
    );
  }

  describe(`${name} keeps the channel contract`, () => {
    test('it holds exactly its capacity, and then a send waits', async () => {
      const channel = filled(3, [1, 2, 3]);
      expect([channel.size, channel.capacity, channel.trySend(4)]).toEqual([3, 3, false]);
      const sending = channel.send(4);
      expect(await isPending(sending)).toBe(true);
      expect(await channel.receive()).toBe(1);
      await sending;
      expect(channel.tryReceiveMany()).toEqual([2, 3, 4]);
      expect([channel.tryReceive(), channel.tryReceive('none')]).toEqual([undefined, 'none']);
    });

    test('a new send never overtakes a waiting one', async () => {
      const channel = filled(1, [0]);
      const sends = [channel.send(1), channel.send(2)];
      expect(channel.tryReceive()).toBe(0);
      expect(channel.trySend(9)).toBe(false);
      sends.push(channel.send(3));
      const received = await Promise.all([1, 2, 3].map(() => channel.receive()));
      expect(received).toEqual([1, 2, 3]);
      await Promise.all(sends);
    });

    test('close refuses senders and lets receivers drain', async () => {
      const channel = filled(2, [1, 2]);
      const waiting = channel.send(3);
      channel.close();
      channel.close(new Error('too late to matter'));
      await expect(waiting).rejects.toThrow(ClosedError);
      await expect(channel.send(4)).rejects.toThrow(ClosedError);
      await expect(channel.sendMany([])).rejects.toThrow(ClosedError);
      expect(() => channel.trySend(4)).toThrow(ClosedError);
      expect(() => channel.trySendMany([4])).toThrow(ClosedError);
      expect([channel.isClosed, channel.isDrained]).toEqual([true, false]);
      expect(await collect(channel)).toEqual([1, 2]);
      expect([channel.isDrained, channel.tryReceive('none')]).toEqual([true, 'none']);
      expect([channel.tryReceiveMany(), channel.tryPeek(), channel.clear()]).toEqual([
        [],
        undefined,
        [],
      ]);
      for (const method of ['receive', 'receiveMany', 'peek']) {
        await expect(channel[method]()).rejects.toThrow(ClosedError);
      }
    });

    test('close ends waiting receivers, even if a reopening follows at once', async () => {
      const channel = create({ capacity: 1 });
      const waits = [channel.receive(), channel.receiveMany(), channel.peek()];
      const loop = collect(channel);
      channel.close();
      channel.reopen();
      const results = await Promise.allSettled(waits);
      expect(results.map(({ reason }) => reason.code)).toEqual(Array(3).fill('SYNCRAFT_CLOSED'));
      expect(await loop).toEqual([]);
    });

    test('receivers get the error of close after the items, and senders as a cause', async () => {
      const channel = filled(2, [1]);
      const error = new Error('disk full');
      channel.close(error);
      await expect(channel.send(2)).rejects.toMatchObject({
        code: 'SYNCRAFT_CLOSED',
        cause: error,
      });
      expect(await channel.receive()).toBe(1);
      await expect(channel.receive()).rejects.toBe(error);
      await expect(collect(channel)).rejects.toBe(error);
    });

    test('reopen keeps the items and forgets the error', async () => {
      const channel = filled(2, [1]);
      channel.close(new Error('first'));
      channel.reopen();
      await channel.send(2);
      channel.close();
      expect(await collect(channel)).toEqual([1, 2]);
    });

    test('a batch larger than the capacity streams through in order', async () => {
      const channel = create({ capacity: 7 });
      const items = Array.from({ length: 100 }, (_, i) => i);
      const sending = channel.sendMany(items.values());
      const received = [];
      while (received.length < items.length) {
        const batch = await channel.receiveMany(5);
        expect(batch.length).toBeLessThanOrEqual(5);
        received.push(...batch);
      }
      expect([await sending, received]).toEqual([100, items]);
      expect(await channel.sendMany([])).toBe(0);
    });

    test('a waiting receiveMany gets a whole batch', async () => {
      const channel = create({ capacity: 4 });
      const receiving = channel.receiveMany();
      await channel.sendMany([1, 2, 3]);
      expect(await receiving).toEqual([1, 2, 3]);
    });

    test('a batch that is stopped part way tells how far it got', async () => {
      const channel = create({ capacity: 2 });
      expect(await channel.sendMany([1, 2, 3], { timeout: 1 })).toBe(2);
      await expect(channel.sendMany([3], { timeout: 1 })).rejects.toThrow(TimeoutError);
      channel.tryReceive();
      expect(channel.trySendMany([3, 4])).toBe(1);
      channel.tryReceive();
      const sending = channel.sendMany([4, 5]);
      channel.close();
      await expect(sending).rejects.toMatchObject({ code: 'SYNCRAFT_CLOSED', sent: 1 });
      expect(channel.toArray()).toEqual([3, 4]);
    });

    test('a batch whose iterable throws sends nothing', async () => {
      const channel = create({ capacity: 4 });
      function* failing() {
        yield 1;
        throw new Error('broken');
      }
      await expect(channel.sendMany(failing())).rejects.toThrow('broken');
      expect(channel.size).toBe(0);
    });

    test('peek, includes and toArray take nothing, and clear makes room', async () => {
      const channel = create({ capacity: 2 });
      const peeking = channel.peek();
      const sending = channel.sendMany([1, 2, 3]);
      expect([await peeking, channel.tryPeek(), channel.toArray()]).toEqual([1, 1, [1, 2]]);
      expect([channel.includes(2), channel.includes(3)]).toEqual([true, false]);
      expect(channel.includes(20, (held, sought) => held * 10 === sought)).toBe(true);
      expect(JSON.stringify(channel)).toBe('[1,2]');
      expect(inspect(channel)).toMatch(/Channel\(2\/2\) \[ 1, 2 \]$/);
      expect(channel.clear()).toEqual([1, 2]);
      expect([await sending, channel.toArray()]).toEqual([3, [3]]);
    });

    test('leaving a for-await loop takes no further item and closes nothing', async () => {
      const channel = filled(3, [1, 2, 3]);
      for await (const item of channel) if (item === 2) break;
      expect([channel.toArray(), channel.isClosed]).toEqual([[3], false]);
    });

    test('watchSize reports changes until it is stopped', async () => {
      const channel = create({ capacity: 4 });
      const sizes = [];
      const stop = channel.watchSize((size) => sizes.push(size));
      channel.trySendMany([1, 2]);
      await until(() => sizes.length === 1);
      channel.tryReceive();
      await until(() => sizes.length === 2);
      stop();
      channel.tryReceive();
      await isPending(new Promise(() => {}));
      expect(sizes).toEqual([2, 1]);
    });

    test('each view has its own side only', async () => {
      const { sender, receiver } = create({ capacity: 2 });
      expect([sender.receive, sender.clear, receiver.send, receiver.close]).toEqual(
        Array(4).fill(undefined),
      );
      await sender.send(1);
      sender.close();
      expect([receiver.size, receiver.isClosed, sender.capacity]).toEqual([1, true, 2]);
      expect(await collect(receiver)).toEqual([1]);
    });

    test('sendAll pulls only as fast as there is room, and ends its source on close', async () => {
      const channel = create({ capacity: 1 });
      const log = [];
      async function* source() {
        try {
          for (let i = 0; ; i++) yield log.push(i);
        } finally {
          log.push('ended');
        }
      }
      const sending = channel.sendAll(source());
      expect(await isPending(sending)).toBe(true);
      channel.close();
      await expect(sending).rejects.toThrow(ClosedError);
      expect(log).toEqual([0, 1, 'ended']);
    });

    test('sendAll is cancelled while its source is silent', async () => {
      const channel = create({ capacity: 4 });
      await expect(channel.sendAll(new ReadableStream(), { timeout: 1 })).rejects.toThrow(
        TimeoutError,
      );
      expect(await channel.sendAll([1, 2], { timeout: 60_000 })).toBe(2);
      expect(channel.isClosed).toBe(false);
    });

    test('web streams carry items, the end and errors', async () => {
      const [from, to] = [filled(3, [1, 2, 3]), create({ capacity: 1 })];
      from.close();
      const piping = from.toReadableStream().pipeTo(to.toWritableStream());
      expect(await collect(to)).toEqual([1, 2, 3]);
      await piping;
      const error = new Error('broken');
      for (const channel of [from, to]) channel.reopen();
      from.close(error);
      await expect(from.toReadableStream().pipeTo(to.toWritableStream())).rejects.toBe(error);
      await expect(to.receive()).rejects.toBe(error);
    });

    test('a readable stream takes nothing ahead, and nothing once cancelled', async () => {
      const channel = filled(2, [1]);
      const reader = channel.toReadableStream().getReader();
      await isPending(reader.closed);
      expect(channel.size).toBe(1);
      expect((await reader.read()).value).toBe(1);
      expect(await isPending(reader.read())).toBe(true);
      await reader.cancel();
      channel.trySend(2);
      expect(await channel.receive()).toBe(2);
    });

    test('aborting a writable stream ends a write that waits', async () => {
      const channel = filled(1, [1]);
      const writer = channel.toWritableStream().getWriter();
      const writing = writer.write(2).catch((reason) => reason);
      expect(await isPending(writing)).toBe(true);
      await writer.abort('stop').catch(() => {});
      expect([await writing, channel.isClosed, channel.toArray()]).toEqual(['stop', true, [1]]);
    });

    test('bad arguments are named', async () => {
      for (const capacity of [-1, 1.5, Number.NaN]) {
        expect(() => create({ capacity })).toThrow(RangeError);
      }
      expect(() => create({ capacity: '4' })).toThrow(/capacity must be .*, got "4"/);
      const channel = create({ capacity: 1 });
      await expect(channel.receiveMany(0)).rejects.toThrow(/max must be/);
      await expect(channel.sendMany(5)).rejects.toThrow(/items must be iterable/);
      await expect(channel.sendAll(null)).rejects.toThrow(/source must be/);
      expect(() => channel.tryReceiveMany(1.5)).toThrow(RangeError);
      expect(() => channel.watchSize()).toThrow(/listener must be a function/);
      expect(() => channel.onReceive('x')).toThrow(/handler must be a function/);
    });
  });
}
