import { SharedMap, type SharedMapHandle } from '@syncraft/maps';
import { defineCase, grid, sum, type ThreadContext } from '../../index.js';
import { attachPeer, createPeer, fill, stringKeys, VALUES, valueSum } from './keys.js';

const SIZE = 200_000;
/** One operation in so many is timed. It is prime, so that the samples fall on reads and writes alike. */
const SAMPLE_EVERY = 251;

interface Work {
  handle: SharedMapHandle<string, number>;
  reads: number;
}

/** A write adds `VALUES`, which leaves the value's remainder, and so the checksum, as it was. */
export function visit({ handle, reads }: Work, thread: ThreadContext) {
  const map = SharedMap.from(handle);
  const keys = stringKeys(SIZE);
  return cycle(thread, (at) =>
    at % 100 < reads ? (map.get(keys[at]) as number) : map.add(keys[at], VALUES),
  );
}

export async function visitPeer(handle: object, thread: ThreadContext) {
  const map = await attachPeer(handle);
  const keys = stringKeys(SIZE);
  return cycle(thread, (at) => map.get(keys[at]) as number);
}

function cycle(thread: ThreadContext, operate: (at: number) => number) {
  let next = (thread.index * SIZE) / thread.count;
  return (n: number) => {
    let total = 0;
    let at = next;
    for (let i = thread.share(n); i > 0; i--) {
      const start = i % SAMPLE_EVERY === 0 ? performance.now() : 0;
      total += operate(at) % VALUES;
      if (start !== 0) thread.latency(performance.now() - start);
      if (++at === SIZE) at = 0;
    }
    next = at;
    return total;
  };
}

export default defineCase({
  title: 'Threads get and add on 200,000 string keys, `reads` times in 100 a get',
  unit: 'operation',
  variants: grid({ reads: [100, 50], threads: [1, 2, 4, 8] }),
  extra: ({ threads }) => threads > 2,
  step: ({ threads }) => threads * VALUES,
  expected: valueSum,
  implementations: {
    SharedMap: {
      async setup({ params, spawn }) {
        const map = new SharedMap({ key: 'string', value: 'int32' });
        fill(stringKeys(SIZE), (key, value) => map.set(key, value));
        const threads = await spawn(visit, params.threads, {
          handle: map.handle,
          reads: params.reads,
        });
        return { run: async (n) => sum(await threads.run(n)) };
      },
    },
    sharedmap: {
      package: 'sharedmap',
      // It has no atomic add.
      only: ({ reads, threads }) => reads === 100 && threads <= 2,
      async setup({ params, spawn }) {
        const map = await createPeer(SIZE);
        fill(stringKeys(SIZE), map.set);
        const threads = await spawn(visitPeer, params.threads, map.handle);
        return { run: async (n) => sum(await threads.run(n)) };
      },
    },
  },
  targets: [
    { of: 'SharedMap', at: { reads: 100, threads: 2 }, vsAt: { threads: 1 }, speedup: 1.7 },
  ],
});
