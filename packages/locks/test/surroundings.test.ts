// What the code around a lock may do to it: call back in, load it twice, wrap it, or misspell options.
import { setImmediate as turn } from 'node:timers/promises';
import * as locks from '@syncraft/locks';
import { bundle, isPending, startThread } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from './fixtures.js';

const { ClosedError, Cond, KeyedMutex, lockAll, Monitor, Mutex, PriorityMutex } = locks;
const TYPES = { ...locks };
const nothing = () => {};

test('a timeout names the type, the method and the holding thread', async () => {
  const thread = await startThread(new URL('./threads/locks.worker.ts', import.meta.url));
  const holder = ` timed out after 1 ms: thread ${thread.threadId} holds the lock`;
  const exclusive = ['lockSync', 'lock', 'withLock'];
  const rw = ['writeSync', 'read', 'write', 'withRead', 'withWrite'];
  const methods = {
    SharedMutex: exclusive,
    SharedSpinLock: exclusive,
    SharedPriorityMutex: exclusive,
    SharedRWLock: rw,
    SharedRWSpinLock: rw,
    SharedSeqLock: ['writeSync', 'write', 'withRead', 'withWrite'],
    SharedSemaphore: ['acquireSync', 'acquire', 'withPermit'],
  };
  const messageOf = async (call) => (await failureOf((async () => call({ timeout: 1 }))())).message;
  for (const [name, [hold, ...waits]] of Object.entries(methods)) {
    const lock = new TYPES[name](name === 'SharedSemaphore' ? 1 : undefined);
    await thread.call('call', lock.handle, hold);
    for (const method of waits.flatMap((wait) => [wait, `${wait}Sync`])) {
      const args = method.startsWith('with') ? [nothing] : [];
      const message = await messageOf((options) => lock[method](...args, options));
      expect(message).toBe(`${name}.${method}${holder}`);
    }
    const locker = lock.writeLocker?.() ?? lock;
    for (const all of locker.lockSync ? ['lockAll', 'lockAllSync'] : []) {
      expect(await messageOf((options) => TYPES[all]([locker], options))).toBe(all + holder);
    }
  }
  const never = () => new Promise(nothing);
  await expect(locks.withTimeout(never, 1)).rejects.toThrow('withTimeout timed out after 1 ms');
});

test('a scoped call with a timeout keeps the options that it inherits', async () => {
  const options = Object.assign(Object.create({ permits: 2 }), { timeout: 1000 });
  expect(await new locks.Semaphore(2).withPermit(({ permits }) => permits, options)).toBe(2);
});

describe('user code inside an operation', () => {
  test('a comparator may lock, release and abort', async () => {
    const [order, calls] = [[], []];
    const meddling = [];
    const compare = (a, b) => {
      meddling.shift()?.();
      return b - a;
    };
    const mutex = new PriorityMutex(undefined, { compare });
    const queue = (priority, signal) =>
      calls.push(mutex.withLock(() => order.push(priority), { priority, signal }).catch(nothing));
    for (let steps = 0; steps < 12; steps++) {
      const guard = await mutex.lock({ priority: 0 });
      for (const priority of [1, 2, 3, 4, 5]) queue(priority);
      const inner = new AbortController();
      queue(2.5, inner.signal);
      queue(7.5, inner.signal);
      meddling.push(...Array(steps), () => {
        queue(6);
        inner.abort();
        guard.release();
      });
      queue(7);
      guard.release();
      while (meddling.length > 0) meddling.shift()?.();
      while (calls.length > 0) await Promise.all(calls.splice(0));
      const served = order.splice(0).filter(Number.isInteger).sort();
      expect([served, mutex.isLocked, mutex.waiting]).toEqual([[1, 2, 3, 4, 5, 6, 7], false, 0]);
    }
  });

  test.each([1, 2, 3, 4])('a getter that throws on read %d leaves no call queued', async (nth) => {
    for (const lock of [new Mutex(), new locks.SharedMutex(), new KeyedMutex().forKey('key')]) {
      let reads = 0;
      const options = {
        get signal() {
          if (++reads === nth) throw new Error('getter');
          return undefined;
        },
      };
      const guard = await lock.lock();
      const call = lock.withLock(nothing, options).catch(nothing);
      guard.release();
      await call;
      await lock.withLock(nothing, { timeout: 5000 });
    }
  });

  test('a listener that makes way for a call with a timeout does not let it go ahead', async () => {
    const [mutex, controller] = [new Mutex(), new AbortController()];
    const guard = await mutex.lock();
    controller.signal.addEventListener('abort', () => guard.release());
    const call = failureOf(lockAll([mutex], { signal: controller.signal, timeout: 60_000 }));
    controller.abort('stop');
    expect([await call, mutex.isLocked]).toEqual(['stop', false]);
  });

  test.each(['Barrier', 'SharedBarrier'])('%s counts no aborted arrival', async (name) => {
    const [barrier, controller] = [new TYPES[name](3), new AbortController()];
    const calls = [barrier.wait()];
    controller.signal.addEventListener('abort', () => calls.push(barrier.wait()));
    const aborted = failureOf(barrier.wait({ signal: controller.signal }));
    controller.abort('stop');
    expect([await aborted, await isPending(Promise.race(calls))]).toEqual(['stop', true]);
    expect(await Promise.all([...calls, barrier.wait()])).toEqual([false, false, true]);
  });
});

