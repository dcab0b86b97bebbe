import { inspect } from 'node:util';
import {
  CapacityError,
  ClosedError,
  EventQueue,
  SharedEventQueue,
  TimeoutError,
} from '@syncraft/queues';
import { isPending, startThreads, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

const WORKER = new URL('./shared.worker.ts', import.meta.url);

describe.each([EventQueue, SharedEventQueue])('$name', (Type) => {
  // Merging moves the grant to a later step only in one thread.
  for (const merge of Type === EventQueue ? [false, true] : [false]) {
    waitContract(`receive (merge: ${merge})`, () => {
      const events = new Type({ merge });
      return { wait: (options) => events.receive(options), allow: () => events.send() };
    });
  }

  test('each event is received once, by the calls in their order', async () => {
    const events = new Type();
    const calls = [events.receive(), events.receive(), events.receive()];
    events.send(2);
    expect([events.tryReceive(), await calls[0], await calls[1]]).toEqual([0, 1, 1]);
    expect(await isPending(calls[2])).toBe(true);
    events.send(3);
    expect([await calls[2], events.tryReceive(), events.size]).toEqual([1, 1, 1]);
  });

  test('clear discards and counts the pending events, and leaves the queue open or closed', async () => {
    const events = new Type();
    events.send(3);
    expect([events.clear(), events.clear(), events.size, events.isClosed]).toEqual([
      3,
      0,
      0,
      false,
    ]);
    const waiting = events.receive();
    expect([events.clear(), await isPending(waiting)]).toEqual([0, true]);
    events.send(3);
    await waiting;
    events.close();
    expect([events.clear(), events.isClosed]).toEqual([2, true]);
    await expect(events.receive()).rejects.toThrow(ClosedError);
  });

  test('a burst is one signal when merging, even for a receiver that already waits', async () => {
    const events = new Type({ merge: true });
    const waiting = events.receive();
    for (let i = 0; i < 1000; i++) events.send();
    expect([await waiting, events.size]).toEqual([1000, 0]);
    events.send(7);
    expect([events.tryReceive(), events.tryReceive()]).toEqual([7, 0]);
  });

  test.each([false, true])('close lets receivers drain (merge: %s)', async (merge) => {
    const events = new Type({ merge });
    const counts = [];
    const loop = (async () => {
      for await (const count of events) counts.push(count);
    })();
    events.send(2);
    events.close();
    events.close();
    await loop;
    expect([counts, events.isClosed, events.tryReceive()]).toEqual([merge ? [2] : [1, 1], true, 0]);
    expect(() => events.send()).toThrow(ClosedError);
    await expect(events.receive()).rejects.toThrow(ClosedError);
  });

  test('close rejects those who wait', async () => {
    const events = new Type();
    const waiting = events.receive();
    events.close();
    await expect(waiting).rejects.toThrow(ClosedError);
  });

  test('it counts two billion, and refuses more or a bad count', () => {
    const events = new Type();
    events.send(2 ** 31 - 1);
    expect(() => events.send()).toThrow(CapacityError);
    for (const count of [-1, 0.5, Number.NaN, '1'])
      expect(() => events.send(count)).toThrow(/count/);
    expect(() => new Type({ merge: 'yes' })).toThrow(/merge.*"yes"/);
    expect(inspect(events)).toBe(`${Type.name} { size: 2147483647, isClosed: false }`);
  });
});

test('threads receive each event once, blocking or not', async () => {
  const threads = await startThreads(4, WORKER);
  for (const merge of [false, true]) {
    const events = new SharedEventQueue({ merge });
    expect(() => events.receiveSync({ timeout: 1 })).toThrow(TimeoutError);
    const counts = threads.slice(2).map((t, i) => t.call('countEvents', events.handle, i === 0));
    await Promise.all(threads.slice(0, 2).map((t) => t.call('sendEvents', events.handle, 20_000)));
    events.close();
    expect((await counts[0]) + (await counts[1])).toBe(40_000);
  }
});
