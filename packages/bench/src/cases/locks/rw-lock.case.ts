import { setImmediate as nextTurn } from 'node:timers/promises';
import { Mutex, RWLock } from '@syncraft/locks';
import { defineCase, grid, type Implementation } from '../../index.js';

const TASKS = 100;

type Acquire = (isRead: boolean) => Promise<{ release(): void }>;

/** A write is in two halves with a wait between them, so a reader let in too early sees it torn. */
function guarding(create: () => Promise<Acquire>): Implementation<{ reads: number }> {
  return {
    async setup({ params: { reads }, latency }) {
      const acquire = await create();
      return {
        async run(n) {
          const record = { first: 0, second: 0 };
          let next = 0;
          let torn = 0;
          const task = async () => {
            for (let i = next++; i < n; i = next++) {
              // 37 is coprime to 100: each hundred has `reads` reads, spread among the writes.
              const isRead = (i * 37) % 100 < reads;
              const started = performance.now();
              const guard = await acquire(isRead);
              latency(performance.now() - started);
              const seen = isRead ? record.first : ++record.first;
              await nextTurn();
              if (!isRead) record.second = seen;
              if (record.first !== seen || record.second !== seen) torn++;
              guard.release();
            }
          };
          await Promise.all(Array.from({ length: TASKS }, task));
          return { torn, writes: record.second };
        },
      };
    },
  };
}

export default defineCase({
  title: `${TASKS} async tasks hold a lock for a turn of the event loop, \`reads\` times in 100 to read`,
  unit: 'access',
  variants: grid({ reads: [90, 50, 99] }),
  extra: true,
  step: 100,
  expected: (n, { reads }) => ({ torn: 0, writes: (n / 100) * (100 - reads) }),
  implementations: {
    RWLock: guarding(async () => {
      const lock = new RWLock();
      return (isRead) => (isRead ? lock.read() : lock.write());
    }),
    Mutex: guarding(async () => {
      const mutex = new Mutex();
      return () => mutex.lock();
    }),
    'async-mutex, weighted': {
      package: 'async-mutex',
      // It has no read-write lock. A writer that takes every permit of a semaphore makes one.
      ...guarding(async () => {
        const semaphore = new (await import('async-mutex')).Semaphore(TASKS);
        return async (isRead) => ({ release: (await semaphore.acquire(isRead ? 1 : TASKS))[1] });
      }),
    },
  },
});
