import { AsyncLocalStorage } from 'node:async_hooks';
import { arrayHasher, ConcurrentMap, LockStateError } from '@syncraft/maps';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test, vi } from 'vitest';

function deferred() {
  const parts = {};
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}

const turn = () => new Promise(setImmediate);

/** The calls wait behind an update, and all run once it ends. */
function behindAnUpdate(call) {
  return () => {
    const map = new ConcurrentMap([['k', 0]]);
    const gate = deferred();
    const first = map.update('k', () => gate.promise);
    return {
      wait: (options) => call(map, options),
      async allow() {
        gate.resolve(0);
        await first;
      },
    };
  };
}

const one = () => 1;
for (const [name, call] of Object.entries({
  update: (map, options) => map.update('k', one, options),
  updateAll: (map, options) => map.updateAll(one, options),
  exclusive: (map, options) => map.exclusive(one, options),
})) {
  waitContract(name, behindAnUpdate(call), 'all');
}

waitContract(
  'getOrInsertComputed',
  () => {
    const [map, gate] = [new ConcurrentMap(), deferred()];
    return {
      wait: (options) => map.getOrInsertComputed('k', () => gate.promise, options),
      allow: () => gate.resolve(1),
    };
  },
  'all',
);

describe('getOrInsertComputed', () => {
  test('runs once for equal keys however many ask, and shares but does not keep a failure', async () => {
    const map = new ConcurrentMap(null, { hasher: arrayHasher() });
    const ask = (compute) => [1, 2, 3].map(() => map.getOrInsertComputed([1, 2], compute));
    const failing = vi.fn(() => Promise.reject('down'));
    for (const each of ask(failing)) await expect(each).rejects.toBe('down');
    const working = vi.fn(async () => ({}));
    expect(new Set([...(await Promise.all(ask(working))), map.get([1, 2])]).size).toBe(1);
    expect([failing.mock.calls.length, working.mock.calls.length]).toEqual([1, 1]);
  });

  test("survives the first caller's abort", async () => {
    const [map, gate, first] = [new ConcurrentMap(), deferred(), new AbortController()];
    const compute = vi.fn(() => gate.promise);
    const left = map.getOrInsertComputed('k', compute, { signal: first.signal });
    const stayed = map.getOrInsertComputed('k', compute);
    first.abort('bye');
    await expect(left).rejects.toBe('bye');
    expect(compute.mock.calls[0][1].aborted).toBe(false);
    gate.resolve(1);
    expect([await stayed, map.get('k'), compute.mock.calls.length]).toEqual([1, 1, 1]);
  });

  test('once every caller has left, it is aborted, holds up nobody and stores nothing', async () => {
    const [map, gate] = [new ConcurrentMap(), deferred()];
    const compute = vi.fn(() => gate.promise);
    await expect(map.getOrInsertComputed('k', compute, { timeout: 0 })).rejects.toThrow(
      'ConcurrentMap.getOrInsertComputed timed out',
    );
    expect(compute.mock.calls[0][1].aborted).toBe(true);
    await map.exclusive(one);
    gate.resolve('late');
    await turn();
    expect(map.has('k')).toBe(false);
  });

  test('a set in flight wins, and callers get its value', async () => {
    const map = new ConcurrentMap();
    const asked = map.getOrInsertComputed('k', async () => 'computed');
    map.set('k', 'set');
    expect([await asked, map.get('k')]).toEqual(['set', 'set']);
  });

  test.each(['delete', 'clear'])('after %s in flight, a new caller computes afresh', async (op) => {
    const [map, stale, fresh] = [new ConcurrentMap(), deferred(), deferred()];
    const early = map.getOrInsertComputed('k', () => stale.promise);
    map[op]('k');
    const late = map.getOrInsertComputed('k', () => fresh.promise);
    stale.resolve('stale');
    expect([await early, map.has('k')]).toEqual(['stale', false]);
    const joined = map.getOrInsertComputed('k', one);
    fresh.resolve('fresh');
    expect([await late, await joined, map.get('k')]).toEqual(['fresh', 'fresh', 'fresh']);
  });

  test('takes turns with update, both ways round', async () => {
    const map = new ConcurrentMap();
    const calls = [
      map.getOrInsertComputed('a', async () => 1),
      map.update('a', (n) => n + 1),
      map.update('b', async () => 5),
      map.getOrInsertComputed('b', one),
    ];
    expect(await Promise.all(calls)).toEqual([1, 2, 5, 5]);
  });

  test('can recurse on other keys', async () => {
    const map = new ConcurrentMap();
    const fib = (n) =>
      map.getOrInsertComputed(n, async () => (n < 2 ? n : (await fib(n - 1)) + (await fib(n - 2))));
    expect(await fib(50)).toBe(12_586_269_025);
  });
});

