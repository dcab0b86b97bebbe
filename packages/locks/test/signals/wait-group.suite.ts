import { setImmediate as turn } from 'node:timers/promises';
import { SharedWaitGroup, TimeoutError, WaitGroup } from '@syncraft/locks';
import { isPending, until, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { named } from '../fixtures.js';

describe.each(named(WaitGroup, SharedWaitGroup))('%s', (_, Type) => {
  const busy = (wait) => () => {
    const group = new Type();
    group.add();
    return { wait: (options) => wait(group, options), allow: () => group.done() };
  };
  waitContract(
    'wait',
    busy((group, options) => group.wait(options)),
    'all',
  );
  waitContract(
    'addWhenZero',
    busy((group, options) => group.addWhenZero(1, options)),
  );

  test('the briefest zero frees those who waited, and the group is used again', async () => {
    const group = new Type();
    await group.wait();
    group.add(2);
    const early = group.wait();
    group.done();
    expect(await isPending(early)).toBe(true);
    group.done();
    group.add(3);
    const late = group.wait();
    await early;
    expect([await isPending(late), group.count]).toEqual([true, 3]);
    group.reset();
    await late;
  });

  test('a count out of range is refused, and changes nothing', async () => {
    const group = new Type();
    expect(() => group.done()).toThrow(/count must stay from 0 .* got 0 \+ -1/);
    group.add(2 ** 31 - 1);
    for (const delta of [1, 0.5, Number.NaN]) expect(() => group.add(delta)).toThrow(RangeError);
    await expect(group.addWhenZero(0)).rejects.toThrow(/count.*got 0/);
    expect(() => group.go(Promise.resolve())).toThrow(/fn must be a function/);
    expect(group.count).toBe(2 ** 31 - 1);
  });

  test('allowNegative lets done come before add', async () => {
    const group = new Type({ allowNegative: true });
    group.done();
    await group.wait();
    expect(group.count).toBe(-1);
    group.add(2);
    const waiting = group.wait();
    group.add(-3);
    await waiting;
    expect(group.count).toBe(-2);
  });

  test('every waiter hears of a failed task, once all tasks have ended', async () => {
    const group = new Type();
    let hasEnded = false;
    group.go(() => JSON.parse('{'));
    group.go(async () => {
      hasEnded = await turn(true);
    });
    const waits = await Promise.allSettled([group.wait(), group.wait()]);
    expect([...waits.map(({ reason }) => reason.name), hasEnded]).toEqual([
      'SyntaxError',
      'SyntaxError',
      true,
    ]);
    await expect(group.wait()).rejects.toThrow(SyntaxError);
    group.go(() => {});
    await group.wait();
  });

  test('errors that nobody has waited for are kept, and come together', async () => {
    const group = new Type();
    group.go(() => Promise.reject(undefined));
    await until(() => group.count === 0);
    group.go(() => Promise.reject('second'));
    await expect(group.wait()).rejects.toMatchObject({ errors: [undefined, 'second'] });
  });

  test('a task from before a reset does not count against the next batch', async () => {
    const group = new Type();
    const task = turn();
    group.go(() => task);
    group.reset();
    group.add();
    await task.then(turn);
    expect(group.count).toBe(1);
  });
});

test('the blocking forms of SharedWaitGroup add at zero and time out above it', () => {
  const group = new SharedWaitGroup();
  group.waitSync();
  group.addWhenZeroSync(2);
  expect(() => group.addWhenZeroSync(1, { timeout: 1 })).toThrow(TimeoutError);
  expect(() => group.waitSync({ timeout: 1 })).toThrow(TimeoutError);
  expect(SharedWaitGroup.from(group.handle).count).toBe(2);
});

test('SharedWaitGroup keeps working when its round and reset numbers wrap', async () => {
  const group = new SharedWaitGroup();
  new BigInt64Array(group.handle.buffer)[2] = 0xffff_ffffn;
  for (const finish of ['done', 'reset']) {
    group.add();
    const waiting = group.wait();
    group[finish]();
    await waiting;
    expect(group.count).toBe(0);
  }
});

test('a SharedWaitGroup waiter that sleeps through 65,536 rounds still goes on', async () => {
  const group = new SharedWaitGroup();
  group.add();
  const waiting = group.wait();
  // As if 65,535 rounds had passed, and the next had begun.
  new BigInt64Array(group.handle.buffer)[2] = (1n << 32n) | 0xffffn;
  group.done();
  await expect(waiting).resolves.toBeUndefined();
});
