import * as queues from '@syncraft/queues';
import { describe, expect, test, vi } from 'vitest';
// The source is a second copy of the package, with classes and module state of its own.
import * as copy from '../src/index.js';

const TYPES = { ...queues };
const COPIED_TYPES = { ...copy };

const OPTIONS = {
  Channel: { capacity: 1 },
  PriorityChannel: {},
  SharedChannel: { capacity: 1 },
  SharedPriorityChannel: {},
  RingBuffer: { capacity: 1 },
  SharedRingBuffer: { capacity: 1 },
  SharedQueue: { capacity: 1, value: 'int32' },
  SharedSpscQueue: { capacity: 1, value: 'int32' },
  SharedStack: {},
  EventQueue: {},
  SharedEventQueue: {},
  Broadcast: { capacity: 1 },
  SharedBroadcast: { capacity: 1 },
};

test.each(Object.entries(OPTIONS))(
  '%s warns of an unknown option, and of no other',
  (name, options) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const made = new TYPES[name](options);
    if (made.handle) TYPES[name].from(made.handle);
    expect(warn).not.toHaveBeenCalled();
    new TYPES[name]({ ...options, colour: 1 });
    expect(warn.mock.calls.map(([message]) => message)).toEqual([
      expect.stringContaining(`${name} ignores the unknown option "colour"`),
    ]);
    warn.mockRestore();
  },
);

test('every object has a tag of its own, so that Vue puts no proxy round it', () => {
  const tagOf = (value) => Object.prototype.toString.call(value).slice(8, -1);
  const names = [...Object.keys(OPTIONS), 'Deque', 'LinkedQueue'];
  expect(names.map((name) => tagOf(new TYPES[name](OPTIONS[name])))).toEqual(names);
  const channel = new queues.Channel({ capacity: 1 });
  const subscription = new queues.Broadcast({ capacity: 1 }).subscribe();
  expect([channel.onReceive(), channel[Symbol.asyncIterator](), subscription].map(tagOf)).toEqual([
    'SelectCase',
    'ChannelIterator',
    'Subscription',
  ]);
});

test.each([
  ['SharedChannel', { capacity: 1 }, 'trySend'],
  ['SharedPriorityChannel', { priority: (word) => word.length }, 'trySend'],
  ['SharedStack', {}, 'push'],
  ['SharedRingBuffer', { capacity: 1 }, 'push'],
  ['SharedBroadcast', { capacity: 1 }, 'send'],
])('shared() can attach a %s with its codec and callbacks', (name, options, method) => {
  const value = { encode: (word) => Buffer.from(word), decode: (bytes) => `${Buffer.from(bytes)}` };
  const [declared, local] = [0, 1].map(() => new TYPES[name]({ ...options, value }));
  local[Symbol.for('syncraft.attach')](declared.handle)[method]('apple');
  expect([declared.toArray(), local.toArray()]).toEqual([['apple'], []]);
});

describe.each(['Channel', 'SharedChannel'])("another installed copy's %s", (name) => {
  test('works in select and fanIn', async () => {
    const [theirs, ours] = [
      new COPIED_TYPES[name]({ capacity: 1 }),
      new TYPES[name]({ capacity: 2 }),
    ];
    expect(queues.trySelect([theirs.onReceive()], 'none')).toBe('none');
    const selecting = queues.select([theirs.onReceive((n) => n + 1), ours.onReceive()]);
    theirs.trySend(1);
    expect(await selecting).toBe(2);
    const routing = queues.fanIn([theirs.receiver], ours);
    await theirs.sendMany([3, 4]);
    theirs.close();
    expect([await routing, ours.toArray()]).toEqual([2, [3, 4]]);
    expect(await queues.select([theirs.onReceive(undefined, () => 'closed')])).toBe('closed');
  });
});

test('objects of a release that cannot be mixed with this one are named as such', async () => {
  const older = { receive() {}, watchSize() {}, onReceive: () => ({ operation: { poll() {} } }) };
  const output = new queues.Channel({ capacity: 1 });
  await expect(queues.fanIn([older], output)).rejects.toThrow(
    /inputs\[0\].*another installed copy/,
  );
  await expect(queues.select([older.onReceive()])).rejects.toThrow(
    /cases\[0\].*another installed copy/,
  );
});
