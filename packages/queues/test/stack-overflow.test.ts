import * as queues from '@syncraft/queues';
import { isDeep, startThread } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

const TYPES = { ...queues };

const WORKER = new URL('./stack-overflow.worker.ts', import.meta.url);
const ROOMY = { capacity: 4096 };

/** Each list runs in one thread, and in the deep run each of its rows gets a new one. */
async function check(rows) {
  let thread = await startThread(WORKER);
  for (const [name, spec] of rows) {
    if (isDeep) thread = await startThread(WORKER);
    const { overflows, expected, found, handle } = await thread.call(name, spec);
    const label = `${name} ${JSON.stringify(spec)}`;
    expect(overflows, label).toBeGreaterThan(0);
    expect(found, label).toEqual(expected);
    // This thread would time out on a lock that was left held.
    if (handle?.value === 'int32') TYPES[handle.kind].from(handle).toArray();
  }
}

describe('a call that overflows the stack has had no effect, and one that returns has had all', () => {
  test.each(['Channel', 'PriorityChannel', 'SharedChannel', 'SharedPriorityChannel'])(
    '%s',
    (type) => {
      const isShared = type.startsWith('Shared');
      const base = { type, options: ROOMY };
      const rows = [
        ['send', { ...base, method: 'trySend', hasReceivers: true }],
        ['receive', { type, options: { capacity: 2 }, method: 'tryReceive', hasSenders: true }],
        ['send', { ...base, method: 'send', codec: 'string' }],
        ['receive', { ...base, method: 'receive', codec: 'any' }],
        ['send', { ...base, method: 'trySendMany', isBatch: true }],
        ['receive', { ...base, method: 'tryReceiveMany', isBatch: true }],
      ];
      if (isShared) {
        rows.push(
          ['send', { ...base, method: 'sendSync', codec: 'any' }],
          ['receive', { ...base, method: 'receiveSync', codec: 'custom' }],
        );
      }
      if (!type.includes('Priority')) {
        rows.push(
          ['send', { type, options: { capacity: 0 }, method: 'trySend', hasReceivers: true }],
          ['receive', { type, options: { capacity: 0 }, method: 'tryReceive', hasSenders: true }],
        );
      }
      return check(rows);
    },
  );

  test('queues and stacks', () =>
    check(
      [
        'Deque',
        'LinkedQueue',
        'RingBuffer',
        'SharedQueue',
        'SharedSpscQueue',
        'SharedRingBuffer',
        'SharedStack',
      ].flatMap((type) => {
        const isStack = type === 'SharedStack';
        const base = { type, options: isStack ? {} : ROOMY };
        return [
          ['send', { ...base, method: 'push', codec: 'record' }],
          ['receive', { ...base, method: isStack ? 'pop' : 'shift' }],
          ['receive', { ...base, method: isStack ? 'popMany' : 'shiftMany', isBatch: true }],
        ];
      }),
    ));

  test('event queues and broadcasts', () =>
    check(
      ['EventQueue', 'SharedEventQueue', 'Broadcast', 'SharedBroadcast'].map((type) => [
        'count',
        type,
      ]),
    ));

  test('a send that owes the event loop a turn', async () => {
    const { expected, found } = await (await startThread(WORKER)).call('sendWhenATurnIsDue');
    expect(found).toBe(expected);
  });

  test('a channel that drops, once its calls are optimized', async () => {
    const thread = await startThread(WORKER);
    for (const overflow of ['drop-oldest', 'drop-newest']) {
      const options = { capacity: 4, value: 'string', overflow };
      const { expected, found, handle } = await thread.call('sendWhileRecursing', options);
      expect(found).toBe(expected);
      const channel = queues.SharedChannel.from(handle);
      expect(channel.receiveSync({ timeout: 1000 })).toBe('visit');
      channel.sendSync('other', { timeout: 1000 });
    }
  });
});
