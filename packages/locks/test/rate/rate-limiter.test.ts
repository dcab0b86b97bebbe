import { HEADER_WORDS } from '@syncraft/core/internal';
import { CapacityError, RateLimiter, SharedRateLimiter, TimeoutError } from '@syncraft/locks';
import { isPending, startThreads, until, waitContract } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, named, sharedInts } from '../fixtures.js';

const HOUR = 3_600_000;
const WORKER = new URL('../threads/locks.worker.ts', import.meta.url);

/** An empty limiter that makes a permit an hour, and a function that lets some hours pass. */
function hourly(Type, burst = 1) {
  const limiter = new Type({ rate: 1, per: HOUR, burst });
  limiter.tryAcquire({ permits: burst });
  if (Type === SharedRateLimiter) {
    const spent = new Float64Array(limiter.handle.buffer, 4 * HEADER_WORDS, 1);
    const pass = (hours) => {
      spent[0] -= hours;
      limiter.recover(999);
    };
    return { limiter, pass };
  }
  const { now } = performance;
  let skipped = 0;
  performance.now = () => now.call(performance) + skipped;
  onTestFinished(() => Reflect.deleteProperty(performance, 'now'));
  const pass = (hours) => {
    skipped += hours * HOUR;
    // The timer knows nothing of the jump, but a call that is cancelled has the queue looked at.
    if (limiter.waiting === 0) return;
    const controller = new AbortController();
    limiter.acquire({ signal: controller.signal }).catch(() => {});
    controller.abort();
  };
  return { limiter, pass };
}

/** The most by which any run of grants exceeds what the rate and the burst allow. */
function excess(grants, { rate, per, burst }) {
  let most = -Infinity;
  for (const [from] of grants) {
    let count = 0;
    for (const [before, after] of grants) {
      if (before >= from) most = Math.max(most, ++count - burst - ((after - from) * rate) / per);
    }
  }
  return most;
}

describe.each(named(RateLimiter, SharedRateLimiter))('%s', (name, Type) => {
  waitContract('acquire', () => {
    const { limiter, pass } = hourly(Type);
    return { wait: (options) => limiter.acquire(options), allow: () => pass(1) };
  });

  test('it starts full, and saves up no more than its burst', () => {
    const { limiter, pass } = hourly(Type, 3);
    expect([limiter.available, limiter.tryAcquire()]).toEqual([0, false]);
    pass(2);
    expect([limiter.tryAcquire({ permits: 3 }), limiter.available]).toEqual([false, 2]);
    pass(100);
    const tries = [1, 2, 3, 4].map(() => limiter.tryAcquire());
    expect(tries).toEqual([true, true, true, false]);
  });

  test('small requests do not pass a large one, until that is cancelled', async () => {
    const { limiter, pass } = hourly(Type, 3);
    const controller = new AbortController();
    const large = failureOf(limiter.acquire({ permits: 3, signal: controller.signal }));
    const small = limiter.acquire();
    pass(2);
    expect([await isPending(small), limiter.tryAcquire(), limiter.waiting]).toEqual([
      true,
      false,
      2,
    ]);
    controller.abort('stop');
    await small;
    expect([await large, limiter.available]).toEqual(['stop', 1]);
  });

  test('on the real clock, waits end and keep to the rate', async () => {
    const limiter = new Type({ rate: 1, per: 2, burst: 2 });
    const grants = [];
    for (let i = 0; i < 25; i++) {
      const before = performance.now();
      await limiter.acquire();
      grants.push([before, performance.now()]);
    }
    expect(excess(grants, limiter)).toBeLessThan(1e-3);
  });

  test('options have defaults, and bad ones and requests are refused by name', async () => {
    expect(new Type({ rate: 2.5 })).toMatchObject({ rate: 2.5, per: 1000, burst: 2, available: 2 });
    expect(new Type({ rate: 0.1 }).burst).toBe(1);
    for (const option of ['rate', 'per', 'burst']) {
      for (const value of [0, -1, Number.NaN, Infinity, '1', null]) {
        expect(() => new Type({ rate: 1, [option]: value })).toThrow(`${option} must be`);
      }
    }
    expect(() => new Type()).toThrow(/options must be an object/);
    expect(() => new Type({})).toThrow(/rate must be .* got undefined/);
    const limiter = new Type({ rate: 2 });
    await expect(limiter.acquire({ permits: 3 })).rejects.toThrow(CapacityError);
    expect(() => limiter.tryAcquire({ permits: 3 })).toThrow(/at most the burst of 2, got 3/);
    expect(() => limiter.tryAcquire({ permits: 0 })).toThrow(RangeError);
    expect(limiter.tryAcquire({ permits: 2 })).toBe(true);
    await expect(limiter.acquire({ permits: 2, timeout: 0 })).rejects.toThrow(`${name}.acquire`);
  });
});

describe('RateLimiter under fake timers', () => {
  test.each([
    ['all', undefined],
    ['only setTimeout', { toFake: ['setTimeout', 'clearTimeout'] }],
  ])('waits follow the fake clock (%s)', async (_, faked) => {
    vi.useFakeTimers(faked);
    onTestFinished(() => void vi.useRealTimers());
    const limiter = new RateLimiter({ rate: 1, per: HOUR, burst: 2 });
    let granted = 0;
    for (let i = 0; i < 5; i++) limiter.acquire().then(() => granted++);
    const counts = [];
    for (const step of [0, HOUR / 2, HOUR / 2, HOUR, HOUR]) {
      await vi.advanceTimersByTimeAsync(step);
      counts.push(granted);
    }
    expect([counts, vi.getTimerCount()]).toEqual([[2, 2, 3, 4, 5], 0]);
  });

  test('a rate that floats cannot hold still grants on the very millisecond', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    for (const per of [3, 49, 70, 1000, 2 ** 31 + 1]) {
      const limiter = new RateLimiter({ rate: 1, per });
      const start = performance.now();
      const times = [0, 1, 2, 3].map(() => limiter.acquire().then(() => performance.now() - start));
      await vi.runAllTimersAsync();
      expect(await Promise.all(times)).toEqual([0, per, 2 * per, 3 * per]);
    }
  });
});

describe('SharedRateLimiter alone', () => {
  test('a blocking call goes behind the async ones, and one that times out uses nothing', async () => {
    const { limiter, pass } = hourly(SharedRateLimiter);
    const first = limiter.acquire();
    pass(1);
    expect(() => limiter.acquireSync({ timeout: 2 })).toThrow(TimeoutError);
    await first;
    pass(1);
    limiter.acquireSync({ timeout: 0 });
    expect(limiter.available).toBe(0);
  });

  test('threads keep to the rate together, and starve no large request', async () => {
    const threads = await startThreads(3, WORKER);
    const limiter = new SharedRateLimiter({ rate: 2000, burst: 10 });
    const ways = ['acquire', 'acquireSync', 'tryAcquire'];
    const run = (flags, most) =>
      Promise.all(
        threads.map((each, i) => each.call('drain', limiter.handle, ways[i], flags, most)),
      );
    const grants = (await run(sharedInts(2), 100)).flat().sort((a, b) => a[1] - b[1]);
    expect([grants.length, excess(grants, limiter) < 1e-3]).toEqual([300, true]);

    const flags = sharedInts(2);
    const draining = run(flags, Infinity);
    await until(() => Atomics.load(flags, 1) === 3);
    await limiter.acquire({ permits: 10 });
    limiter.acquireSync({ permits: 10 });
    Atomics.store(flags, 0, 1);
    await draining;
  });
});
