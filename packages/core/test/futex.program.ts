import { Worker } from 'node:worker_threads';
import { Futex, PENDING } from '@syncraft/core/internal';

const words = new Int32Array(new SharedArrayBuffer(8));
const futex = new Futex(words, 0);
const isSet = () => (Atomics.load(words, 1) ? 'woken' : PENDING);

if (process.argv[2] === 'abandon') {
  console.log(await futex.wait(isSet, { timeout: 1 }).catch(({ name }) => name));
} else {
  const source = `const words = require('node:worker_threads').workerData;
    setTimeout(() => { Atomics.store(words, 1, 1); Atomics.add(words, 0, 2); Atomics.notify(words, 0); }, 50);`;
  new Worker(source, { eval: true, workerData: words }).unref();
  console.log(
    await futex.wait(isSet, { timeout: process.argv[2] === 'timed' ? 600_000 : undefined }),
  );
}