describe('update', () => {
  test("runs in order for a key, in each caller's context, and does not hold up other keys", async () => {
    const [map, gate, context] = [new ConcurrentMap(), deferred(), new AsyncLocalStorage()];
    map.update('k', () => gate.promise);
    const append = async (text) => text + context.getStore();
    const calls = [1, 2, 3].map((n) => context.run(n, () => map.update('k', append)));
    expect(await map.update('other', one)).toBe(1);
    gate.resolve('>');
    expect(await Promise.all(calls)).toEqual(['>1', '>12', '>123']);
  });

  test.each([
    ['set', 'set'],
    ['delete', undefined],
    ['clear', undefined],
  ])('%s in flight wins, and the next update starts from it', async (op, left) => {
    const map = new ConcurrentMap([['k', 'old']]);
    const flying = map.update('k', async (text) => `${text}!`);
    const queued = map.update('k', (text) => [text]);
    map[op]('k', 'set');
    expect([await flying, await queued]).toEqual(['old!', [left]]);
  });

  test('runs again after a write that read the value, so that neither is lost', async () => {
    const map = new ConcurrentMap([['k', 1]]);
    const flying = map.update('k', async (n) => n * 10);
    map.add('k', 1);
    expect([await flying, map.get('k')]).toEqual([20, 20]);
  });

  test('counts just before a set, but after an add that came first', async () => {
    const map = new ConcurrentMap([['k', 1]]);
    const flying = map.update('k', async (n) => n * 10);
    map.add('k', 1);
    map.set('k', 100);
    expect([await flying, map.get('k')]).toEqual([20, 100]);
  });

  test('gives up on a callback that keeps changing its own key', async () => {
    const map = new ConcurrentMap();
    await expect(map.update('k', () => -map.add('k', 1))).rejects.toThrow(LockStateError);
    expect(await map.update('k', (n) => n)).toBe(100);
  });

  test('keeps nothing for a key once it is idle', async () => {
    const map = new ConcurrentMap();
    const key = await (async (object) => {
      const calls = [map.update(object, turn), map.update(object, one, { timeout: 0 })];
      await Promise.allSettled([...calls, map.getOrInsertComputed(object, one)]);
      map.delete(object);
      return new WeakRef(object);
    })({});
    await turn();
    globalThis.gc();
    expect([key.deref(), map.size]).toEqual([undefined, 0]);
  });
});

describe('exclusive', () => {
  test('comes after earlier async calls and before later ones, but not before plain ones', async () => {
    const [map, gate] = [new ConcurrentMap([['k', '']]), deferred()];
    const append = (target, letter) => target.update('k', async (text) => text + letter);
    const calls = [append(map, 'a'), append(map, 'b')];
    map.exclusive(async (all) => {
      await gate.promise;
      append(all, all.get('plain'));
      append(all, 'd');
    });
    calls.push(append(map, 'e'), map.getOrInsertComputed('new', one));
    expect(await isPending(Promise.race(calls.slice(2)))).toBe(true);
    map.set('plain', 'c');
    gate.resolve();
    expect(await Promise.all(calls)).toEqual(['a', 'ab', 'abcde', 1]);
  });

  test('waits for the calls that a call it did not await goes on to make', async () => {
    const map = new ConcurrentMap();
    await map.exclusive(
      (all) => void all.update('a', () => turn().then(() => all.update('b', one))),
    );
    expect(Object.fromEntries(map)).toEqual({ a: 1, b: 1 });
  });

  test('a map kept past its callback queues like the original', async () => {
    const [map, gate] = [new ConcurrentMap(), deferred()];
    const kept = await map.exclusive((all) => all.exclusive((inner) => inner));
    map.update('k', () => gate.promise);
    const second = kept.update('k', (n) => n + 1);
    gate.resolve(1);
    expect(await second).toBe(2);
  });

  test('updateAll does not undo a plain write in flight', async () => {
    const map = new ConcurrentMap(Object.entries({ a: 1, b: 2, c: 3 }));
    await map.updateAll(async (n, key) => {
      if (key === 'a') map.set('a', 0).delete('b');
      return n * 10;
    });
    expect(Object.fromEntries(map)).toEqual({ a: 0, c: 30 });
  });
});

test('defaultValue starts getOrInsertDefault, update and add, but not get', async () => {
  const map = new ConcurrentMap(null, { defaultValue: (key) => key.length });
  expect([map.get('a'), map.getOrInsertDefault('a'), map.get('a')]).toEqual([undefined, 1, 1]);
  expect([map.add('bb', 1), await map.update('ccc', (n) => -n)]).toEqual([3, -3]);
  expect(() => new ConcurrentMap().getOrInsertDefault('a')).toThrow(/defaultValue/);
});

test('merge stores nothing if the hasher refuses a key', () => {
  const map = new ConcurrentMap(null, { hasher: arrayHasher() });
  expect(() => map.merge(new Map().set([1], 1).set('two', 2))).toThrow(/key.*"two"/);
  expect(map.size).toBe(0);
});

test('a clone is independent, and keeps the order and the options', () => {
  const options = { hasher: arrayHasher(), equals: (a, b) => a.id === b.id };
  const map = new ConcurrentMap(null, options).set([2], { id: 2 }).set([1], { id: 1 });
  const clone = map.clone();
  expect([...clone]).toEqual([...map]);
  expect(clone.compareAndDelete([1], { id: 2 })).toBe(false);
  expect(clone.compareAndSwap([1], { id: 1 }, 'new')).toBe(true);
  expect(map.get([1])).toEqual({ id: 1 });
});

test.each([
  [5, undefined, /entries.*5/],
  [null, null, /options.*null/],
  [null, { equals: 1 }, /equals.*1/],
  [null, { defaultValue: 0 }, /defaultValue.*0/],
  [null, { hasher: { hash: one } }, /hasher\.equals/],
  [null, arrayHasher(), /\{ hasher \}/],
])('the constructor refuses %j, %j', (entries, options, message) => {
  expect(() => new ConcurrentMap(entries, options)).toThrow(message);
});
