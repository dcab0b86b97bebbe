import { setImmediate as turn } from 'node:timers/promises';
import { Broadcast, EventQueue, SharedBroadcast, SharedEventQueue } from '@syncraft/queues';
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
