import { WorkerGroup } from '@syncraft/pool';
import { type Context, defineCase, grid, sumBelow } from '../../index.js';

const SIZE = 8;
const task = async (i: number) => i;

/** Latency is that of a whole burst. */
function bursts(
  { params: { burst }, latency }: Context<{ burst: number }>,
  call: (i: number) => Promise<number>,
) {
  return {
    idle: () => () => {},
    async run(n: number) {
      let sum = 0;
      for (let i = 0; i < n; i += burst) {
        const start = performance.now();
        const results: Promise<number>[] = [];
        for (let j = 0; j < burst; j++) results.push(call(i + j));
        for (const result of await Promise.all(results)) sum = (sum + result) | 0;
        latency(performance.now() - start);
      }
      return sum;
    },
  };
}

export default defineCase({
  title: 'Queue `burst` tiny async tasks for eight workers, and await their results',
  unit: 'task',
  variants: grid({ burst: [1000, 10_000] }),
  label: ({ burst }) =>
    burst === 1000 ? 'A tiny async task under a concurrency limit' : undefined,
  step: ({ burst }) => burst,
  expected: (n) => sumBelow(n),
  implementations: {
    WorkerGroup: {
      setup(context) {
        const group = new WorkerGroup({ task, size: SIZE });
        return bursts(context, (i) => group.run(i));
      },
    },
    'p-limit': {
      package: 'p-limit',
      async setup(context) {
        const limit = (await import('p-limit')).default(SIZE);
        return bursts(context, (i) => limit(task, i));
      },
    },
    fastq: {
      package: 'fastq',
      async setup(context) {
        const queue = (await import('fastq')).default.promise(task, SIZE);
        const note = "runs a task in another caller's async context";
        return { ...bursts(context, (i) => queue.push(i)), note };
      },
    },
    'no limit': { role: 'floor', setup: (context) => bursts(context, task) },
  },
  targets: [
    { of: 'WorkerGroup', vs: 'p-limit', speedup: 3 },
    { of: 'WorkerGroup', vs: 'fastq', speedup: 2 },
  ],
});
