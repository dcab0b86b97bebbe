import * as locks from '@syncraft/locks';
import { isPending, runProgram, startThread, startThreads, until } from '@syncraft/testkit';
import { expect, test } from 'vitest';
import { sharedInts } from '../fixtures.js';

const TYPES = { ...locks };
const WORKER = new URL('./locks.worker.ts', import.meta.url);
/** More than the cores of the machines that run this. */
const THREADS = 4;

const onEach = (threads, call) => Promise.all(threads.map(call));

test('blocking and async threads exclude each other, on every lock', async () => {
  const threads = await startThreads(THREADS, WORKER);
  const methods = {
    SharedMutex: ['withLock'],
    SharedSpinLock: ['withLock'],
    SharedPriorityMutex: ['withLock'],
    SharedMonitor: ['update'],
    SharedRWLock: ['withWrite', 'withRead'],
    SharedRWSpinLock: ['withWrite', 'withRead'],
    SharedSeqLock: ['withWrite', 'withRead'],
  };
  for (const [name, pair] of Object.entries(methods)) {
    const { handle } = new TYPES[name](sharedInts(64));
    const rounds = name === 'SharedPriorityMutex' ? 300 : 3000;
    const torn = await onEach(threads, (thread, i) =>
      thread.call('count', handle, pair, rounds, i % 2),
    );
    expect([name, handle.value[63], torn]).toEqual([name, THREADS * rounds, [0, 0, 0, 0]]);
  }

  const semaphore = new locks.SharedSemaphore(4);
  const inUse = sharedInts(1);
  const most = await onEach(threads, (thread, i) =>
    thread.call('weigh', semaphore.handle, inUse, 3000, i % 2),
  );
  expect(Math.max(...most)).toBeLessThanOrEqual(4);
  expect(semaphore.available).toBe(4);

  const accounts = [0, 0].map(() => new locks.SharedMutex(sharedInts(1)).handle);
  await onEach(threads, (thread, i) =>
    thread.call('transfer', i % 2 ? accounts : accounts.toReversed(), 500),
  );
  expect(accounts.map(({ value }) => value[0])).toEqual([0, 0]);
});

test('threads that never let go for long starve nobody', async () => {
  const threads = await startThreads(3, WORKER);
  const cases = [
    [new locks.SharedMutex(), 'withLockSync', (lock) => lock.lock()],
    [new locks.SharedRWLock(), 'withReadSync', (lock) => lock.write()],
    [new locks.SharedRWLock(), 'withWriteSync', (lock) => lock.readSync()],
    [new locks.SharedRWSpinLock(), 'withReadSync', (lock) => lock.writeSync()],
    [new locks.SharedSemaphore(3), 'withPermitSync', (lock) => lock.acquire({ permits: 3 })],
  ];
  for (const [lock, method, acquire] of cases) {
    const flags = sharedInts(2);
    const hogs = onEach(threads, (thread) => thread.call('hog', lock.handle, method, flags));
    await until(() => Atomics.load(flags, 1) === 3);
    for (let i = 0; i < 5; i++) (await acquire(lock)).release();
    expect(await isPending(hogs)).toBe(true);
    Atomics.store(flags, 0, 1);
    await hogs;
  }
});

test('a terminated thread gives back all that it held, and only writers are reported', async () => {
  const thread = await startThread(WORKER);
  const cases = [
    [new locks.SharedMutex(), 'lockSync', 'lock', true],
    [new locks.SharedSpinLock(), 'lockSync', 'lock', true],
    [new locks.SharedPriorityMutex(), 'lockSync', 'lock', true],
    [new locks.SharedRWLock(), 'readSync', 'write', false],
    [new locks.SharedRWLock(), 'writeSync', 'read', true],
    [new locks.SharedRWSpinLock(), 'readSync', 'write', false],
    [new locks.SharedSeqLock(), 'writeSync', 'write', true],
    [new locks.SharedSemaphore(1), 'acquireSync', 'acquire', undefined],
  ];
  locks.recoverOnExit(thread.worker, ...cases.map(([lock]) => lock));
  for (const [lock, hold, next] of cases) {
    await thread.call('call', lock.handle, hold);
    expect(() => lock[`${next}Sync`]({ timeout: 2 })).toThrow(locks.TimeoutError);
  }
  expect(() => cases[0][0].assertLocked()).toThrow(locks.LockStateError);
  const waits = cases.map(([lock, , next]) => lock[next]());
  expect(await isPending(Promise.race(waits))).toBe(true);
  await thread.terminate();
  const guards = await Promise.all(waits);
  expect(guards.map((guard) => guard.ownerDied)).toEqual(cases.map((each) => each[3]));
});

test('threads get a SharedPriorityMutex by priority, and a busy holder hears of them', async () => {
  const threads = await startThreads(3, WORKER);
  const mutex = new locks.SharedPriorityMutex(sharedInts(4));
  const guard = mutex.lockSync();
  const turns = [];
  for (const [i, thread] of threads.entries()) {
    turns.push(thread.call('logTurn', mutex.handle, i + 1));
    await until(() => guard.urgentPriority === i + 1);
  }
  guard.release();
  await Promise.all(turns);
  expect([...mutex.handle.value]).toEqual([3, 3, 2, 1]);

  const working = threads[0].call('workUntilPreempted', mutex.handle);
  await until(() => mutex.isLocked);
  mutex.lockSync({ priority: 2.5 }).release();
  expect(await working).toBe(2.5);
});

test('threads wait for each other through a monitor, a condition and a barrier', async () => {
  const threads = await startThreads(THREADS, WORKER);
  const monitor = new locks.SharedMonitor(sharedInts(1));
  const turns = await onEach(threads, (thread, i) =>
    thread.call('takeTurns', monitor.handle, i, THREADS, 200),
  );
  expect(turns[1]).toEqual(Array.from({ length: 200 }, (_, i) => 1 + i * THREADS));

  const [mutex, cond] = [new locks.SharedMutex(sharedInts(1)), new locks.SharedCond()];
  const consumers = onEach(threads, (thread, i) =>
    thread.call('consume', mutex.handle, cond.handle, 500, i % 2),
  );
  for (let i = 0; i < THREADS * 500; i++) {
    mutex.withLockSync(({ value }) => value[0]++);
    cond.signal();
  }
  await consumers;
  expect(mutex.handle.value[0]).toBe(0);

  const gate = new locks.SharedGate({ isOpen: false });
  const group = new locks.SharedWaitGroup();
  const handles = [gate, new locks.SharedBarrier(THREADS), group].map(({ handle }) => handle);
  const steps = sharedInts(1);
  group.add(THREADS);
  const marching = onEach(threads, (thread, i) => thread.call('march', handles, steps, 300, i % 2));
  expect([await isPending(marching), steps[0]]).toEqual([true, 0]);
  gate.open();
  const [led] = await Promise.all([marching, group.wait()]);
  expect(led.reduce((a, b) => a + b)).toBe(300);
});

test('a process stays for a wait on another thread, and no longer', async () => {
  expect(await runProgram(new URL('./lifetime.program.ts', import.meta.url))).toBe('woken');
});

test('where a thread cannot block, Sync calls name the cure and the rest works', async () => {
  expect(await runProgram(new URL('./page.program.ts', import.meta.url))).toMatch(/^\d+ refused$/);
});
