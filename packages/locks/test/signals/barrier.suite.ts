import { Barrier, ClosedError, SharedBarrier, TimeoutError } from '@syncraft/locks';
import { waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { named } from '../fixtures.js';

describe.each(named(Barrier, SharedBarrier))('%s', (_, Type) => {
  // More parties than the contract's crowd; `allow` brings the rest.
  const blocked = () => {
    const barrier = new Type(20_010);
    const isLate = () => barrier.waiting === barrier.parties - 1;
    return {
      wait: (options) => barrier.wait(options),
      allow() {
        const hasWaiter = barrier.waiting > 0;
        while (!isLate()) barrier.wait();
        if (hasWaiter) barrier.wait();
      },
    };
  };
  waitContract('wait', blocked, 'all');

  test('nobody starts a round before all have ended the last, and each has one leader', async () => {
    const barrier = new Type(3);
    const log = [];
    let leaders = 0;
    const party = async () => {
      for (let round = 0; round < 3; round++) {
        log.push(round);
        if (await barrier.wait()) leaders++;
      }
    };
    await Promise.all([party(), party(), party()]);
    expect([log.join(''), leaders]).toEqual(['000111222', 3]);
    expect(await new Type(1).wait()).toBe(true);
  });

  test('a cancelled arrival is taken back', async () => {
    const barrier = new Type(2);
    const waiting = barrier.wait({ timeout: 1 });
    expect(barrier.waiting).toBe(1);
    await expect(waiting).rejects.toThrow(TimeoutError);
    expect(barrier.waiting).toBe(0);
  });

  test('close fails this round and later ones, but not one that has ended', async () => {
    const barrier = new Type(2);
    const [ended, , open] = [barrier.wait(), barrier.wait(), barrier.wait()];
    barrier.close();
    barrier.close();
    await expect(open).rejects.toThrow(ClosedError);
    await expect(barrier.wait()).rejects.toThrow(ClosedError);
    expect([await ended, barrier.isClosed, barrier.waiting]).toEqual([false, true, 0]);
  });
});

test('SharedBarrier counts rounds across their wrap, and a blocking timeout leaves', async () => {
  const barrier = new SharedBarrier(2);
  new Int32Array(barrier.handle.buffer)[4] = 0xffff << 16;
  expect(() => barrier.waitSync({ timeout: 1 })).toThrow(TimeoutError);
  const first = barrier.wait();
  expect([barrier.waitSync(), await first]).toEqual([true, false]);
  expect(() => new SharedBarrier(32_768)).toThrow(RangeError);
});

test('a SharedBarrier waiter that sleeps through 65,536 rounds still goes on', async () => {
  const barrier = new SharedBarrier(2);
  const controller = new AbortController();
  const waiting = barrier.wait({ signal: controller.signal });
  // As if 65,535 rounds had passed, and the next had its first arrival.
  new Int32Array(barrier.handle.buffer)[4] = (0xffff << 16) | 1;
  expect(barrier.waitSync()).toBe(true);
  controller.abort();
  expect([await waiting, barrier.waiting, barrier.isClosed]).toEqual([false, 0, false]);
});
