// A whole program: imports one thread pool, runs one task, and prints the result and the ms it took.
import { writeSync } from 'node:fs';

const task = new URL('../pool/thread-task.js', import.meta.url).href;
const order = { id: 1, ms: 0 };

const POOLS: Record<string, () => Promise<unknown>> = {
  async ThreadGroup() {
    const { ThreadGroup } = await import('@syncraft/pool');
    return new ThreadGroup({ module: task, size: 1 }).run(order);
  },
  async piscina() {
    const { Piscina } = await import('piscina');
    const options = { filename: task, minThreads: 1, maxThreads: 1, recordTiming: false };
    return new Piscina(options).run(order);
  },
};

const started = performance.now();
const result = await POOLS[process.argv[2]]();
writeSync(1, JSON.stringify({ result, ms: performance.now() - started }));
process.exit();
