import { AsyncLocalStorage } from 'node:async_hooks';
import {
  Channel,
  ClosedError,
  SharedChannel,
  select,
  TimeoutError,
  trySelect,
} from '@syncraft/queues';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { PAIRS, RENDEZVOUS_PAIRS } from './kinds.js';

waitContract('select', () => {
  const [idle, busy] = [new Channel({ capacity: 0 }), new SharedChannel({ capacity: 1 })];
  return {
    wait: (options) => select([idle.onReceive(), busy.onReceive()], options),
    allow: () => busy.trySend(1),
  };
});

describe.each(PAIRS)('select over %s', (_, createA, createB) => {
  test('of two ready channels, exactly one gives an item, and each has its turns', async () => {
    const [a, b] = [createA(1), createB(1)];
    const cases = [a.onReceive((n) => `a${n}`), b.onReceive((n) => `b${n}`)];
    const wins = { a1: 0, b2: 0 };
    for (let i = 0; i < 400; i++) {
      a.trySend(1);
      b.trySend(2);
      wins[i % 2 ? await select(cases) : trySelect(cases)]++;
      expect(a.size + b.size).toBe(1);
    }
    // A fair coin falls below this once in 10^24 runs.
    expect(Math.min(wins.a1, wins.b2)).toBeGreaterThan(100);
  });

  test('when several become ready in one step, the losers keep their state', async () => {
    for (const order of [1, -1]) {
      const [a, b] = [createA(1), createB(1, [0])];
      const selecting = select([a.onReceive(), b.onSend(5, () => 'sent')]);
      expect(await isPending(selecting)).toBe(true);
      const steps = [() => a.trySend(1), () => b.tryReceive()];
      for (const step of order > 0 ? steps : steps.reverse()) step();
      const result = await selecting;
      await isPending(selecting);
      expect([result, a.toArray(), b.toArray()]).toEqual(
        order > 0 ? [1, [], []] : ['sent', [1], [5]],
      );
    }
  });

  test('a cancelled select does nothing afterwards', async () => {
    const [a, b] = [createA(1), createB(1, [0])];
    await expect(select([a.onReceive(), b.onSend(5)], { timeout: 1 })).rejects.toThrow(
      TimeoutError,
    );
    expect(trySelect([a.onReceive(), b.onSend(5)], 'none')).toBe('none');
    a.trySend(1);
    b.tryReceive();
    await isPending(new Promise(() => {}));
    expect([a.toArray(), b.toArray()]).toEqual([[1], []]);
  });

  test('a closed channel runs onClosed, or else fails the select', async () => {
    for (const create of [createA, createB]) {
      const channel = create(1);
      const closed = () => 'closed';
      const waiting = select([channel.onReceive(String, closed)]);
      channel.close();
      expect(await waiting).toBe('closed');
      expect(trySelect([channel.onReceive(String, closed)])).toBe('closed');
      expect(await select([channel.onSend(1, undefined, closed)])).toBe('closed');
      await expect(select([channel.onReceive()])).rejects.toThrow(ClosedError);
      expect(() => trySelect([channel.onSend(1)])).toThrow(ClosedError);
      channel.reopen();
      channel.close(new Error('broken'));
      await expect(select([channel.onReceive(String, closed)])).rejects.toThrow('broken');
    }
  });

  test('a handler runs in the context of its caller, and its error is not taken for a close', async () => {
    const storage = new AsyncLocalStorage();
    const [a, b] = [createA(1), createB(1, [1])];
    const selecting = storage.run('caller', () => select([a.onReceive(() => storage.getStore())]));
    storage.run('sender', () => a.trySend(1));
    expect(await selecting).toBe('caller');
    storage.disable();
    const fail = () => {
      throw new ClosedError('from the handler');
    };
    await expect(select([b.onReceive(fail, () => 'closed')])).rejects.toThrow('from the handler');
  });
});

describe.each(RENDEZVOUS_PAIRS)('select at capacity 0 over %s', (_, createA, createB) => {
  test('two selects meet on one channel and leave the other alone', async () => {
    const [a, b] = [createA(0), createB(0)];
    for (const isSenderFirst of [true, false]) {
      const start = [
        () => select([a.onSend('a', () => 'a'), b.onSend('b', () => 'b')]),
        () => select([a.onReceive(), b.onReceive()]),
      ];
      const [first, second] = await Promise.all(
        (isSenderFirst ? start : start.reverse()).map((f) => f()),
      );
      expect([first, a.size + b.size]).toEqual([second, 0]);
      expect([a.trySend(1), b.trySend(1)]).toEqual([false, false]);
    }
  });
});

test('a select does not meet itself on a Channel', async () => {
  const channel = new Channel({ capacity: 0 });
  const selecting = select([channel.onSend(1, () => 'sent'), channel.onReceive()]);
  expect(await isPending(selecting)).toBe(true);
  expect([await channel.receive(), await selecting]).toEqual([1, 'sent']);
});

test('two cases on one shared channel take one item', async () => {
  const channel = new SharedChannel({ capacity: 2 });
  const selecting = select([channel.onReceive(), channel.onReceive()]);
  channel.trySendMany([1, 2]);
  expect([await selecting, channel.toArray()]).toEqual([1, [2]]);
});

test('bad cases are named', async () => {
  await expect(select([])).rejects.toThrow(RangeError);
  await expect(select('a')).rejects.toThrow(/cases must be an array/);
  expect(() => trySelect([Promise.resolve()])).toThrow(
    /cases\[0\] must be the result of onReceive/,
  );
  expect(trySelect([])).toBe(undefined);
});
