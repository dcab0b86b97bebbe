import { ConcurrentMap } from '@syncraft/maps';
import { defineCase, grid, type Subject, sum } from '../../index.js';

const TASKS = 100;

function counting(
  keys: number,
  map: { values(): Iterable<number>; clear(): void },
  increment: (key: number) => Promise<unknown>,
): Subject {
  const task = async (first: number, n: number): Promise<void> => {
    for (let i = first; i < n; i += TASKS) await increment(i % keys);
  };
  return {
    before: () => map.clear(),
    run: (n) => Promise.all(Array.from({ length: TASKS }, (_, first) => task(first, n))),
    after: () => sum(map.values()),
  };
}

const addOne = async (count = 0): Promise<number> => count + 1;

export default defineCase({
  title: '100 tasks increment counters, with an await between the read and the write',
  unit: 'update',
  variants: grid({ keys: [1000, 1] }),
  extra: true,
  expected: (n) => n,
  implementations: {
    ConcurrentMap: {
      setup({ params }) {
        const map = new ConcurrentMap<number, number>();
        return counting(params.keys, map, (key) => map.update(key, addOne));
      },
    },
    'Map and an async-mutex for each key': {
      package: 'async-mutex',
      async setup({ params }) {
        const { Mutex } = await import('async-mutex');
        const map = new Map<number, number>();
        const locks = Array.from({ length: params.keys }, () => new Mutex());
        return counting(params.keys, map, (key) =>
          locks[key].runExclusive(async () => map.set(key, await addOne(map.get(key)))),
        );
      },
    },
  },
});
