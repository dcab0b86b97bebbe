import { setImmediate as turn } from 'node:timers/promises';
import {
  Broadcast,
  Channel,
  EventQueue,
  SharedBroadcast,
  SharedEventQueue,
} from '@syncraft/queues';
import { expect, test } from 'vitest';

const events = (queue) => [queue, queue, 1];
const subscription = (broadcast) => [
  broadcast,
  broadcast.subscribe(),
  { value: 1, position: 0, missed: 0 },
];

test.each([
  ['an EventQueue', () => events(new EventQueue())],
  ['a SharedEventQueue', () => events(new SharedEventQueue())],
  ['a Broadcast', () => subscription(new Broadcast({ capacity: 1 }))],
  ['a SharedBroadcast', () => subscription(new SharedBroadcast({ capacity: 1 }))],
])('ending an iterator of %s withdraws its waiting next, which takes nothing', async (_, make) => {
  const [sender, receiver, expected] = make();
  const iterator = receiver[Symbol.asyncIterator]();
  const waiting = iterator.next();
  await turn();
  const returned = iterator.return();
  sender.send(1);
  const end = { done: true, value: undefined };
  expect([await waiting, await returned]).toEqual([end, end]);
  expect(receiver.tryReceive()).toEqual(expected);
});

test('leaving a loop ends the many calls of next that still wait, and they take nothing', async () => {
  const channel = new Channel({ capacity: 1 });
  const iterator = channel[Symbol.asyncIterator]();
  const calls = Array.from({ length: 100_000 }, () => iterator.next());
  for (let i = 0; i < 60_000; i++) channel.trySend(i);
  await iterator.return();
  channel.trySend(-1);
  const results = await Promise.all(calls);
  expect(results.findIndex(({ value, done }, i) => (i < 60_000 ? value !== i : !done))).toBe(-1);
  expect(channel.toArray()).toEqual([-1]);
});
