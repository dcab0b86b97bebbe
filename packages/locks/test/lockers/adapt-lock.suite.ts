import { setImmediate as turn } from 'node:timers/promises';
import {
  adaptLock,
  LockStateError,
  lockAll,
  Mutex,
  SharedMutex,
  TimeoutError,
} from '@syncraft/locks';
import { isPending, until } from '@syncraft/testkit';
import { expect, test, vi } from 'vitest';
import { acquireContract, lockerMethods } from '../acquire.contract.js';

/** A lease server in this process, with clients that poll it as those of redis-semaphore do. */
class LeaseServer {
  holder;

  client({ onLockLost, heedsSignal = true }) {
    const client = {
      onLockLost,
      acquire: async (signal) => {
        while (this.holder) {
          await turn();
          if (heedsSignal) signal.throwIfAborted();
        }
        this.holder = client;
      },
      release: async () => {
        await turn();
        if (this.holder === client) this.holder = undefined;
      },
    };
    return client;
  }

  /** Each stands for one process. */
  locker(options = {}) {
    return adaptLock((onLockLost) => this.client({ onLockLost, ...options }), {
      name: options.name,
    });
  }

  expire(reason) {
    const { holder } = this;
    this.holder = undefined;
    holder.onLockLost(reason);
  }
}

acquireContract('adaptLock', () => lockerMethods(new LeaseServer().locker()));

test('the same code runs on a Mutex, a SharedMutex and two clients of a server', async () => {
  const server = new LeaseServer();
  const [mutex, shared] = [new Mutex(), new SharedMutex()];
  for (const lockers of [
    [mutex, mutex],
    [shared, shared],
    [server.locker(), server.locker()],
  ]) {
    let count = 0;
    const increment = async (locker) => {
      await using guard = await locker.lock();
      const next = await turn(count + 1);
      guard.signal.throwIfAborted();
      count = next;
    };
    await Promise.all([...lockers, ...lockers].map(increment));
    expect(count).toBe(4);
  }
  expect(server.holder).toBeUndefined();
});

test("a lost lease aborts that holder's signal, and no later one", async () => {
  const server = new LeaseServer();
  const locker = server.locker();
  const guard = await locker.lock();
  const stale = server.holder;
  server.expire('expired');
  expect(guard.signal.reason).toBe('expired');
  await guard.release();
  await locker.withLock(({ signal }) => {
    stale.onLockLost('late');
    expect(signal.aborted).toBe(false);
    server.expire();
    expect(signal.reason).toBeInstanceOf(LockStateError);
  });
});

test.each([true, false])(
  'a cancelled call ends up holding nothing (heeds signal: %s)',
  async (heedsSignal) => {
    const server = new LeaseServer();
    const other = await server.locker().lock();
    const locker = server.locker({ heedsSignal });
    await expect(locker.lock({ timeout: 2 })).rejects.toThrow(TimeoutError);
    const next = locker.withLock(() => 'served');
    await other.release();
    expect([await next, server.holder]).toEqual(['served', undefined]);
  },
);

test('failures of the lock reach the caller, and the next call still gets its turn', async () => {
  const acquire = vi.fn().mockRejectedValueOnce('offline').mockResolvedValueOnce(false);
  const release = vi.fn().mockRejectedValueOnce('gone');
  const locker = adaptLock(() => ({ acquire, release }));
  await expect(locker.lock()).rejects.toBe('offline');
  await expect(locker.lock()).rejects.toThrow(LockStateError);
  const guard = await locker.lock();
  await expect(guard.release()).rejects.toBe('gone');
  await guard.release();
  expect([await locker.withLock(() => 'served'), release.mock.calls.length]).toEqual(['served', 2]);
});

test("a failed release is reported, but does not hide the callback's own error", async () => {
  const locker = adaptLock(() => ({ acquire() {}, release: () => Promise.reject('gone') }));
  await expect(locker.withLock(() => Promise.reject('work'))).rejects.toBe('work');
  await expect(locker.withLock(() => 'done')).rejects.toBe('gone');
});

test('processes that name their locks take them in one order', async () => {
  const [a, b] = [new LeaseServer(), new LeaseServer()];
  const blocker = await a.locker().lock();
  const waiting = lockAll([b.locker({ name: 'b' }), a.locker({ name: 'a' })]);
  expect([await isPending(waiting), b.holder]).toEqual([true, undefined]);
  await blocker.release();
  await until(() => b.holder);
  await (await waiting).release();
  expect([a.holder, b.holder]).toEqual([undefined, undefined]);
});

test('bad arguments are refused', async () => {
  expect(() => adaptLock({})).toThrow(/create must be a function/);
  expect(() => adaptLock(() => {}, { name: 1 })).toThrow(/name must be a string/);
  await expect(adaptLock(() => ({ acquire() {} })).lock()).rejects.toThrow(/create\(\).release/);
});
