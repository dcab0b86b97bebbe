import * as exported from '@syncraft/atomic';
import {
  recoverOnExit,
  SharedAtomicValue,
  SharedBigUint64Array,
  SharedCounter,
  SharedFloat64,
  SharedInt32,
  SharedOnce,
  SharedValueWatcher,
  TimeoutError,
} from '@syncraft/atomic';
import { isPending, runProgram, startThread, startThreads } from '@syncraft/testkit';
import { expect, test } from 'vitest';

const WORKER = new URL('./threads.worker.ts', import.meta.url);
const THREADS = 4;
const ROUNDS = 6000;

async function startTeam() {
  const threads = await startThreads(THREADS, WORKER);
  return (call) => Promise.all(threads.map(call));
}

test('no add or update is lost, even to a reset', async () => {
  const all = await startTeam();
  const [int, float, list] = [new SharedInt32(), new SharedFloat64(), new SharedBigUint64Array(2)];
  const value = new SharedAtomicValue({ initial: 0 });
  await all((thread) =>
    Promise.all([
      thread.call('increment', int.handle, ROUNDS, 'update'),
      thread.call('repeat', float.handle, ROUNDS, 'add', 0.5),
      thread.call('repeat', list.handle, ROUNDS, 'add', 1, 2n ** 32n),
      thread.call('increment', value.handle, ROUNDS, 'update'),
    ]),
  );
  const total = THREADS * ROUNDS;
  expect([int.load(), float.load(), [...list], value.load()]).toEqual([
    total,
    total / 2,
    [0n, BigInt(total) << 32n],
    total,
  ]);

  const counter = new SharedCounter({ stripes: 2 });
  const delta = 2 ** 20 + 1;
  const adding = all((thread) => thread.call('repeat', counter.handle, 10 * ROUNDS, 'add', delta));
  let taken = 0;
  while (await isPending(adding)) {
    for (let i = 0; i < 100; i++) {
      const part = counter.reset();
      expect(part % delta).toBe(0);
      taken += part;
    }
  }
  expect(taken + counter.load()).toBe(THREADS * 10 * ROUNDS * delta);
});

test('every scalar and array type keeps each write of free-running threads', async () => {
  const all = await startTeam();
  const types = { ...exported };
  const total = THREADS * ROUNDS;
  for (const [name, method, operand, expected] of [
    ['Int32', 'add', -1, -total],
    ['Uint32', 'add', 1, total],
    ['BigInt64', 'add', -1n, BigInt(-total)],
    ['BigUint64', 'add', 1n, BigInt(total)],
    ['Float64', 'add', 0.5, total / 2],
    ['Boolean', 'xor', true, true],
  ]) {
    const [cell, list] = [new types[`Shared${name}`](), new types[`Shared${name}Array`](2)];
    const zero = cell.load();
    // An odd number of flips in all, or a boolean would end as it began.
    const rounds = (i) => (name === 'Boolean' && i === 0 ? ROUNDS + 1 : ROUNDS);
    await all((thread, i) => thread.call('repeat', cell.handle, rounds(i), method, operand));
    await all((thread, i) => thread.call('repeat', list.handle, rounds(i), method, 1, operand));
    expect([cell.load(), ...list], name).toEqual([expected, zero, expected]);
  }
});

test('threads that wait for their turn, or share one run, lose no wake-up', async () => {
  const all = await startTeam();
  const cell = new SharedInt32();
  const turns = all((thread, i) => thread.call('takeTurns', cell.handle, i, THREADS, 200));
  expect(await cell.waitFor((n) => n === THREADS * 200)).toBe(THREADS * 200);
  await turns;

  for (let round = 0; round < 10; round++) {
    const [guard, runs] = [new SharedOnce(), new SharedInt32()];
    const results = await all((thread, i) => thread.call('runOnce', guard.handle, runs.handle, i));
    expect([new Set(results).size, runs.load()]).toEqual([1, 1]);
  }
});

test('snapshots are never torn, and watchers see them in order up to the last', async () => {
  const all = await startTeam();
  const cell = new SharedAtomicValue({ value: 'bytes', initial: new Uint8Array(1) });
  await all((thread, i) => thread.call('churn', cell.handle, i, ROUNDS / 4));
  expect(cell.load().length).toBe(1 + 16 * cell.load()[0]);

  const watcher = new SharedValueWatcher({ value: 'int32', initial: 0 });
  await all((thread, i) =>
    i < 2
      ? thread.call('follow', watcher.handle, 2 * ROUNDS)
      : thread.call('increment', watcher.handle, ROUNDS, 'updateSync'),
  );
  expect(watcher.get()).toBe(2 * ROUNDS);
});

test('when a thread dies, another takes over its run and its update', async () => {
  const thread = await startThread(WORKER);
  const [guard, watcher] = [new SharedOnce(), new SharedValueWatcher({ initial: 1 })];
  recoverOnExit(thread.worker, guard, watcher);
  await thread.call('hang', guard.handle, 'run');
  await thread.call('hang', watcher.handle, 'update');
  expect(() => guard.runSync(() => 0, { timeout: 1 })).toThrow(TimeoutError);
  const calls = [guard.run(() => 'taken over'), watcher.update((n) => n + 1)];
  expect([guard.recover(thread.threadId + 1), await isPending(Promise.race(calls))]).toEqual([
    false,
    true,
  ]);
  await thread.terminate();
  expect(await Promise.all(calls)).toEqual(['taken over', 2]);
});

test('a wait on another thread holds the process open, and no longer', async () => {
  expect(await runProgram(new URL('./lifetime.program.ts', import.meta.url))).toBe('7');
});
