// Getters, codecs, priority functions, sinks and abort listeners that call back in.
import {
  Channel,
  fanIn,
  fanOut,
  PriorityChannel,
  SharedChannel,
  SharedPriorityChannel,
  SharedSpscQueue,
  select,
} from '@syncraft/queues';
import { isPending, until } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { collect } from './channels/channel.contract.js';

const CHANNELS = [Channel, PriorityChannel, SharedChannel, SharedPriorityChannel];

/** A codec of small numbers that calls `onDecode` once, for the first item that it decodes. */
function codecCalling(onDecode) {
  let hasCalled = false;
  return {
    encode: (n) => Uint8Array.of(n),
    decode([n]) {
      if (!hasCalled) {
        hasCalled = true;
        onDecode();
      }
      return n;
    },
  };
}

/** Pipes a channel to a sink, and resolves once the pipe waits for an item. */
async function pipe(channel, write) {
  const done = channel.toReadableStream().pipeTo(new WritableStream({ write }));
  expect(await isPending(done)).toBe(true);
  return { done };
}

describe.each(CHANNELS)('%o', (Type) => {
  test.each([
    ['sends', (input) => input.trySend(1), [5, 1]],
    ['receives', (input) => input.tryReceive(), [5]],
    ['clears', (input) => input.clear(), [5]],
  ])('a sink behind fanOut that %s on the input sees each item once', async (_, call, expected) => {
    const [input, output] = [new Type({ capacity: 4 }), new Channel({ capacity: 1 })];
    const seen = [];
    const taken = [];
    const { done } = await pipe(
      output,
      (n) => void (seen.push(n) === 1 && taken.push(call(input))),
    );
    const routing = fanOut(input, [output]);
    input.trySend(5);
    await until(() => seen.length > 0);
    input.close();
    await Promise.all([done, routing]);
    expect([seen, taken.flat().includes(5)]).toEqual([expected, false]);
  });

  test("an output's priority function that sends to the input of fanIn doubles nothing", async () => {
    const input = new Type({ capacity: 4, items: [5] });
    let calls = 0;
    const priority = (n) => {
      if (++calls === 1 && input.trySend(1)) input.close();
      return n;
    };
    const output = new PriorityChannel({ priority });
    expect([await fanIn([input], output), output.toArray()]).toEqual([2, [1, 5]]);
  });

  test('one that receives from the input gets the item, or an error, and then nobody else has it', async () => {
    const input = new Type({ capacity: 4, items: [5, 6] });
    input.close();
    const taken = [];
    const priority = (n) => {
      try {
        if (n === 5) taken.push(input.tryReceive());
      } catch (error) {
        expect([Type, error.code]).toEqual([SharedChannel, 'SYNCRAFT_LOCK_STATE']);
      }
      return n;
    };
    const output = new PriorityChannel({ priority });
    await fanIn([input], output);
    expect([...taken, ...output.toArray()]).toEqual([5, 6]);
  });

  test('a getter that aborts fanIn leaves the item in the input', async () => {
    const controller = new AbortController();
    const input = new Type({ capacity: 1, items: [5] });
    const output = new PriorityChannel({ priority: (n) => controller.abort('stop') ?? n });
    await expect(fanIn([input], output, { signal: controller.signal })).rejects.toBe('stop');
    expect([input.toArray(), output.toArray()]).toEqual([[5], []]);
  });

  test('a sink that closes the channel during a batch gets exactly what was sent', async () => {
    const channel = new Type({ capacity: 1 });
    const seen = [];
    const { done } = await pipe(channel, (n) => channel.close(void seen.push(n)));
    const sent = await channel.sendMany([1, 2, 3]).catch((error) => error.sent);
    await done;
    expect(seen).toEqual([1, 2, 3].slice(0, sent));
  });

  test('a sink that receives does not overtake a receiver that was waiting', async () => {
    const channel = new Type({ capacity: 4 });
    let inner = null;
    const { done } = await pipe(channel, () => {
      inner ??= channel.receive();
    });
    const waiting = channel.receive();
    channel.trySendMany([1, 2, 3]);
    expect([await waiting, await inner]).toEqual([2, 3]);
    channel.close();
    await done;
  });

  test.each([
    ['select to receive', [], (channel, options) => select([channel.onReceive()], options)],
    ['select to send', [1], (channel, options) => select([channel.onSend(2)], options)],
    ['sendAll', [1], (channel, options) => channel.sendAll([2], options)],
    [
      'fanIn from it',
      [],
      (channel, options) => fanIn([channel], new Channel({ capacity: 1 }), options),
    ],
  ])(
    'once its signal has aborted, %s does not go ahead for an earlier listener',
    async (_, items, call) => {
      const channel = new Type({ capacity: 1, items });
      const controller = new AbortController();
      const { signal } = controller;
      signal.addEventListener('abort', (event) => {
        if (items.length === 0) channel.trySend(1);
        else channel.tryReceive();
        event.stopImmediatePropagation();
      });
      const calls = [1, 2, 3].map(() => call(channel, { signal }).catch((reason) => reason));
      expect(await isPending(calls[0])).toBe(true);
      controller.abort('stop');
      expect(await Promise.all(calls)).toEqual(['stop', 'stop', 'stop']);
      expect(channel.toArray()).toEqual(items.length === 0 ? [1] : []);
    },
  );

  test('a timeout names the call', async () => {
    const channel = new Type({ capacity: 1 });
    const options = { timeout: 0 };
    await expect(channel.receive(options)).rejects.toThrow(`${Type.name}.receive timed out`);
    await expect(select([channel.onReceive()], options)).rejects.toThrow(/^select timed out/);
    await expect(fanOut(channel, [new Type({ capacity: 1 })], options)).rejects.toThrow(
      /^fanOut timed out/,
    );
    await expect(channel.sendAll([1, 2], options)).rejects.toThrow(
      `${Type.name}.sendAll timed out`,
    );
    if (channel.sendSync)
      expect(() => channel.sendSync(1, options)).toThrow(`${Type.name}.sendSync timed out`);
  });
});