describe("another installed copy's locks", async () => {
  const copy = await bundle(new URL('./copy.ts', import.meta.url), { isInlined: true });
  const other = { ...(await import(copy.href)) };

  test.each([
    ['Cond', 'Mutex'],
    ['SharedCond', 'SharedMutex'],
  ])('%s waits with its %s', async (condName, mutexName) => {
    const [cond, mutex] = [new TYPES[condName](), new other[mutexName]()];
    expect(mutex).not.toBeInstanceOf(TYPES[mutexName]);
    const waiting = cond.wait(await mutex.lock());
    expect(mutex.isLocked).toBe(false);
    cond.signal();
    await waiting;
    expect(mutex.isLocked).toBe(true);
  });

  test('both copies of lockAll order them alike, and mistake none for another', async () => {
    const [a, b] = [new Mutex(), new other.Mutex()];
    const both = [lockAll([a, b]), other.lockAll([b, a])];
    await Promise.all(both.map(async (locking) => (await locking).release()));
    const keyed = [new KeyedMutex(), new other.KeyedMutex()];
    using _all = await lockAll(keyed.map((each) => each.forKey('key')));
    expect(keyed.map((each) => each.isLocked('key'))).toEqual([true, true]);
  });

  test('waitForAll names the cause', async () => {
    const call = Monitor.waitForAll([new other.Monitor()], Boolean, nothing);
    await expect(call).rejects.toThrow(/from another installed copy/);
  });
});

test('guards have a tag, which keeps Vue from wrapping them', async () => {
  const [rw, shared] = [() => new locks.RWLock(), () => new locks.SharedRWLock()];
  const guards = await Promise.all([
    ...[Mutex, PriorityMutex, locks.SharedPriorityMutex].map((Type) => new Type().lock()),
    ...[rw, shared].flatMap((create) => [create().read(), create().write()]),
    ...[locks.Semaphore, locks.SharedSemaphore].map((Type) => new Type(1).acquire()),
    locks.adaptLock(() => ({ acquire: nothing, release: nothing })).lock(),
    lockAll([]),
  ]);
  for (const guard of guards) expect(String(guard)).toMatch(/^\[object \w*(Guard|Permit)\]$/);
});

test('each constructor warns of an option that it does not know', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(nothing);
  onTestFinished(() => warn.mockRestore());
  const before = {
    PriorityMutex: [0],
    SharedRWLock: [undefined],
    SharedRWSpinLock: [undefined],
    ...Object.fromEntries(
      ['Gate', 'WaitGroup', 'RateLimiter'].flatMap((name) => [
        [name, []],
        [`Shared${name}`, []],
      ]),
    ),
    Spinner: [],
  };
  for (const [name, args] of Object.entries(before)) {
    const made = new TYPES[name](...args, { ...(name.endsWith('Limiter') && { rate: 1 }), odd: 1 });
    if (made.handle) TYPES[name].from(made.handle);
    expect(warn.mock.calls.splice(0)).toEqual([
      [expect.stringMatching(`^${name} .*"odd"`), 'SyncraftWarning'],
    ]);
  }
  locks.adaptLock(nothing, { leasetime: 1 });
  expect(warn.mock.lastCall[0]).toMatch(/Did you mean "leaseTime"/);
});

test('PriorityMutex.close waits its turn by priority, and fails the calls behind it', async () => {
  const mutex = new PriorityMutex('value');
  const guard = await mutex.lock();
  await expect(mutex.close({ timeout: 0 })).rejects.toThrow('PriorityMutex.close timed out');
  const behind = failureOf(mutex.lock());
  const closing = mutex.close({ priority: 1 });
  const ahead = mutex.withLock(({ value }) => value, { priority: 2 });
  await turn();
  expect([guard.signal.aborted, mutex.isClosed]).toEqual([true, false]);
  guard.release();
  expect([await ahead, await closing, await behind]).toEqual([
    'value',
    'value',
    expect.any(ClosedError),
  ]);
  expect([mutex.isClosed, mutex.isLocked]).toEqual([true, false]);
  expect(() => mutex.tryLock()).toThrow(ClosedError);
  await expect(mutex.close()).rejects.toThrow(ClosedError);
});

test('a Cond wait fails if its PriorityMutex was closed meanwhile', async () => {
  const [cond, mutex] = [new Cond(), new PriorityMutex()];
  const waiting = cond.wait(mutex.tryLock());
  await mutex.close();
  cond.signal();
  await expect(waiting).rejects.toThrow(ClosedError);
});
