import { CapacityError, ClosedError, TimeoutError } from '@syncraft/queues';
import { isPending, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { collect } from './channel.contract.js';

/** What `Channel` and `SharedChannel` promise beyond the contract of all channels. */
export function fifoContract(name: string, create) {
  waitContract(`${name}.send at capacity 0`, () => {
    const channel = create({ capacity: 0 });
    return {
      wait: (options) => channel.send(1, options),
      allow: () => void channel.receive(),
    };
  });

  describe(`${name} keeps the first-in-first-out contract`, () => {
    test('falsy values are items like any other', async () => {
      const items = [undefined, null, 0, -0, '', false, Number.NaN, 0n, '\ud800'];
      const channel = create({ capacity: items.length, items });
      expect(channel.includes(Number.NaN)).toBe(true);
      expect(channel.tryPeek('none')).toBe(undefined);
      channel.close();
      expect(await collect(channel)).toEqual(items);
    });

    test.each([
      ['drop-oldest', [4, 5]],
      ['drop-newest', [1, 2]],
    ])('%s never waits, and counts', async (overflow, kept) => {
      const channel = create({ capacity: 2, overflow });
      expect(await channel.sendMany([1, 2, 3])).toBe(3);
      await channel.send(4);
      expect([channel.trySend(5), channel.dropped, channel.toArray()]).toEqual([true, 3, kept]);
    });

    test('reset restores the initial items, opens, and serves waiters', async () => {
      const items = ['a', 'b'];
      const channel = create({ capacity: 2, overflow: 'drop-oldest', items });
      items.pop();
      channel.trySend('c');
      channel.close(new Error('over'));
      channel.reset();
      expect([channel.isClosed, channel.dropped, channel.clear()]).toEqual([false, 0, ['a', 'b']]);
      const receiving = channel.receive();
      channel.reset();
      expect([await receiving, channel.toArray()]).toEqual(['a', ['b']]);
    });

    test('at capacity 0 a send ends only when its item is taken', async () => {
      const channel = create({ capacity: 0 });
      expect(channel.trySend('nobody')).toBe(false);
      const sending = channel.send('a');
      expect(await channel.peek()).toBe('a');
      expect([channel.size, channel.toArray(), channel.clear()]).toEqual([0, [], []]);
      expect(await isPending(sending)).toBe(true);
      expect(channel.tryReceive()).toBe('a');
      await sending;
      const receives = [channel.receive(), channel.receive()];
      expect(['b', 'c', 'd'].map((item) => channel.trySend(item))).toEqual([true, true, false]);
      expect(await Promise.all(receives)).toEqual(['b', 'c']);
    });

    test('at capacity 0 a call that gives up leaves nothing behind', async () => {
      const channel = create({ capacity: 0 });
      await expect(channel.receive({ timeout: 1 })).rejects.toThrow(TimeoutError);
      expect(channel.trySend('a')).toBe(false);
      await expect(channel.send('b', { timeout: 1 })).rejects.toThrow(TimeoutError);
      expect(channel.tryReceive('none')).toBe('none');
      const sending = channel.sendMany(['c', 'd', 'e']);
      expect(await channel.receive()).toBe('c');
      channel.close();
      await expect(sending).rejects.toMatchObject({ sent: 1 });
      await expect(channel.receive()).rejects.toThrow(ClosedError);
    });

    test('bad options are named', () => {
      expect(() => create()).toThrow(/options must be an object/);
      expect(() => create({})).toThrow(/capacity must be .*, got undefined/);
      expect(() => create({ capacity: 1, overflow: 'drop' })).toThrow(/overflow must be one of/);
      expect(() => create({ capacity: 0, overflow: 'drop-oldest' })).toThrow(RangeError);
      expect(() => create({ capacity: 1, items: [1, 2] })).toThrow(CapacityError);
      expect(() => create({ capacity: 1, items: 1 })).toThrow(/items must be iterable/);
    });

    test('any run of calls matches an array', () => {
      const step = fc.oneof(
        fc.tuple(fc.constant('send'), fc.array(fc.string(), { maxLength: 6 })),
        fc.tuple(fc.constant('receive'), fc.nat(4)),
        fc.tuple(fc.constantFrom('sendOne', 'receiveOne', 'reset'), fc.string()),
      );
      const overflows = fc.constantFrom('wait', 'drop-oldest', 'drop-newest');
      const run = (capacity, overflow, steps) => {
        const channel = create({ capacity, overflow, items: ['first'] });
        let [model, dropped] = [['first'], 0];
        const offer = (item) => {
          if (model.length < capacity) return model.push(item) > 0;
          if (overflow === 'wait') return false;
          if (overflow === 'drop-oldest') model = [...model.slice(1), item];
          return ++dropped > 0;
        };
        for (const [call, value] of steps) {
          if (call === 'send') expect(channel.trySendMany(value)).toBe(value.filter(offer).length);
          if (call === 'sendOne') expect(channel.trySend(value)).toBe(offer(value));
          if (call === 'receive')
            expect(channel.tryReceiveMany(value)).toEqual(model.splice(0, value));
          if (call === 'receiveOne') expect(channel.tryReceive()).toBe(model.shift());
          if (call === 'reset') {
            channel.reset();
            [model, dropped] = [['first'], 0];
          }
          expect([channel.size, channel.dropped]).toEqual([model.length, dropped]);
        }
        expect(channel.toArray()).toEqual(model);
      };
      const steps = fc.array(step, { minLength: 20, maxLength: 40 });
      fc.assert(fc.property(fc.integer({ min: 1, max: 5 }), overflows, steps, run), {
        seed: 1,
        numRuns: 60,
      });
    });
  });
}
