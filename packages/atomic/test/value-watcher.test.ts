import { getEventListeners } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { LockStateError, SharedValueWatcher, TimeoutError, ValueWatcher } from '@syncraft/atomic';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { createStorage } from './storage.js';

/** Starts an update that keeps other writers waiting until the returned function is called. */
function hold(watcher) {
  let finish: (value: unknown) => void;
  const done = watcher.update(
    () =>
      new Promise((resolve) => {
        finish = resolve;
      }),
  );
  return (value) => {
    finish(value);
    return done;
  };
}

describe.each([
  ['ValueWatcher', (initial) => new ValueWatcher(initial)],
  ['SharedValueWatcher', (initial) => new SharedValueWatcher({ initial })],
])('%s', (name, create) => {
  test('an uncontended write has happened when the call returns', () => {
    const watcher = create(0);
    watcher.set(1);
    watcher.update((n) => n + 1);
    expect(inspect(watcher)).toBe(`${name} { value: 2 }`);
  });

  test('sets if a predicate holds', async () => {
    const watcher = create(1);
    expect([
      await watcher.setIf((n) => n > 1, 5),
      await watcher.setIf((n) => n === 1, 6),
      watcher.get(),
    ]).toEqual([false, true, 6]);
  });

  test('writers queue behind an update, in order, while readers go on', async () => {
    const watcher = create('');
    const finish = hold(watcher);
    const writes = [
      watcher.update((text) => turn(`${text}b`)),
      watcher.setIf((text) => text === 'ab', 'c'),
      watcher.set('d'),
    ];
    expect([watcher.trySet('x'), watcher.get()]).toEqual([false, '']);
    await finish('a');
    expect([await Promise.all(writes), watcher.get()]).toEqual([['ab', true, undefined], 'd']);
    expect([watcher.trySet('e'), watcher.get()]).toEqual([true, 'e']);
  });

  test('a callback that throws changes nothing, and blocks nobody', async () => {
    const watcher = create(1);
    const oops = () => expect.unreachable('oops');
    for (const call of [watcher.update(oops), watcher.setIf(oops, 2), watcher.waitFor(oops)])
      await expect(call).rejects.toThrow('oops');
    await expect(watcher.setIf(async () => false, 2)).rejects.toThrow(
      /must be synchronous, got a function that returned a promise/,
    );
    await expect(watcher.waitFor()).rejects.toThrow(/^predicate must be a function/);
    expect([watcher.get(), watcher.trySet(2)]).toEqual([1, true]);
  });

  test("each waiter has its own condition, in its caller's context", async () => {
    const storage = createStorage();
    const watcher = create(0);
    const [two, one] = [2, 1].map((goal) =>
      storage.run(goal, () => watcher.waitFor((n) => n === storage.getStore())),
    );
    await watcher.set(1);
    expect([await one, await isPending(two)]).toEqual([1, true]);
    await watcher.set(2);
    expect([await two, await watcher.waitFor((n) => n === 2)]).toEqual([2, 2]);
  });

  test('waits for one of some values, falsy ones included', async () => {
    const watcher = create('start');
    for (const value of [undefined, Number.NaN, -0, '']) {
      const waiting = watcher.waitForOneOf(new Set([null, value]));
      await watcher.set(value);
      expect(await waiting).toBe(value);
    }
    await expect(watcher.waitForOneOf([])).rejects.toThrow(RangeError);
    await expect(watcher.waitForOneOf('done')).rejects.toThrow(/^values must be/);
  });

  test('changes begin at the call, and each iterator gets them', async () => {
    const watcher = create(0);
    const [first, second] = [watcher.changes(), watcher.changes()];
    await watcher.set(undefined);
    expect([await first.next(), await second.next()]).toEqual(
      Array(2).fill({ done: false, value: undefined }),
    );
    const next = first.next();
    expect(await isPending(next)).toBe(true);
    await watcher.set(2);
    expect((await next).value).toBe(2);
  });

  test('return, an abort or a timeout ends a pending next, and leaves no listener', async () => {
    const watcher = create(0);
    const controller = new AbortController();
    const { signal } = controller;
    const returned = watcher.changes({ signal });
    const pending = returned.next();
    await returned.return();
    expect([(await pending).done, getEventListeners(signal, 'abort')]).toEqual([true, []]);
    const aborted = watcher.changes({ signal });
    const next = aborted.next();
    controller.abort('stop');
    await expect(next).rejects.toBe('stop');
    expect((await aborted.next()).done).toBe(true);
    await expect(watcher.changes({ timeout: 1 }).next()).rejects.toThrow(TimeoutError);
  });

  const waits = {
    waitFor: (watcher, options) => watcher.waitFor((n) => n === 1, options),
    waitForOneOf: (watcher, options) => watcher.waitForOneOf([1], options),
  };
  for (const [method, wait] of Object.entries(waits)) {
    waitContract(
      method,
      () => {
        const watcher = create(0);
        return { wait: (options) => wait(watcher, options), allow: () => watcher.set(1) };
      },
      'all',
    );
  }

  const writes = {
    set: (watcher, options) => watcher.set(1, options),
    setIf: (watcher, options) => watcher.setIf(() => true, 1, options),
    update: (watcher, options) => watcher.update(() => 1, options),
  };
  for (const [method, write] of Object.entries(writes)) {
    waitContract(
      method,
      () => {
        const watcher = create(0);
        const finish = hold(watcher);
        return { wait: (options) => write(watcher, options), allow: () => finish(0) };
      },
      'all',
    );
  }
});

