import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import {
  ImmutableStack,
  SafeList,
  Synchronized,
  SynchronizedAccessor,
  SynchronizedIterator,
} from '@syncraft/safe';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

/** Holds `subject`'s lock until `allow`, after which every queued call goes through. */
function blocked(hold, wait) {
  let allow: () => void;
  const gate = new Promise((resolve) => {
    allow = resolve;
  });
  const held = hold(() => gate);
  return { wait, allow: () => [allow(), held][1] };
}

for (const method of ['withRead', 'withWrite', 'update', 'set', 'swap', 'get']) {
  const args = method === 'get' ? [] : [() => 1];
  const create = (subject) =>
    blocked(
      (fn) => subject.update(fn),
      (options) => subject[method](...args, options),
    );
  waitContract(`Synchronized.${method}`, () => create(new Synchronized(0)), 'all');
  if (!(method in SynchronizedAccessor.prototype)) continue;
  waitContract(
    `SynchronizedAccessor.${method}`,
    () => create(new SynchronizedAccessor({ get() {}, set() {} })),
    'all',
  );
}

waitContract(
  'SynchronizedIterator.next',
  () => {
    let step: () => unknown;
    const iterator = new SynchronizedIterator({ next: async () => ({ value: await step() }) });
    const hold = (fn) => {
      step = fn;
      return iterator.next();
    };
    return blocked(hold, (options) => iterator.next(options));
  },
  'all',
);

test('readers overlap, and a writer runs alone', async () => {
  const account = new Synchronized({ a: 100, b: 0 });
  let readers = 0;
  let most = 0;
  const read = () =>
    account.withRead(async (view) => {
      most = Math.max(most, ++readers);
      const { a } = view;
      await turn();
      readers--;
      return a + view.b;
    });
  const write = () =>
    account.withWrite(async (value) => {
      value.a--;
      await turn();
      value.b++;
      return readers + 100;
    });
  const sums = await Promise.all(
    [read, read, write, write, read, read, write].map((call) => call()),
  );
  expect([new Set(sums), most]).toEqual([new Set([100]), 2]);
});

test('get, set, swap and update replace the value, and an error frees the lock', async () => {
  const box = new Synchronized(1);
  await box.set(2);
  expect([await box.swap(3), await box.update(async (n) => n * 2)]).toEqual([2, 6]);
  await expect(box.update(() => Promise.reject('no'))).rejects.toBe('no');
  await expect(box.withRead(5)).rejects.toThrow(/fn must be a function/);
  expect([await box.get(), inspect(box)]).toEqual([6, 'Synchronized { value: 6 }']);
});

describe('a read-only view', () => {
  class Counter {
    count = 0;
    add() {
      this.count++;
    }
    get double() {
      return this.count * 2;
    }
  }
  const key = { id: 1 };
  const create = () => ({
    list: [key],
    frozen: Object.freeze({ inner: { n: 1 } }),
    map: new Map([[key, { n: 1 }]]),
    set: new Set([key]),
    date: new Date(0),
    bytes: new Uint8Array([1, 2]),
    counter: new Counter(),
    hidden: new SafeList([{ n: 1 }]),
  });

  test.each([
    (v) => Object.assign(v, { extra: 1 }),
    (v) => delete v.list,
    (v) => v.list.push(1),
    (v) => v.list[0].id++,
    (v) => v.frozen.inner.n++,
    (v) => Object.values(v)[0].pop(),
    (v) => Object.defineProperty(v, 'x', {}),
    (v) => Object.setPrototypeOf(v, null),
    (v) => Object.freeze(v),
    (v) => v.map.clear(),
    (v) => v.map.get(key).n++,
    (v) => [...v.map][0][1].n++,
    (v) => v.map.forEach((value) => void value.n++),
    (v) => v.set.add(1),
    (v) => v.date.setTime(1),
    (v) => v.bytes[0]++,
    (v) => v.bytes.subarray(1).fill(0),
    (v) => v.counter.add(),
    (v) => v.hidden.first.value.n++,
  ])('refuses %s', async (mutate) => {
    const guarded = new Synchronized(create());
    await expect(guarded.withRead(mutate)).rejects.toThrow(/read-only view/);
    await guarded.withWrite((value) =>
      expect(inspect(value, { depth: 9 })).toBe(inspect(create(), { depth: 9 })),
    );
  });

  test('reads like the value', async () => {
    const value = create();
    const v = await new Synchronized(value).get();
    expect([JSON.stringify(v), inspect(v.map)]).toEqual([
      JSON.stringify(value),
      inspect(value.map),
    ]);
    expect([
      v.list.includes(key),
      v.set.has(v.list[0]),
      Array.isArray(v.list),
      v.map instanceof Map,
      v.list[0] === [...v.set][0],
      'map' in v,
    ]).not.toContain(false);
    expect([
      v.map.size,
      v.date.getTime(),
      v.counter.double,
      v.hidden.size,
      [...v.bytes],
      v.list.map((item) => item.id),
    ]).toEqual([1, 0, 0, 1, [1, 2], [1]]);
  });

  test('is not what set stores', async () => {
    const guarded = new Synchronized([1]);
    await guarded.set(await guarded.get());
    expect(await guarded.withWrite((list) => list.push(2))).toBe(2);
  });
});

