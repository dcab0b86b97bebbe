import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import type { ThreadBody } from '../case.js';
import { record } from './histogram.js';
import { load } from './load.js';
import type { ThreadData } from './threads.js';

const { assignment, body, data, index, count, arrivals, histogram }: ThreadData = workerData;

// The main thread may be blocked, waiting for this one, and would never see an 'error' event.
process.on('uncaughtException', (error) => {
  writeSync(2, `${inspect(error)}\n`);
  process.kill(process.pid, 'SIGKILL');
});

function startTogether(): void {
  const arrived = Atomics.add(arrivals, 0, 1) + 1;
  const everyone = Math.ceil(arrived / count) * count;
  if (arrived === everyone) Atomics.notify(arrivals, 0);
  for (let seen = arrived; seen < everyone; seen = Atomics.load(arrivals, 0)) {
    Atomics.wait(arrivals, 0, seen);
  }
}

const { implementation, exports } = await load(assignment);
if (assignment.params.mixed) await implementation.mix?.(assignment.params);
const run = await (exports[body] as ThreadBody<unknown, unknown>)(data, {
  index,
  count,
  share: (n) => Math.floor(n / count) + (index < n % count ? 1 : 0),
  latency: (ms) => record(histogram, ms),
});
parentPort?.on('message', async (n: number) => {
  startTogether();
  parentPort?.postMessage(await run(n));
});
parentPort?.postMessage('ready');
