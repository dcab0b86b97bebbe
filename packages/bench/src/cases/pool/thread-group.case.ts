import { Worker } from 'node:worker_threads';
import { ThreadGroup } from '@syncraft/pool';
import { defineCase, type Implementation, sumBelow } from '../../index.js';
import { callers } from './callers.js';
import type { Order } from './thread-task.js';

type Params = { threads: number; callers: number; ms: number };

const MODULE = new URL('./thread-task.js', import.meta.url).href;
/** Tiny tasks that a peer may have out on each thread. Their default of 1 is three times slower. */
const PIPELINE = 512;

function pool(
  start: (threads: number, pipeline: number) => Promise<{ run(order: Order): Promise<number> }>,
): Implementation<Params> {
  return {
    async setup({ params, latency }) {
      const { threads, ms } = params;
      const started = await start(threads, ms === 0 && params.callers > 1 ? PIPELINE : 1);
      await Promise.all(Array.from({ length: threads }, () => started.run({ id: 0, ms: 20 })));
      return {
        run: callers(params.callers, (id) => started.run({ id, ms }), latency),
        idle: () => () => {},
      };
    },
  };
}

/** Deals orders to the threads in turn, with no queue, errors or cancellation. */
function bareWorkers(threads: number) {
  const waiting = new Map<number, (result: number) => void>();
  const workers = Array.from({ length: threads }, () =>
    new Worker(new URL('./bare-worker.js', import.meta.url)).on('message', ([call, result]) => {
      waiting.get(call)?.(result);
      waiting.delete(call);
    }),
  );
  let calls = 0;
  return {
    run: (order: Order) =>
      new Promise<number>((resolve) => {
        waiting.set(++calls, resolve);
        workers[calls % threads].postMessage([calls, order]);
      }),
  };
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
    ThreadGroup: pool(async (size) => new ThreadGroup<Order, number>({ module: MODULE, size })),
    piscina: {
      package: 'piscina',
      ...pool(async (threads, concurrentTasksPerWorker) => {
        const { Piscina } = await import('piscina');
        const limits = { minThreads: threads, maxThreads: threads, concurrentTasksPerWorker };
        return new Piscina({ filename: MODULE, ...limits, recordTiming: false });
      }),
    },
    tinypool: {
      package: 'tinypool',
      ...pool(async (threads, concurrentTasksPerWorker) => {
        const { Tinypool } = await import('tinypool');
        return new Tinypool({
          filename: MODULE,
          minThreads: threads,
          maxThreads: threads,
          concurrentTasksPerWorker,
        });
      }),
    },
    postMessage: {
      role: 'floor',
      only: ({ threads }) => threads === 2,
      ...pool(async (threads) => bareWorkers(threads)),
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
  ],
});
