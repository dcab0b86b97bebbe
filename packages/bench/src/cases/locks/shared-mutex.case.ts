import {
  SharedMutex,
  type SharedMutexHandle,
  SharedSemaphore,
  type SharedSemaphoreHandle,
} from '@syncraft/locks';
import { defineCase, grid, type Implementation, type ThreadBody } from '../../index.js';
import { tallyShares } from './shares.js';

/*
 * The threads race for the same `n` increments, so a lock that starves one shows in its share.
 * Each returns how many it made.
 */

const sharedInts = (length: number) => new Int32Array(new SharedArrayBuffer(4 * length));

interface Data<Lock> {
  lock: Lock;
  counter: Int32Array;
}

export function withMutex({ lock, counter }: Data<SharedMutexHandle>) {
  const mutex = SharedMutex.from(lock);
  return (n: number) => {
    for (let made = 0; ; made++) {
      const guard = mutex.lockSync();
      const isDone = counter[0] === n;
      if (!isDone) counter[0]++;
      guard.release();
      if (isDone) return made;
    }
  };
}

export function withSemaphore({ lock, counter }: Data<SharedSemaphoreHandle>) {
  const semaphore = SharedSemaphore.from(lock);
  return (n: number) => {
    for (let made = 0; ; made++) {
      const permit = semaphore.acquireSync();
      const isDone = counter[0] === n;
      if (!isDone) counter[0]++;
      permit.release();
      if (isDone) return made;
    }
  };
}

/** Drepper's three-state futex lock: 0 is free, 1 is held, 2 is held with waiters. */
export function withBareAtomics({ lock, counter }: Data<Int32Array>) {
  return (n: number) => {
    for (let made = 0; ; made++) {
      if (Atomics.compareExchange(lock, 0, 0, 1) !== 0) {
        while (Atomics.exchange(lock, 0, 2) !== 0) Atomics.wait(lock, 0, 2);
      }
      const isDone = counter[0] === n;
      if (!isDone) counter[0]++;
      if (Atomics.exchange(lock, 0, 0) === 2) Atomics.notify(lock, 0, 1);
      if (isDone) return made;
    }
  };
}

function racing<Lock>(
  body: ThreadBody<Data<Lock>, number>,
  create: () => Lock,
  idle?: () => () => unknown,
): Implementation<{ threads: number }> {
  return {
    async setup({ params, spawn, report }) {
      const counter = sharedInts(32);
      const threads = await spawn(body, params.threads, { lock: create(), counter });
      return {
        before: () => counter.fill(0),
        run: (n) => threads.run(n),
        after: tallyShares(report),
        idle: params.threads === 1 ? idle : undefined,
      };
    },
  };
}

function waitBehindHolder(): () => unknown {
  const mutex = new SharedMutex();
  const guard = mutex.lockSync();
  const waiting = mutex.withLock(() => {});
  return () => {
    guard.release();
    return waiting;
  };
}

export default defineCase({
  title: 'Threads race to increment one plain counter under a lock',
  unit: 'lock',
  variants: grid({ threads: [1, 2, 4, 8] }),
  // A lock that lets two threads in has them count the same increment.
  extra: ({ threads }) => threads > 2,
  expected: (n) => n,
  implementations: {
    SharedMutex: racing(withMutex, () => new SharedMutex().handle, waitBehindHolder),
    SharedSemaphore: racing(withSemaphore, () => new SharedSemaphore(1).handle),
    'bare Atomics': { role: 'floor', ...racing(withBareAtomics, () => sharedInts(32)) },
  },
  targets: [
    { of: 'SharedMutex', at: { threads: 1 }, vs: 'bare Atomics', timeWithin: 1.3 },
    ...[2, 8].flatMap((threads) => [
      { of: 'SharedMutex', at: { threads }, vsAt: { threads: 1 }, speedup: 0.5, aim: true },
      { of: 'SharedMutex', at: { threads }, metric: 'least share', atLeast: 0.25, aim: true },
    ]),
  ],
});