test('in one thread, watchers see every value, even when a predicate writes', async () => {
  const watcher = new ValueWatcher(0);
  const changes = watcher.changes();
  const writer = watcher.waitFor((n) => n === 1 && Boolean(watcher.set(9)));
  const brief = watcher.waitForOneOf([1]);
  watcher.set(1);
  watcher.set(2);
  watcher.set(2);
  const seen = [];
  for await (const value of changes) if (seen.push(value) === 4) break;
  expect([await writer, await brief, seen]).toEqual([1, 1, [1, 9, 2, 2]]);
});

test('in one thread, a value that no iterator needs is not kept', async () => {
  const watcher = new ValueWatcher({});
  const changes = watcher.changes();
  watcher.set({});
  const old = new WeakRef(watcher.get());
  await changes.return();
  watcher.set({});
  await turn();
  gc();
  expect([old.deref(), (await changes.next()).done]).toEqual([undefined, true]);
});

describe('SharedValueWatcher', () => {
  test('skips to the latest value', async () => {
    const watcher = new SharedValueWatcher({ value: 'int32', initial: 0 });
    const changes = SharedValueWatcher.from(structuredClone(watcher.handle)).changes();
    for (const n of [1, 2, 3]) watcher.setSync(n);
    expect((await changes.next()).value).toBe(3);
  });

  test('has blocking forms', async () => {
    const watcher = new SharedValueWatcher({ initial: { n: 1 } });
    expect(watcher.updateSync(({ n }) => ({ n: n + 1 }))).toEqual({ n: 2 });
    expect([
      watcher.setIfSync(({ n }) => n === 1, 0),
      watcher.setIfSync(({ n }) => n === 2, { n: 3 }),
    ]).toEqual([false, true]);
    expect(watcher.waitForOneOfSync([{ n: 3 }])).toEqual({ n: 3 });
    expect(() => watcher.waitForSync(() => false, { timeout: 1 })).toThrow(TimeoutError);
    expect(() => watcher.updateSync(() => watcher.setSync(1))).toThrow(LockStateError);
    expect(watcher.trySet(1)).toBe(true);
  });

  test('refuses what its codec cannot carry, and is unchanged', async () => {
    const watcher = new SharedValueWatcher({ value: 'int32', initial: 1 });
    for (const call of [watcher.set(0.5), watcher.update(() => 0.5), watcher.waitForOneOf([0.5])])
      await expect(call).rejects.toThrow(/^value must be an int32/);
    expect([watcher.get(), watcher.trySet(2)]).toEqual([1, true]);
    expect(() => new SharedValueWatcher({})).toThrow(/^initial must be/);
  });
});

test('changes gives a promise as it was set, and goes on past it', async () => {
  const watcher = new ValueWatcher(0);
  const changes = watcher.changes();
  const pending = new Promise(() => {});
  watcher.trySet(pending);
  watcher.trySet(1);
  expect((await changes.next()).value).toBe(pending);
  expect(await changes.next()).toEqual({ done: false, value: 1 });
  expect(await changes.return()).toEqual({ done: true, value: undefined });
});
