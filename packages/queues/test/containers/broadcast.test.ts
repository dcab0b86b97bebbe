import { inspect } from 'node:util';
import {
  Broadcast,
  CapacityError,
  ClosedError,
  SharedBroadcast,
  TimeoutError,
} from '@syncraft/queues';
import { isPending, startThreads, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const WORKER = new URL('./shared.worker.ts', import.meta.url);

async function valuesOf(subscription) {
  const values = [];
  for await (const { value } of subscription) values.push(value);
  return values;
}

describe.each([Broadcast, SharedBroadcast])('$name', (Type) => {
  const filled = () => Type.fromJSON({ start: 10, items: [...'abcde'] }, { capacity: 3 });

  waitContract('receive', () => {
    const broadcast = new Type({ capacity: 4 });
    const subscription = broadcast.subscribe();
    return { wait: (options) => subscription.receive(options), allow: () => broadcast.send(0) };
  });

  test('each subscriber gets each item or is told that it missed it, across counter wraps', () => {
    const starts = fc.constantFrom(0, 2 ** 30 - 2, 2 ** 31 - 2, 2 ** 32 - 2, 2 ** 52);
    const steps = fc.array(fc.nat(3), { maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(starts, steps, (start, list) => {
        const evicted = [];
        const broadcast = new Type({
          capacity: 3,
          start,
          onEvict: (...args) => evicted.push(args),
        });
        const subscriptions = [broadcast.subscribe(), broadcast.subscribe()];
        const cursors = [0, 0];
        let sent = 0;
        for (const step of list) {
          if (step > 1) {
            expect(broadcast.send(sent)).toBe(start + sent++);
            continue;
          }
          const value = Math.max(cursors[step], sent - 3);
          const message = { value, position: start + value, missed: value - cursors[step] };
          expect(subscriptions[step].tryReceive('none')).toEqual(value < sent ? message : 'none');
          if (value < sent) cursors[step] = value + 1;
        }
        expect(evicted).toEqual(Array.from({ length: sent - 3 }, (_, i) => [i, start + i]));
      }),
      { seed: 5, numRuns: 30 },
    );
  });

  test('a subscription starts now, or at any position that was sent', () => {
    const broadcast = filled();
    const from = (position) => broadcast.subscribe({ from: position }).tryReceive();
    expect([from(undefined), from(15)]).toEqual([undefined, undefined]);
    expect(from(13)).toEqual({ value: 'd', position: 13, missed: 0 });
    expect(from(10)).toEqual({ value: 'c', position: 12, missed: 2 });
    for (const position of [9, 16, 12.5]) expect(() => from(position)).toThrow(/from.*10 to 15/);
  });

  test('the history is walked both ways', () => {
    const broadcast = filled();
    const walk = (options) => [...broadcast.entries(options)].join(' ');
    expect([walk(), walk({ from: 13 }), walk({ from: 99 })]).toEqual([
      '12,c 13,d 14,e',
      '13,d 14,e',
      '',
    ]);
    expect(walk({ reverse: true })).toBe('14,e 13,d 12,c');
    expect([13, 11].map((from) => walk({ from, reverse: true }))).toEqual(['13,d 12,c', '']);
    expect([11, 12, 15].map((at) => broadcast.get(at))).toEqual([undefined, 'c', undefined]);
    expect([broadcast.firstPosition, broadcast.nextPosition, ...broadcast]).toEqual([
      12,
      15,
      ...'cde',
    ]);
    expect(JSON.stringify(broadcast)).toBe('{"start":12,"items":["c","d","e"]}');
    expect(inspect(broadcast)).toBe(`${Type.name}(3) { start: 12, items: [ 'c', 'd', 'e' ] }`);

    const seen = [];
    for (const [position] of broadcast.entries()) {
      if (seen.push(position) === 1) for (const item of 'fg') broadcast.send(item);
    }
    expect(seen).toEqual([12, 14, 15, 16]);
  });

  test('unsubscribing ends one subscriber, and closing ends the rest once they have all', async () => {
    const broadcast = new Type({ capacity: 4 });
    const [leaving, ...staying] = [1, 2, 3].map(() => broadcast.subscribe());
    const pending = leaving.receive();
    const loops = [leaving, ...staying].map(valuesOf);
    leaving[Symbol.dispose]();
    await expect(pending).rejects.toThrow(ClosedError);
    broadcast.send(undefined);
    broadcast.send(0);
    expect([await loops[0], leaving.tryReceive(), leaving.isSubscribed]).toEqual([
      [],
      undefined,
      false,
    ]);
    expect(await isPending(loops[1])).toBe(true);
    broadcast.close();
    broadcast.close();
    for (const loop of [loops[1], loops[2], valuesOf(broadcast.subscribe({ from: 0 }))]) {
      expect(await loop).toEqual([undefined, 0]);
    }
    expect(() => broadcast.send(1)).toThrow(ClosedError);
    expect(broadcast.isClosed).toBe(true);
  });

  test('a send stands if onEvict throws', () => {
    const onEvict = () => {
      throw new Error('boom');
    };
    const broadcast = Type.fromJSON({ start: 0, items: ['a'] }, { capacity: 1, onEvict });
    expect(() => broadcast.send('b')).toThrow('boom');
    expect([...broadcast]).toEqual(['b']);
  });

  test('bad arguments are named', () => {
    expect(() => new Type({ capacity: 0 })).toThrow(/capacity.*0/);
    expect(() => new Type({ capacity: 1, start: -1 })).toThrow(/start.*-1/);
    expect(() => new Type({ capacity: 1, onEvict: 1 })).toThrow(/onEvict/);
    expect(() => Type.fromJSON({ start: 0 }, { capacity: 1 })).toThrow(/json.items/);
    expect(() => filled().get('12')).toThrow(/position.*"12"/);
    expect(() => filled().entries({ reverse: 1 })).toThrow(/reverse/);
    const last = new Type({ capacity: 1, start: Number.MAX_SAFE_INTEGER });
    expect(() => last.send(1)).toThrow(CapacityError);
  });
});

test('only a Broadcast may keep everything', () => {
  const broadcast = new Broadcast({ capacity: Infinity });
  for (let i = 0; i < 5000; i++) broadcast.send(i);
  expect([broadcast.size, broadcast.get(0)]).toEqual([5000, 0]);
  expect(() => new SharedBroadcast({ capacity: Infinity })).toThrow(RangeError);
});

test('threads agree on the item at each position, and account for all', async () => {
  const threads = await startThreads(4, WORKER);
  const broadcast = new SharedBroadcast({ capacity: 64, value: 'string' });
  const { handle } = broadcast;
  expect(() => broadcast.subscribe().receiveSync({ timeout: 1 })).toThrow(TimeoutError);
  const heard = threads.slice(2).map((thread, i) => thread.call('listen', handle, i === 0, 9999));
  const sent = threads
    .slice(0, 2)
    .map((thread, id) => thread.call('broadcastAll', handle, id, 5000));
  const items = new Map((await Promise.all(sent)).flat());
  expect(items.size).toBe(10_000);
  for (const messages of await Promise.all(heard)) {
    expect(messages.every(({ position, value }) => items.get(position) === value)).toBe(true);
    expect(messages.reduce((sum, { missed }) => sum + 1 + missed, 0)).toBe(10_000);
  }
});