test('a SynchronizedAccessor loses no update to a slow getter and setter', async () => {
  const store = {
    n: 0,
    async get() {
      return await turn(this.n);
    },
    async set(n) {
      this.n = await turn(n);
    },
  };
  const accessor = new SynchronizedAccessor(store);
  await Promise.all(Array.from({ length: 20 }, () => accessor.update((n) => n + 1)));
  expect(await Promise.all([accessor.swap(1), accessor.set(2), accessor.get()])).toEqual([
    20,
    undefined,
    2,
  ]);
  expect(() => new SynchronizedAccessor({ get() {} })).toThrow(/accessor.set must be a function/);
});

describe('SynchronizedIterator', () => {
  test('gives each item to one consumer, and never overlaps calls', async () => {
    let next = 0;
    const iterator = new SynchronizedIterator({
      async next() {
        const value = await turn(next);
        return { value, done: next++ >= 20 };
      },
    });
    const seen = [];
    const consume = async () => {
      for await (const n of iterator) seen.push(n);
    };
    await Promise.all([consume(), consume(), consume()]);
    expect([seen, next]).toEqual([[...new Array(20).keys()], 21]);
  });

  test('an error reaches one caller and ends the rest', async () => {
    const iterator = new SynchronizedIterator({ next: () => Promise.reject('broken') });
    const [first, second] = [iterator.next(), iterator.next()];
    await expect(first).rejects.toBe('broken');
    expect((await second).done).toBe(true);
    expect(() => new SynchronizedIterator([1])).toThrow(TypeError);
  });

  test('return waits its turn, and closes the source once', async () => {
    let closes = 0;
    let deliver: (result: unknown) => void;
    const iterator = new SynchronizedIterator({
      next: () =>
        new Promise((resolve) => {
          deliver = resolve;
        }),
      return: async () => ({ done: true, value: closes++ }),
    });
    const item = iterator.next();
    const closed = Promise.all([iterator.return(), iterator.return()]);
    expect(await isPending(closed)).toBe(true);
    deliver({ value: 1 });
    await closed;
    expect([(await item).value, closes, (await iterator.next()).done]).toEqual([1, 1, true]);
  });
});

test('a view guards a class that only seems to hide state, and reads one that does', async () => {
  class Theme {
    constructor(fields) {
      Object.assign(this, fields);
      this.paintAll = this.paint.bind(this, 'all');
    }
    paint() {
      this.colour = '#fff';
    }
  }
  const secrets = new WeakMap();
  class Compiled {
    constructor() {
      secrets.set(this, 7);
    }
    reveal() {
      return secrets.get(this);
    }
  }
  const state = new Synchronized({ theme: new Theme({ colour: 'red' }), compiled: new Compiled() });
  await expect(state.withRead(({ theme }) => theme.paint())).rejects.toThrow(/read-only view/);
  expect(await state.withRead((view) => [view.theme.colour, view.compiled.reveal()])).toEqual([
    'red',
    7,
  ]);
});

test("a view guards another realm's collections and dates", async () => {
  const state = new Synchronized(runInNewContext('[new Map([[1, 2]]), new Set(), new Date(0)]'));
  await state.withRead(([map, set, date]) => {
    for (const change of [() => map.clear(), () => set.add(1), () => date.setTime(1)]) {
      expect(change).toThrow(/read-only view/);
    }
    expect([map.get(1), set.size, date.getTime()]).toEqual([2, 0, 0]);
  });
});

test("each type with private fields has a tag, which keeps Vue's proxies off it", () => {
  const source = { get() {}, set() {}, next() {} };
  const list = new SafeList([1]);
  const all = [Synchronized, SynchronizedAccessor, SynchronizedIterator].map(
    (Type) => new Type(source),
  );
  for (const each of [...all, list, list.first, new ImmutableStack()]) {
    expect(Object.prototype.toString.call(each)).not.toBe('[object Object]');
  }
});
