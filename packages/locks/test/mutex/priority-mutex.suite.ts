import { once } from 'node:events';
import { PriorityMutex, SharedPriorityMutex } from '@syncraft/locks';
import { describe, expect, test } from 'vitest';
import { acquireContract, lockerMethods } from '../acquire.contract.js';
import { named } from '../fixtures.js';

acquireContract('PriorityMutex', () => lockerMethods(new PriorityMutex()));

async function orderOf(mutex, priorities) {
  const order = [];
  const guard = await mutex.lock();
  const calls = priorities.map((priority, i) => mutex.withLock(() => order.push(i), { priority }));
  guard.release();
  await Promise.all(calls);
  return order;
}

describe.each(named(PriorityMutex, SharedPriorityMutex))('%s', (_, Type) => {
  test('higher priority goes first, and equals keep their order', async () => {
    const priorities = [0, -Infinity, 0.5, undefined, Infinity, 0.25, Infinity];
    expect(await orderOf(new Type(), priorities)).toEqual([4, 6, 2, 5, 0, 3, 1]);
  });

  test('the holder hears of a more urgent caller, and of no other', async () => {
    const mutex = new Type();
    const guard = await mutex.lock({ priority: 5 });
    const { signal } = guard;
    const equal = mutex.withLock((next) => next.signal.aborted, { priority: 5 });
    expect([guard.signal.aborted, guard.urgentPriority]).toEqual([false, undefined]);
    const aborted = once(signal, 'abort');
    const urgent = mutex.withLock(() => 'urgent', { priority: 7.5 });
    await aborted;
    expect([signal.reason.name, guard.urgentPriority]).toEqual(['AbortError', 7.5]);
    guard.release();
    expect(guard.urgentPriority).toBeUndefined();
    expect([await urgent, await equal]).toEqual(['urgent', false]);
  });

  test('a signal that is first read late has already aborted', async () => {
    const mutex = new Type();
    const guard = mutex.tryLock({ priority: -1 });
    const controller = new AbortController();
    const urgent = mutex.lock({ signal: controller.signal });
    expect([guard.signal.aborted, guard.urgentPriority]).toEqual([true, 0]);
    controller.abort('gone');
    await expect(urgent).rejects.toBe('gone');
    expect(guard.urgentPriority).toBeUndefined();
    mutex.assertLocked();
    guard.release();
  });

  test('a priority that is no number is refused', async () => {
    const mutex = new Type();
    await expect(mutex.lock({ priority: Number.NaN })).rejects.toThrow(RangeError);
    expect(() => mutex.tryLock({ priority: '1' })).toThrow(/priority.*"1"/);
    expect(mutex.isLocked).toBe(false);
  });
});

describe('PriorityMutex with a comparator', () => {
  const byDeadline = { compare: (a, b) => a.due - b.due };

  test('ranks by it, and puts calls with no priority last', async () => {
    const priorities = [undefined, { due: 3 }, { due: 1 }, { due: 3 }];
    expect(await orderOf(new PriorityMutex(0, byDeadline), priorities)).toEqual([2, 1, 3, 0]);
  });

  test('shows the holder the urgent priority, and survives one that throws', async () => {
    const mutex = new PriorityMutex('value', byDeadline);
    const guard = await mutex.lock({ priority: { due: 9 } });
    await expect(mutex.lock({ priority: null })).rejects.toThrow(TypeError);
    const urgent = mutex.lock({ priority: { due: 2 } });
    expect([guard.urgentPriority, mutex.waiting]).toEqual([{ due: 2 }, 1]);
    guard.release();
    expect((await urgent).value).toBe('value');
  });

  test('refuses what is no comparator', async () => {
    expect(() => new PriorityMutex(0, { compare: 1 })).toThrow(/compare must be a function/);
    const mutex = new PriorityMutex(0, { compare: (a, b) => a > b });
    await expect(mutex.lock({ priority: 1 })).rejects.toThrow(/result of compare.*false/);
  });
});

test('a blocked thread passes its own async call, which then still gets its turn', async () => {
  const mutex = new SharedPriorityMutex();
  const guard = mutex.lockSync();
  const queued = mutex.withLock(() => 'served', { priority: 9 });
  guard.release();
  mutex.lockSync().release();
  expect(await queued).toBe('served');
});
