import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { createCoder } from '@syncraft/codec/internal';
import {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  SharedChannel,
  select,
  TimeoutError,
} from '@syncraft/queues';
import { isPending, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { HEAD, TAIL } from '../../src/channels/ring/layout.js';
import { channelContract } from './channel.contract.js';
import { fifoContract } from './fifo.contract.js';

channelContract('SharedChannel', (options) => new SharedChannel({ value: 'int32', ...options }));
fifoContract('SharedChannel', (options) => new SharedChannel(options));

afterEach(() => vi.restoreAllMocks());

const SAMPLES = [
  ['int32', [0, -(2 ** 31), 2 ** 31 - 1], 1.5],
  ['uint32', [0, 2 ** 31, 2 ** 32 - 1], -1],
  ['float64', [-0, Number.NaN, 2 ** -1074], '1'],
  ['bigint64', [0n, -(2n ** 63n), 5n], 1],
  ['boolean', [true, false, true], 0],
  ['string', ['', '\udc00😀', 'é'.repeat(5000)], 1],
  ['bytes', [new Uint8Array(0), Uint8Array.of(1, 2), Uint8Array.of(255)], [1]],
  [{ id: 'int32', on: 'boolean' }, [1, 2, 3].map((id) => ({ id, on: id > 1 })), { id: 1 }],
  [{}, [{}, {}, {}], { id: 1 }],
  ['any', [new Map([[1n, new Date(5)]]), undefined, [{ a: -0 }]], () => {}],
];

test.each(SAMPLES)('codec %j carries its values and refuses others', async (value, items, bad) => {
  const sender = new SharedChannel({ capacity: 3, value });
  const receiver = SharedChannel.from(structuredClone(sender.handle));
  for (let round = 0; round < 3; round++) {
    for (const item of items) sender.sendSync(item);
    expect(receiver.receiveManySync()).toEqual(items);
    sender.sendManySync(items);
    expect(items.map(() => receiver.receiveSync())).toEqual(items);
  }
  await expect(sender.send(bad)).rejects.toThrow(/value/);
  await expect(sender.sendMany([items[0], bad])).rejects.toThrow(/value/);
  expect(sender.size).toBe(0);
});

test.each([
  ['int32', Int32Array.of(-1, 2, -(2 ** 31))],
  ['uint32', Uint32Array.of(2 ** 32 - 1, 2, 3)],
  ['float64', Float64Array.of(-0, Number.NaN, 0.1)],
])('receiveInto fills a typed array of %s, across the end of the ring', async (value, items) => {
  const channel = new SharedChannel({ capacity: 4, value });
  const target = new items.constructor(4);
  expect(channel.tryReceiveInto(target)).toBe(0);
  for (const method of ['receiveInto', 'receiveIntoSync', 'tryReceiveInto']) {
    channel.sendManySync(items);
    expect([await channel[method](target.fill(7)), ...target]).toEqual([3, ...items, 7]);
  }
  channel.sendManySync(new Set(items));
  expect([channel.tryReceiveInto(target.subarray(2)), channel.size]).toEqual([2, 1]);
  await expect(channel.receiveInto([0])).rejects.toThrow(/target must be an instance of .*Array/);
  expect(() => channel.tryReceiveInto(target.subarray(4))).toThrow(RangeError);
  expect(() => new SharedChannel({ capacity: 1 }).tryReceiveInto(target)).toThrow(/codec must be/);
});

waitContract('SharedChannel.receiveInto', () => {
  const channel = new SharedChannel({ capacity: 1, value: 'int32' });
  const target = new Int32Array(1);
  return {
    wait: (options) => channel.receiveInto(target, options),
    allow: () => channel.trySend(1),
  };
});

test('a typed array of another type is checked item by item', () => {
  const channel = new SharedChannel({ capacity: 4, value: 'int32' });
  expect(() => channel.trySendMany(Float64Array.of(1, 0.5))).toThrow(RangeError);
  expect([channel.trySendMany(Uint8Array.of(1, 255)), channel.clear()]).toEqual([2, [1, 255]]);
});

test('a waiting send keeps the value that its item had at the call', async () => {
  const channel = new SharedChannel({ capacity: 1, items: [0] });
  const item = { n: 1 };
  const typed = Int32Array.of(1, 2);
  const numbers = new SharedChannel({ capacity: 1, value: 'int32' });
  const sends = [channel.send(item), numbers.sendMany(typed)];
  item.n = typed[1] = 9;
  expect([channel.receiveSync(), channel.receiveSync()]).toEqual([0, { n: 1 }]);
  expect([numbers.receiveSync(), numbers.receiveSync()]).toEqual([1, 2]);
  await Promise.all(sends);
});

test('by default, a full count of long strings fits, and so does one huge value', () => {
  const strings = new SharedChannel({ capacity: 1024, value: 'string' });
  expect(strings.trySendMany(Array(1025).fill('x'.repeat(10_000)))).toBe(1024);
  const one = new SharedChannel({ capacity: 1, value: 'bytes' });
  for (const length of [5, 2 ** 24, 2 ** 24 - 1]) {
    expect(one.trySend(new Uint8Array(length).fill(7, -1))).toBe(true);
    const received = one.tryReceive();
    expect([received.length, received.at(-1)]).toEqual([length, 7]);
  }
  expect(() => one.trySend(new Uint8Array(2 ** 24 + 1))).toThrow(CapacityError);
});

test('by default, text that fits as UTF-8 fits, although its fast form is twice as long', () => {
  const many = new SharedChannel({ capacity: 16, value: 'string' });
  const text = '😀'.padEnd(2 ** 20 - 2, 'x');
  for (let i = 0; i < 16; i++) expect(many.trySend(text)).toBe(true);
  expect(many.clear().every((item) => item === text)).toBe(true);
  const one = new SharedChannel({ capacity: 1 });
  const huge = '😀'.padEnd(9 * 2 ** 20, 'x');
  let reads = 0;
  const item = Object.defineProperty({}, 'text', { enumerable: true, get: () => ++reads && huge });
  expect([one.trySend(item), reads, one.tryReceive().text === huge]).toEqual([true, 1, true]);
});

test('it takes memory as items need it, and an attached object follows', () => {
  const channel = new SharedChannel({ capacity: 1, value: 'bytes' });
  const other = SharedChannel.from(structuredClone(channel.handle));
  const { buffer } = channel.handle;
  expect(buffer.byteLength).toBeLessThan(2 ** 16);
  expect(buffer.maxByteLength).toBeLessThan(2 ** 24 + 2 ** 16);
  for (const [i, length] of [65, 5000, 300_000, 70_000, 900_001].entries()) {
    const bytes = new Uint8Array(length).fill(i + 1);
    const [sender, receiver] = i % 2 ? [channel, other] : [other, channel];
    sender.sendSync(bytes);
    expect(Buffer.compare(receiver.receiveSync(), bytes)).toBe(0);
  }
  expect(buffer.byteLength).toBeLessThan(2 ** 21);
});

test('long bytes that wait, in a send or a select, keep the value that they had', async () => {
  const bytes = new Uint8Array(100).fill(1);
  const channel = new SharedChannel({ capacity: 1, value: 'bytes', items: [bytes] });
  const sends = [channel.send(bytes), select([channel.onSend(bytes)])];
  bytes.fill(2);
  expect([0, 1, 2].map(() => channel.receiveSync()[99])).toEqual([1, 1, 1]);
  await Promise.all(sends);
});

test("another realm's typed arrays are sent and filled", () => {
  const channel = new SharedChannel({ capacity: 4, value: 'int32' });
  const target = runInNewContext('new Int32Array(2)');
  channel.trySendMany(runInNewContext('Int32Array.of(1, 2)'));
  expect([channel.tryReceiveInto(target), ...target]).toEqual([2, 1, 2]);
});

test('a channel at maxBytes is full, and an item above it never fits', async () => {
  const channel = new SharedChannel({ capacity: 100, value: 'string', maxBytes: 10 });
  await expect(channel.send('x'.repeat(11))).rejects.toThrow(/maxBytes \(10\), got 11 bytes/);
  await expect(channel.sendMany(['a', 'x'.repeat(11)])).rejects.toThrow(CapacityError);
  expect(channel.trySendMany(['aaaa', 'bbbbbb', 'c'])).toBe(2);
  const sending = channel.send('x'.repeat(10));
  channel.tryReceive();
  expect(await isPending(sending)).toBe(true);
  channel.tryReceive();
  await sending;
  expect(
    () => new SharedChannel({ capacity: 2, value: 'string', maxBytes: 3, items: ['ab', 'cd'] }),
  ).toThrow(CapacityError);
  expect(() => new SharedChannel({ capacity: 2, value: 'int32', maxBytes: 7 })).toThrow(/maxBytes/);
  expect(() => new SharedChannel({ capacity: Infinity })).toThrow(/capacity must be an integer/);
});

test.each(['wait', 'drop-oldest'])(
  'text arrives whole across the arena end, with %s',
  (overflow) => {
    const text = fc.string({ unit: fc.constantFrom('a', 'é', '€', '😀'), maxLength: 7 });
    const coder = createCoder('value', 'string');
    const bytes = (items) => items.reduce((sum, item) => sum + (coder.encode(item).length || 1), 0);
    const run = (steps) => {
      const channel = new SharedChannel({ capacity: 6, value: 'string', maxBytes: 29, overflow });
      const model = [];
      const fits = (item) => model.length < 6 && bytes([...model, item]) <= 29;
      for (const item of steps) {
        if (item === null) {
          expect(channel.tryReceive()).toBe(model.shift());
          continue;
        }
        while (overflow !== 'wait' && !fits(item)) model.shift();
        expect(channel.trySend(item)).toBe(fits(item) && model.push(item) > 0);
      }
      expect(channel.toArray()).toEqual(model);
    };
    const steps = fc.array(fc.option(text, { freq: 3 }), { minLength: 100, maxLength: 150 });
    fc.assert(fc.property(steps, run), { seed: 2, numRuns: 30 });
  },
);

test.each([2 ** 31 - 5, 2 ** 32 - 5])('order and size hold as positions pass %d', (start) => {
  for (const options of [{ value: 'int32' }, { value: 'any' }, { overflow: 'drop-oldest' }]) {
    const channel = new SharedChannel({ capacity: 3, ...options });
    for (const end of [HEAD, TAIL])
      new Int32Array(channel.handle.buffer).fill(start, end + 1, end + 4);
    for (let i = 0; i < 30; i += 3) {
      if (options.overflow) channel.trySend(-1);
      channel.sendSync(i);
      channel.sendManySync([i + 1, i + 2]);
      if (!options.overflow) expect(channel.trySend(-1)).toBe(false);
      expect([channel.size, channel.tryReceive(), channel.clear()]).toEqual([3, i, [i + 1, i + 2]]);
    }
  }
});

test('blocking calls time out, see a close, and go after waiting sends', async () => {
  const channel = new SharedChannel({ capacity: 1, value: 'int32' });
  for (const method of ['receiveSync', 'peekSync']) {
    expect(() => channel[method]({ timeout: 1 })).toThrow(TimeoutError);
  }
  expect(() => channel.receiveManySync(2, { timeout: 0 })).toThrow(TimeoutError);
  expect(channel.sendManySync([1, 2], { timeout: 1 })).toBe(1);
  expect(() => channel.sendSync(2, { signal: AbortSignal.abort() })).toThrow(/signal/);
  const sending = channel.send(2);
  expect(SharedChannel.from(channel.handle).receiveSync()).toBe(1);
  expect(() => channel.sendSync(3, { timeout: 1 })).toThrow(TimeoutError);
  await sending;
  channel.close();
  expect(() => channel.sendSync(3)).toThrow(ClosedError);
  expect([channel.receiver.peekSync(), channel.receiver.receiveSync()]).toEqual([2, 2]);
  expect(() => channel.receiveSync()).toThrow(ClosedError);
});

test.each([
  [Object.assign(new RangeError('too far'), { code: 'E_FAR' }), RangeError],
  [new TimeoutError('slow'), TimeoutError],
])('another thread gets a copy of the closing error %s', (error, type) => {
  const channel = new SharedChannel({ capacity: 1 });
  const other = SharedChannel.from(channel.handle);
  const reasonOf = (reason) => {
    channel.reopen();
    channel.close(reason);
    return other.receive().catch((thrown) => thrown);
  };
  return Promise.all([error, 'text', new Error('\0'.repeat(9000))].map(reasonOf)).then(
    ([copy, text, long]) => {
      expect(copy).toBeInstanceOf(type);
      expect([copy.message, copy.code, copy.stack]).toEqual([
        error.message,
        error.code,
        error.stack,
      ]);
      expect([text, long.message[0]]).toEqual(['text', '\0']);
    },
  );
});

test('a custom codec is passed again, and one that fails or calls back harms nothing', () => {
  const value = {
    encode: (n) => Uint8Array.of(n),
    decode([n]) {
      if (n === 13) throw new Error('unlucky');
      return n === 99 ? channel.receiveSync() : n;
    },
  };
  const { handle } = new SharedChannel({ capacity: 8, value, items: [1, 13, 2, 99, 3] });
  expect(() => SharedChannel.from(handle)).toThrow(HandleError);
  const channel = SharedChannel.from(handle, { value });
  expect(channel.tryReceiveMany()).toEqual([1]);
  expect(() => channel.tryReceiveMany()).toThrow('unlucky');
  expect(channel.tryReceive()).toBe(2);
  expect(() => channel.tryReceive()).toThrow(LockStateError);
  expect(channel.tryReceive()).toBe(3);
});

test('from refuses a handle of another kind, version or codec', () => {
  const { handle } = new SharedChannel({ capacity: 1, value: 'int32' });
  for (const change of [{ kind: 'SharedMap' }, { version: 0 }, { value: 'string' }]) {
    expect(() => SharedChannel.from({ ...handle, ...change })).toThrow(HandleError);
  }
});

test('until a dead holder is recovered, close works, waits wait and a try call gives up', async () => {
  const channel = new SharedChannel({ capacity: 2, value: 'int32', items: [1] });
  const deadId = 41;
  new Int32Array(channel.handle.buffer)[TAIL] |= (deadId + 1) << 4;
  expect([channel.tryReceive(), channel.size]).toEqual([1, 0]);
  const sending = channel.send(2);
  expect(await isPending(sending)).toBe(true);
  // Ends each slice of the five seconds at once.
  vi.spyOn(Atomics, 'wait').mockImplementation(() => {
    throw new TimeoutError('');
  });
  expect(() => SharedChannel.from(channel.handle).trySend(3)).toThrow(
    /^SharedChannel.trySend timed out after 5000 ms: thread 41 .* recover/,
  );
  vi.restoreAllMocks();
  expect([channel.recover(deadId), channel.recover(deadId)]).toEqual([true, false]);
  await sending;
  new Int32Array(channel.handle.buffer)[TAIL] |= (deadId + 1) << 4;
  channel.close();
  expect(() => channel.trySend(3)).toThrow(ClosedError);
  expect([channel.tryReceive(), channel.isDrained]).toEqual([2, true]);
});

test('printing does not wait for a dead receiver', () => {
  const channel = new SharedChannel({ capacity: 2, value: 'int32', items: [1] });
  new Int32Array(channel.handle.buffer)[HEAD] |= 42 << 4;
  expect(inspect(channel)).toBe('SharedChannel(1/2) <locked>');
});

test('a for-await loop that never finds the channel empty still lets timers run', async () => {
  const channel = new SharedChannel({ capacity: 1, value: 'int32', items: [0] });
  setTimeout(() => channel.close(), 1);
  for await (const item of channel) if (!channel.isClosed) channel.trySend(item);
  expect(channel.isDrained).toBe(true);
});
