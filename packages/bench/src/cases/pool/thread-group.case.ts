import { Worker } from 'node:worker_threads';
import { defineCase, type Implementation, sumBelow } from '../../index.js';
import { callers } from './callers.js';
import { type PoolSettings, type Run, threadPools } from './thread-pools.js';
import type { Order } from './thread-task.js';

type Params = { threads: number; callers: number; ms: number };

/** Tiny tasks that a peer may have out on each thread. */
const PIPELINE = 512;

function pool(start: (settings: PoolSettings) => Promise<Run>): Implementation<Params> {
  return {
    async setup({ params, latency }) {
      const { threads, ms } = params;
      const pipeline = ms === 0 && params.callers > 1 ? PIPELINE : 1;
      const run = await start({ threads, name: 'default', pipeline });
      await Promise.all(Array.from({ length: threads }, () => run({ id: 0, ms: 20 })));
      const call = (id: number) => run({ id, ms } satisfies Order) as Promise<number>;
      return { run: callers(params.callers, call, latency), idle: () => () => {} };
    },
  };
}

/** Deals orders to the threads in turn, with no queue, errors or cancellation. */
async function bareWorkers({ threads }: PoolSettings): Promise<Run> {
  const waiting = new Map<number, (result: number) => void>();
  const workers = Array.from({ length: threads }, () =>
    new Worker(new URL('./bare-worker.js', import.meta.url)).on('message', ([call, result]) => {
      waiting.get(call)?.(result);
      waiting.delete(call);
    }),
  );
  let calls = 0;
  return (order) =>
    new Promise<number>((resolve) => {
      waiting.set(++calls, resolve);
      workers[calls % threads].postMessage([calls, order]);
    });
}

export default defineCase<Params>({
  title: '`callers` tasks each await one call after another, of `ms` ms, on a pool of threads',
  unit: 'task',
  variants: [
    ...[2, 1, 4, 8].map((threads) => ({ threads, callers: 1000, ms: 0 })),
    { threads: 2, callers: 1, ms: 0 },
    { threads: 2, callers: 16, ms: 10 },
  ],
  extra: ({ threads }) => threads !== 2,
  label: ({ threads, callers }) =>
    threads === 2 && callers === 1000 ? 'A tiny task on a pool of two threads' : undefined,
  step: ({ threads, ms }) => (ms > 0 ? threads : 1),
  expected: (n) => sumBelow(n),
  implementations: {
    ...threadPools(pool),
    postMessage: {
      role: 'floor',
      only: ({ threads }) => threads === 2,
      ...pool(bareWorkers),
    },
  },
  targets: [
    {
      of: 'ThreadGroup',
      at: { threads: 2, callers: 1000 },
      vs: ['piscina', 'tinypool'],
      speedup: 5,
    },
    { of: 'ThreadGroup', at: { threads: 2, callers: 1000 }, vs: 'piscina', speedup: 10, aim: true },
    { of: 'ThreadGroup', at: { ms: 10 }, vs: ['piscina', 'tinypool'], timeWithin: 1.05 },
    { of: 'ThreadGroup', at: { callers: 1 }, metric: 'p99', vs: 'piscina', atMost: 1 },
  ],
});
