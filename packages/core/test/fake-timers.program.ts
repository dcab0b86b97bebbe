import { mock } from 'node:test';
import { Worker } from 'node:worker_threads';

// All of this happens before the library loads, as under a test runner's setup file.
mock.timers.enable();
performance.now = () => 0;
for (const name of ['setImmediate', 'queueMicrotask', 'MessageChannel']) delete globalThis[name];
const { Futex, PENDING, POLL, YieldBudget } = await import('@syncraft/core/internal');

const words = new Int32Array(new SharedArrayBuffer(8));
const source = `const words = require('node:worker_threads').workerData; Atomics.store(words, 1, 7);`;
new Worker(source, { eval: true, workerData: words }).unref();
const futex = new Futex(words, 0);
console.log('polled', await futex.wait(() => Atomics.load(words, 1) || POLL));

const budget = new YieldBudget();
while (!budget.isDue());
await budget.yield();
console.log('yielded');

const timed = futex.wait(() => PENDING, { timeout: 60_000 }).catch(({ name }) => name);
mock.timers.tick(60_000);
console.log(await timed);
