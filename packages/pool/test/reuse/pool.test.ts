import { inspect } from 'node:util';
import { BufferPool, CapacityError, LockStateError, Pool } from '@syncraft/pool';
import { until } from '@syncraft/testkit';
import { afterEach, describe, expect, test, vi } from 'vitest';

const create = () => ({ used: false });
afterEach(() => void vi.useRealTimers());

describe('Pool', () => {
  test('reuses the latest object, up to its capacity, and leaves no trace on it', () => {
    const pool = new Pool({ create, capacity: 2 });
    const [a, b, c] = [pool.get(), pool.get(), pool.get()];
    expect([a, b, c].map((object) => pool.put(object))).toEqual([true, true, false]);
    expect(inspect(pool)).toBe('Pool { size: 2, capacity: 2 }');
    expect([pool.get() === b, pool.get() === a, pool.get() === c]).toEqual([true, true, false]);
    expect(Reflect.ownKeys(a)).toEqual(['used']);
  });

  test('recycle cleans an object, or rejects it by false or by an error', () => {
    const pool = new Pool({ create, recycle: (object) => object.recycle() });
    const put = (recycle) => pool.put(Object.assign(pool.get(), { recycle }));
    expect([put(() => undefined), pool.size, put(() => false), pool.size]).toEqual([
      true,
      1,
      false,
      0,
    ]);
    expect(() => put(() => JSON.parse('{'))).toThrow(SyntaxError);
    expect(() => put(async () => {})).toThrow(/result of recycle must be a value, not a promise/);
    expect(pool.size).toBe(0);
  });

  test.each([create, () => Object.freeze([]), () => new Map()])(
    'a second put is refused: %s',
    (make) => {
      const pool = new Pool({ create: make });
      const object = pool.get();
      pool.put(object);
      expect(() => pool.put(object)).toThrow(LockStateError);
      expect(pool.get()).not.toBe(pool.get());
    },
  );

  test('refuses what it did not lend, and a create that makes nothing new', () => {
    const pool = new Pool({ create });
    for (const bad of [{}, new Pool({ create }).get(), pool.lease().value]) {
      expect(() => pool.put(bad)).toThrow(LockStateError);
    }
    expect(() => pool.put(undefined)).toThrow('object must be an object, got undefined');
    const only = {};
    const single = new Pool({ create: () => only });
    single.get();
    expect(() => single.get()).toThrow(/an object that no pool has/);
    for (const bad of [() => 1, async () => ({})])
      expect(() => new Pool({ create: bad }).get()).toThrow(TypeError);
    expect(() => new Pool({ create, capacity: -1 })).toThrow(/capacity.*-1/);
    expect(() => new Pool({ create, idleTimeout: Number.NaN })).toThrow(/idleTimeout.*NaN/);
  });

  test("a lease ends once, and cannot return a later borrower's loan", () => {
    const pool = new Pool({ create });
    let stale: { release(): void };
    {
      using lease = pool.lease();
      stale = lease;
    }
    expect(pool.size).toBe(1);
    const next = pool.lease();
    stale.release();
    expect(() => stale.value).toThrow(LockStateError);
    next.discard();
    expect(pool.size).toBe(0);
  });

  test('only a forgotten lease that opted in returns its object when collected', async () => {
    const recycled = [];
    const pool = new Pool({ create, recycle: (object) => recycled.push(object.name) });
    const borrow = (name, options) => {
      const lease = pool.lease(options);
      lease.value.name = name;
      return lease;
    };
    const kept = borrow('kept', { releaseOnCollect: true });
    borrow('released', { releaseOnCollect: true }).release();
    borrow('plain');
    borrow('forgotten', { releaseOnCollect: true });
    await until(() => gc() ?? pool.size > 0);
    expect([recycled, kept.value.name]).toEqual([['released', 'forgotten'], 'kept']);
  });

  test('trim and idleTimeout drop the objects that went unused', () => {
    vi.useFakeTimers();
    const pool = new Pool({ create, idleTimeout: 100 });
    const objects = Array.from({ length: 5 }, () => pool.get());
    for (const object of objects) pool.put(object);
    expect([pool.trim(3), pool.trim(9), pool.size]).toEqual([2, 0, 3]);
    const sizes = [99, 26, 90].map((ms) => {
      pool.put(pool.get());
      vi.advanceTimersByTime(ms);
      return pool.size;
    });
    expect(sizes).toEqual([3, 1, 1]);
    vi.advanceTimersByTime(35);
    expect([pool.size, vi.getTimerCount()]).toEqual([0, 0]);
  });
});

describe('BufferPool', () => {
  test('gives the exact length, on a buffer of the next size class', () => {
    const pool = new BufferPool({ minBytes: 100, maxBytes: 500 });
    const lengths = [0, 1, 100, 101, 200, 201, 401, 500, 501];
    const views = lengths.map((length) => pool.get(length));
    expect(views.map((view) => view.length)).toEqual(lengths);
    expect(views.map((view) => view.buffer.byteLength)).toEqual([
      0, 100, 100, 200, 200, 400, 500, 500, 501,
    ]);
    expect(views.filter((view) => !pool.put(view)).map((view) => view.length)).toEqual([0, 501]);
    expect(pool.get(399).buffer).toBe(views[5].buffer);
    expect([pool.size, pool.trim(1), pool.trim()]).toEqual([6, 3, 3]);
  });

  test('keeps buffers up to 64 KiB by default', () => {
    const pool = new BufferPool();
    expect([65_536, 65_537].map((length) => pool.put(pool.get(length)))).toEqual([true, false]);
  });

  test.each([true, false])('zero: %s', (zero) => {
    const pool = new BufferPool({ zero });
    {
      using lease = pool.lease(64);
      lease.value.fill(7);
    }
    expect(pool.get(40)).toEqual(new Uint8Array(40).fill(zero ? 0 : 7));
  });

  test('refuses a stale view even when its buffer is out again, and drops a transferred one', () => {
    const pool = new BufferPool();
    const first = pool.get(8);
    pool.put(first);
    const second = pool.get(8);
    for (const bad of [first, second.subarray(1)])
      expect(() => pool.put(bad)).toThrow(LockStateError);
    structuredClone(second, { transfer: [second.buffer] });
    expect([pool.put(second), pool.size]).toEqual([false, 0]);
  });

  test('names a bad argument', () => {
    expect(() => new BufferPool().get(1.5)).toThrow(/length.*1.5/);
    expect(() => new BufferPool().get(2 ** 53 - 1)).toThrow(CapacityError);
    expect(() => new BufferPool().put([])).toThrow(/bytes must be a Uint8Array/);
    expect(() => new BufferPool({ minBytes: 9, maxBytes: 8 })).toThrow(/minBytes.*9/);
  });
});
