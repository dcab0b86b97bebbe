// The suite on `node:worker_threads`, for Node, Bun and Deno. This file is also the worker and the task.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { RTMContext } from '@syncraft/tsx-native';
import { runThreadGroup } from './group.js';
import { check, types, work } from './scenarios.js';
import { runFamilies, runRecovery } from './suite.js';

export default function increment(handle) {
  const context = RTMContext.from(handle);
  return context.run(context.batch().add(0, 1).add(1, 2));
}

export { work };

function start() {
  const worker = new Worker(new URL(import.meta.url), { workerData: 'scenarios' });
  return {
    watched: worker,
    terminate: () => worker.terminate(),
    run(message) {
      worker.postMessage(message);
      return once(worker, 'message');
    },
  };
}

async function runTransactions() {
  const words = new Int32Array(new SharedArrayBuffer(8));
  const { handle } = new RTMContext(words);
  const group = new types.ThreadGroup({ module: new URL(import.meta.url), size: 2 });
  await Promise.all(Array.from({ length: 100 }, () => group.run(handle)));
  await group.close();
  check([...words], [100, 200]);
  return ['tsx-native'];
}

async function runInPiscina() {
  const { Piscina } = await import('piscina');
  const piscina = new Piscina({
    filename: import.meta.url,
    name: 'work',
    minThreads: 3,
    maxThreads: 3,
  });
  const passed = await runFamilies(() => ({
    run: (message) => piscina.run(message),
    terminate() {},
  }));
  await piscina.destroy();
  return passed;
}

async function runAll() {
  return [
    ...(await runFamilies(start)),
    ...(await runRecovery(start)),
    ...(await runThreadGroup({ module: new URL('tasks.js', import.meta.url) })),
    ...(await runTransactions()),
  ];
}

if (workerData === 'scenarios') {
  parentPort.on('message', async (message) => parentPort.postMessage(await work(message)));
} else if (isMainThread) {
  const passed = process.argv.includes('piscina') ? await runInPiscina() : await runAll();
  console.log(passed.join());
}
