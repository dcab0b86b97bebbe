import { adaptLock, LockStateError } from '@syncraft/locks';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from '../fixtures.js';

const never = () => new Promise(() => {});
const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
const advance = (ms) => vi.advanceTimersByTimeAsync(ms);

function leased(methods) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const lock = { acquire: vi.fn(), release: vi.fn(), renew: vi.fn(), ...methods };
  return { lock, locker: adaptLock(() => lock, { leaseTime: 1000 }) };
}

describe('a lease with a leaseTime', () => {
  test('is renewed while it is held, outlives a failed renewal, and leaves no timer', async () => {
    const { lock, locker } = leased({ renew: vi.fn().mockRejectedValueOnce('hiccup') });
    const guard = await locker.lock();
    await advance(5000);
    expect([guard.signal.aborted, lock.renew.mock.calls.length]).toEqual([false, 20]);
    await guard.release();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('is counted from the sending of the last request that was answered', async () => {
    const renew = vi.fn(never).mockImplementationOnce(() => after(500, true));
    const { signal } = await leased({ renew }).locker.lock();
    await advance(250 + 799);
    expect(signal.aborted).toBe(false);
    await advance(1);
    expect(signal.reason).toBeInstanceOf(LockStateError);
  });

  test('on a stalled connection ends withLock, and lets the next call ask', async () => {
    const { lock, locker } = leased({ renew: never, release: vi.fn(never) });
    const work = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const stopped = failureOf(locker.withLock(work));
    const next = locker.withLock(() => 'served');
    await advance(1600);
    expect([(await stopped).message, await next]).toEqual([
      'The lease on the lock could not be renewed in time',
      'served',
    ]);
    expect(lock.release).toHaveBeenCalledTimes(2);
  });

  test('on a dropped connection gives the cause, and when refused ends at once', async () => {
    const { lock, locker } = leased({ renew: vi.fn().mockRejectedValue('offline') });
    const dropped = await locker.lock();
    await advance(800);
    expect(dropped.signal.reason.cause).toBe('offline');
    await dropped.release();
    lock.renew.mockResolvedValue(false);
    const refused = await locker.lock();
    await advance(250);
    expect(refused.signal.reason.message).toBe('The lease on the lock was lost');
  });

  test.each([
    [() => true, 'no failure'],
    [() => false, expect.any(LockStateError)],
    [never, expect.any(LockStateError)],
  ])('that was won in a long wait is confirmed before use (%#)', async (renew, outcome) => {
    const { lock, locker } = leased({ acquire: () => after(3000), renew });
    const done = failureOf(locker.withLock(({ signal }) => signal.throwIfAborted()));
    await advance(4000);
    expect([await done, lock.release.mock.calls.length]).toEqual([outcome, 1]);
  });

  test('is seen to be over by a holder that kept the timers from running', async () => {
    const guard = await leased().locker.lock();
    vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 800);
    expect(guard.signal.aborted).toBe(true);
  });

  test('needs a renew, and a time that a timer can span', async () => {
    await expect(leased({ renew: undefined }).locker.lock()).rejects.toThrow(/create\(\).renew/);
    expect(() => adaptLock(never, { leaseTime: 0 })).toThrow(/leaseTime must be/);
  });
});
