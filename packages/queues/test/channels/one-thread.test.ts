import {
  Channel,
  LockStateError,
  PriorityChannel,
  SharedBroadcast,
  SharedChannel,
  SharedEventQueue,
  SharedPriorityChannel,
  select,
  TimeoutError,
  trySelect,
} from '@syncraft/queues';
import { isPending } from '@syncraft/testkit';
import { afterEach, describe, expect, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

describe.each([Channel, SharedChannel, PriorityChannel, SharedPriorityChannel])('%o', (Type) => {
  test('ending an iterator withdraws the calls that wait', async () => {
    const channel = new Type({ capacity: 2 });
    const iterator = channel[Symbol.asyncIterator]();
    const calls = [iterator.next(), iterator.next(), iterator.next()];
    channel.trySend(1);
    await iterator.return();
    channel.trySend(2);
    const results = await Promise.all([...calls, iterator.next()]);
    expect(results.map(({ done, value }) => done || value)).toEqual([1, true, true, true]);
    expect([channel.toArray(), channel.isClosed]).toEqual([[2], false]);
  });

  test('a cancelled sendAll leaves a silent channel its next item', async () => {
    const [source, target] = [new Type({ capacity: 1 }), new Type({ capacity: 1 })];
    await expect(target.sendAll(source, { timeout: 1 })).rejects.toThrow(TimeoutError);
    source.trySend(1);
    expect([source.toArray(), target.size]).toEqual([[1], 0]);
  });
});

describe('a loop that never has to wait', () => {
  /** Steps of 0.5 ms, so that a loop which never yields ends and fails. */
  const STEPS = 1000;
  const work = (ms) => {
    for (const end = performance.now() + ms; performance.now() < end; );
  };
  const isStopped = async (loop) => {
    const controller = new AbortController();
    setImmediate(() => controller.abort('stop'));
    function* steps() {
      for (let i = 0; i < STEPS; i++, work(0.5)) yield i;
    }
    return (await loop(steps(), controller.signal).catch((reason) => reason)) === 'stop';
  };
  let subscription = null;
  const subscribeAndSend = (broadcast) => {
    subscription ??= broadcast.subscribe();
    broadcast.send(1);
    return subscription.receive();
  };
  const full = () => new SharedChannel({ capacity: STEPS, items: Array(STEPS).keys() });

  test.each([
    ['send', (channel, options) => channel.send(channel.tryReceive(), options)],
    ['sendMany', (channel, options) => channel.sendMany([channel.tryReceive()], options)],
    ['receive', (channel, options) => channel.receive(options)],
    ['receiveMany', (channel, options) => channel.receiveMany(1, options)],
    ['select', (channel, options) => select([channel.onReceive()], options)],
  ])('of %s can be aborted from the event loop', async (_, call) => {
    const channel = full();
    const loop = async (steps, signal) => {
      for (const _ of steps) await call(channel, { signal });
    };
    expect(await isStopped(loop)).toBe(true);
  });

  test.each([
    ['SharedChannel.receive', full, (channel) => channel.receive()],
    ['SharedChannel.send', full, (channel) => channel.send(channel.tryReceive())],
    ['select', full, (channel) => select([channel.onReceive()])],
    [
      'SharedEventQueue.receive',
      () => new SharedEventQueue(),
      (events) => events.receive(events.send()),
    ],
    ['a subscription', () => new SharedBroadcast({ capacity: 1 }), subscribeAndSend],
  ])('of %s lets the event loop turn, even with no signal', async (_, create, call) => {
    const subject = create();
    const loop = async (steps, signal) => {
      for (const _ of steps) signal.throwIfAborted(await call(subject));
    };
    expect(await isStopped(loop)).toBe(true);
  });

  test('in sendAll can be aborted from the event loop', async () => {
    const channel = new Channel({ capacity: 1, overflow: 'drop-oldest' });
    expect(await isStopped((steps, signal) => channel.sendAll(steps, { signal }))).toBe(true);
  });

  test('over a stream lets the event loop turn', async () => {
    const reader = full().toReadableStream().getReader();
    const loop = async (steps, signal) => {
      for (const _ of steps) signal.throwIfAborted(await reader.read());
    };
    expect(await isStopped(loop)).toBe(true);
  });

  test('keeps overlapping calls of an iterator in order while it yields', async () => {
    const iterator = full()[Symbol.asyncIterator]();
    const results = await Promise.all(Array.from({ length: 200 }, () => iterator.next(work(0.1))));
    expect(results.map(({ value }) => value)).toEqual([...Array(200).keys()]);
  });
});

test.each([
  ['receiveSync', (channel) => channel.receiveSync()],
  ['receiveManySync', (channel) => channel.receiveManySync()[0]],
  ['tryReceive', (channel) => channel.tryReceive()],
  ['tryReceiveMany', (channel) => channel.tryReceiveMany()[0]],
])("%s goes after this thread's waiting receive", async (_, call) => {
  for (const Type of [SharedChannel, SharedPriorityChannel]) {
    const channel = new Type({ capacity: 2 });
    const first = channel.receive();
    Type.from(channel.handle).trySendMany([1, 2]);
    expect([call(channel), await first]).toEqual([2, 1]);
  }
});

test("a blocking receive of an event or a broadcast goes after this thread's waiting one", async () => {
  const events = new SharedEventQueue();
  const event = events.receive();
  SharedEventQueue.from(events.handle).send();
  expect(() => events.receiveSync({ timeout: 1 })).toThrow(
    'SharedEventQueue.receiveSync timed out',
  );
  expect(await event).toBe(1);
  const broadcast = new SharedBroadcast({ capacity: 2 });
  const subscription = broadcast.subscribe();
  const first = subscription.receive();
  for (const item of ['a', 'b']) broadcast.send(item);
  expect([subscription.receiveSync().value, (await first).value]).toEqual(['b', 'a']);
});

describe('a SharedChannel of capacity 0', () => {
  test("gives a blocking receive the item of this thread's waiting select", async () => {
    const channel = new SharedChannel({ capacity: 0 });
    const selecting = select([channel.onSend(1, () => 'sent')]);
    const wait = Atomics.wait;
    vi.spyOn(Atomics, 'wait').mockImplementation((...args) => {
      if (args[3] === Infinity) throw new Error('Nothing could end this sleep');
      return wait(...args);
    });
    expect([channel.receiveSync(), await selecting]).toEqual([1, 'sent']);
  });

  test("hands a select's item to a waiting receive before that can be cancelled", async () => {
    const channel = new SharedChannel({ capacity: 0 });
    const controller = new AbortController();
    const receiving = channel.receive({ signal: controller.signal });
    expect(trySelect([channel.onSend(1, () => 'sent')])).toBe('sent');
    controller.abort();
    expect([await receiving, channel.size]).toEqual([1, 0]);
  });

  test('refuses a select that could meet itself', async () => {
    const channel = new SharedChannel({ capacity: 0 });
    const cases = [channel.onSend(1), SharedChannel.from(channel.handle).onReceive()];
    await expect(select(cases)).rejects.toThrow(/must not both send and receive/);
    expect([channel.size, channel.trySend(1)]).toEqual([0, false]);
  });

  test('forgets a stream that a close has ended', async () => {
    const channel = new SharedChannel({ capacity: 0 });
    const reading = channel.toReadableStream().getReader().read();
    expect(await isPending(reading)).toBe(true);
    channel.close();
    expect((await reading).done).toBe(true);
    channel.reopen();
    expect(channel.trySend(1)).toBe(false);
  });
});

test('a codec that sends while a SharedPriorityChannel decodes is refused', () => {
  const value = {
    encode: (n) => Uint8Array.of(n),
    decode: ([n]) => (n === 5 ? channel.trySend(1) : n),
  };
  const channel = new SharedPriorityChannel({ value });
  channel.trySendMany([5, 6, 7]);
  expect(() => channel.tryReceive()).toThrow(LockStateError);
  expect(channel.clear()).toEqual([6, 7]);
});