describe.each([SharedChannel, SharedPriorityChannel])('a codec of a %o', (Type) => {
  test('that readies another case of the waiting select leaves its own item', async () => {
    const other = new Channel({ capacity: 1 });
    const channel = new Type({ capacity: 1, value: codecCalling(() => other.trySend(2)) });
    const selecting = select([channel.onReceive(), other.onReceive()]);
    channel.trySend(1);
    expect([await selecting, channel.toArray(), other.size]).toEqual([2, [1], 0]);
  });

  test('that aborts the waiting select leaves its item', async () => {
    const controller = new AbortController();
    const channel = new Type({ capacity: 1, value: codecCalling(() => controller.abort('stop')) });
    const selecting = select([channel.onReceive()], { signal: controller.signal });
    channel.trySend(1);
    await expect(selecting).rejects.toBe('stop');
    expect(channel.toArray()).toEqual([1]);
  });

  test('that aborts the waiting receive does not take the item from it', async () => {
    const controller = new AbortController();
    const channel = new Type({ capacity: 1, value: codecCalling(() => controller.abort('stop')) });
    const receiving = channel.receive({ signal: controller.signal });
    channel.trySend(1);
    expect([await receiving, channel.size]).toEqual([1, 0]);
  });

  test('that ends the waiting iterator or stream leaves its item', async () => {
    const first = new Type({ capacity: 1, value: codecCalling(() => iterator.return()) });
    const iterator = first[Symbol.asyncIterator]();
    const second = new Type({ capacity: 1, value: codecCalling(() => reader.cancel()) });
    const reader = second.toReadableStream().getReader();
    const calls = [iterator.next(), reader.read()];
    expect(await isPending(calls[1])).toBe(true);
    for (const channel of [first, second]) channel.trySend(1);
    expect((await Promise.all(calls)).map(({ done }) => done)).toEqual([true, true]);
    for (const channel of [first, second]) channel.close();
    expect([await collect(first), await collect(second)]).toEqual([[1], [1]]);
  });
});

describe('a SharedSpscQueue', () => {
  test('keeps what a getter pushes during tryPushMany, and then takes what still fits', () => {
    const queue = new SharedSpscQueue({ capacity: 3, value: { n: 'int32', on: 'boolean' } });
    const item = (n) => ({ n, on: true });
    const pushing = Object.defineProperty(item(2), 'n', { get: () => queue.push(item(9)) ?? 2 });
    expect(queue.tryPushMany([item(1), pushing, item(3)])).toBe(2);
    expect(queue.shiftMany()).toEqual([9, 1, 2].map(item));
  });

  test('does not give an item both to shiftInto and to a setter of its target', () => {
    const queue = SharedSpscQueue.fromJSON([1, 2, 3], { capacity: 3, value: 'int32' });
    const taken = [];
    const set = (target, key, value) => {
      if (taken.length === 0) taken.push(queue.shift());
      return Reflect.set(target, key, value);
    };
    const target = new Proxy([0, 0], { set });
    expect([queue.shiftInto(target), taken, [...target]]).toEqual([2, [1], [2, 3]]);
  });
});
