import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import { isDeep, reportCounts, startThreads } from '@syncraft/testkit';
import { assertLinearizable, lockModel, mapModel, queueModel } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';

const WORKER = new URL('./histories.worker.ts', import.meta.url);
const THREADS = 4;
const CALLS = 600;
const ROUNDS = isDeep ? 60 : 3;

const word = () => new Int32Array(new SharedArrayBuffer(4));
const channel = (value) => () => new SharedChannel({ capacity: 3, value });

test.each([
  ['SharedMutex', () => new SharedMutex(), lockModel()],
  ['SharedChannel of int32', channel('int32'), queueModel({ capacity: 3 })],
  ['SharedChannel of any', channel('any'), queueModel({ capacity: 3 })],
  ['SharedMap', () => new SharedMap({ key: 'string', value: 'int32', shards: 2 }), mapModel()],
])('%s is linearizable on free-running threads', { timeout: 600_000 }, async (_, create, model) => {
  const threads = await startThreads(THREADS, WORKER, { isInlined: true });
  for (let seed = 0; seed < ROUNDS; seed++) {
    const { handle } = create();
    const round = { handle, clock: word(), gate: word(), threads: THREADS, calls: CALLS, seed };
    const histories = await Promise.all(threads.map((thread, i) => thread.call('run', round, i)));
    const freeRunningCalls = assertLinearizable(model, histories);
    expect(freeRunningCalls).toBeGreaterThanOrEqual(THREADS * CALLS);
    reportCounts(import.meta.filename, { freeRunningCalls });
  }
});
