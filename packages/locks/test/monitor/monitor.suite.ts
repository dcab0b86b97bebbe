import { threadId } from '@syncraft/core';
import { ClosedError, Gate, Monitor, SharedMonitor, TimeoutError } from '@syncraft/locks';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test, vi } from 'vitest';
import { failureOf, named, sharedInts } from '../fixtures.js';
import { createStorage } from '../storage.js';

const hasToken = (value) => value[0] > 0;
const give = ({ value }) => ++value[0];
const take = ({ value }) => value[0]--;

describe.each(named(Monitor, SharedMonitor))('%s', (_, Type) => {
  const create = () => new Type(sharedInts(1));

  waitContract('waitFor', () => {
    const monitor = create();
    return {
      wait: (options) => monitor.waitFor(hasToken, take, options),
      allow: () => monitor.update(give),
    };
  });

  const heldUpdate = () => {
    const monitor = create();
    const gate = new Gate({ isOpen: false });
    monitor.update(() => gate.wait());
    return {
      wait: (options) => monitor.update(give, options),
      allow: () => gate.open(),
    };
  };
  waitContract('update', heldUpdate, 'all');

  test("one waiter's change frees the next, each in its own async context", async () => {
    const monitor = create();
    const storage = createStorage();
    const waits = [3, 2, 1].map((n) =>
      storage.run(n, () =>
        monitor.waitFor(
          (value) => value[0] === storage.getStore(),
          (guard) => [storage.getStore(), give(guard)].join(),
        ),
      ),
    );
    await monitor.update(give);
    expect(await Promise.all(waits)).toEqual(['3,4', '2,3', '1,2']);
  });

  test('an update that throws has no condition checked', async () => {
    const monitor = create();
    const condition = vi.fn(hasToken);
    const waiting = monitor.waitFor(condition, take);
    const failing = monitor.update((guard) => give(guard) && JSON.parse('{'));
    await expect(failing).rejects.toThrow(SyntaxError);
    expect([await isPending(waiting), condition.mock.calls.length]).toEqual([true, 1]);
    await monitor.update(() => {});
    expect(await waiting).toBe(1);
  });

  test('a bad condition fails its own call and frees the lock', async () => {
    const monitor = create();
    await expect(monitor.waitFor(() => JSON.parse('{'), take)).rejects.toThrow(SyntaxError);
    await expect(monitor.waitFor(async () => false, take)).rejects.toThrow(/synchronous/);
    await expect(monitor.waitFor(hasToken)).rejects.toThrow(/fn must be a function/);
    await expect(monitor.update()).rejects.toThrow(/fn must be a function/);
    expect(await monitor.update(give)).toBe(1);
  });

  test('close waits its turn, returns the value, and fails waiters and later users', async () => {
    const monitor = create();
    const waiting = failureOf(monitor.waitFor(() => false, take));
    const earlier = monitor.update(give);
    expect([...(await monitor.close()), await earlier, monitor.isClosed]).toEqual([1, 1, true]);
    expect(await waiting).toBeInstanceOf(ClosedError);
    await expect(monitor.update(give)).rejects.toThrow(ClosedError);
    await expect(monitor.close()).rejects.toThrow(ClosedError);
  });

  test('two monitors are awaited together, in either order, with no deadlock', async () => {
    const [a, b] = [create(), create()];
    const both = (x, y) => hasToken(x) && hasToken(y);
    const takeBoth = (x, y) => [take(x), take(y)];
    const first = Type.waitForAll([a, b], both, takeBoth);
    const second = Type.waitForAll([b, a], both, takeBoth);
    await a.update(({ value }) => value.fill(9));
    expect(await isPending(Promise.race([first, second]))).toBe(true);
    await b.update(({ value }) => value.fill(2));
    const [[firstA, firstB], [secondB, secondA]] = await Promise.all([first, second]);
    expect([firstA + secondA, firstB + secondB]).toEqual([17, 3]);
  });

  test('a wait on two ends with a timeout or a close, and holds neither', async () => {
    const [a, b] = [create(), create()];
    const never = (options) => Type.waitForAll([a, b], () => false, take, options);
    await expect(never({ timeout: 2 })).rejects.toThrow(TimeoutError);
    const waiting = failureOf(never());
    await isPending(waiting);
    await b.close();
    expect(await waiting).toBeInstanceOf(ClosedError);
    expect(await a.update(give)).toBe(1);
    await expect(Type.waitForAll([a, {}], hasToken, take)).rejects.toThrow(/monitors\[1\]/);
    await expect(Type.waitForAll([], hasToken, take)).rejects.toThrow(/at least one/);
  });
});

test('a waiter on a Monitor sees a state that the next queued update undoes', async () => {
  const monitor = new Monitor('off');
  const seen = monitor.waitFor(
    (value) => value === 'on',
    ({ value }) => value,
  );
  for (const value of ['on', 'off']) monitor.update((guard) => Object.assign(guard, { value }));
  expect(await seen).toBe('on');
});

test("a Monitor's oldest waiter is first to see the change that another waiter makes", async () => {
  const monitor = new Monitor([0]);
  const order = [];
  const waits = [2, 1, 2].map((wanted, i) =>
    monitor.waitFor(
      ([step]) => step >= wanted,
      (guard) => [order.push(i), give(guard)],
    ),
  );
  await monitor.update(give);
  await Promise.all(waits);
  expect(order).toEqual([1, 0, 2]);
});

describe('SharedMonitor', () => {
  test('the blocking forms time out, run and close', () => {
    const [a, b] = [new SharedMonitor(sharedInts(1)), new SharedMonitor(sharedInts(1))];
    expect(() => a.waitForSync(hasToken, take, { timeout: 2 })).toThrow('timed out after 2 ms');
    a.updateSync(give);
    expect(SharedMonitor.waitForAllSync([a, b], hasToken, (x, y) => take(x) + give(y))).toBe(2);
    expect([...b.closeSync()]).toEqual([1]);
    expect(() => b.waitForSync(hasToken, take)).toThrow(ClosedError);
  });

  test('a false condition does not use up the news of a death', async () => {
    const monitor = new SharedMonitor(sharedInts(1));
    SharedMonitor.from(monitor.handle).update(() => new Promise(() => {}));
    expect(monitor.recover(threadId)).toBe(true);
    await expect(monitor.waitFor(hasToken, take, { timeout: 1 })).rejects.toThrow(TimeoutError);
    expect(() => monitor.waitForSync(hasToken, take, { timeout: 0 })).toThrow(TimeoutError);
    expect(monitor.updateSync((guard) => guard.ownerDied)).toBe(true);
  });
});
