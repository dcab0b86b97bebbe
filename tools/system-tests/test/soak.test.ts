import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import { isDeep, reportCounts, startThreads } from '@syncraft/testkit';
import { expect, test } from 'vitest';

const WORKER = new URL('./soak.worker.ts', import.meta.url);
const THREADS = 8;
const OPERATIONS = Number(process.env.SOAK_OPERATIONS ?? 100_000_000);
const OPERATIONS_IN_A_LAP = 8;
const PHASES = 10;
/** Early and late phases are compared this many at a time, because heaps swell and shrink. */
const WINDOW = 3;

const MB = 2 ** 20;
/** Late phases come 50 million operations after early ones, so a leak of 8 bytes a lap exceeds each of these. */
const MAX_GROWTH = { heaps: 4 * MB, map: MB, process: 40 * MB };
/** Left to itself, V8 doubles each thread's nursery at some point, which adds 16 MiB and is no leak. */
const YOUNG_GENERATION = { maxYoungGenerationSizeMb: 3 };

test.runIf(isDeep)(
  'eight threads work on and on in flat memory',
  { timeout: 900_000 },
  async () => {
    const mutex = new SharedMutex(new Int32Array(new SharedArrayBuffer(4)));
    // Smaller than the number of threads, so that senders wait too.
    const channel = new SharedChannel({ capacity: 4, value: 'int32' });
    const map = new SharedMap({ key: 'string', value: 'int32' });
    const handles = { mutex: mutex.handle, channel: channel.handle, map: map.handle };
    const threads = await startThreads(THREADS, WORKER, { resourceLimits: YOUNG_GENERATION });
    await Promise.all(threads.map((thread, i) => thread.call('attach', handles, i)));

    const laps = Math.ceil(OPERATIONS / OPERATIONS_IN_A_LAP / THREADS / PHASES);
    const memory = [];
    for (let phase = 1; phase <= PHASES; phase++) {
      const results = await Promise.all(threads.map((thread) => thread.call('run', laps)));
      const total = (field) => results.reduce((sum, result) => sum + result[field], 0);
      expect(total('balance')).toBe(0);
      expect(channel.size).toBe(0);
      expect(mutex.withLockSync(({ value }) => value[0])).toBe(phase * laps * THREADS);
      expect(map.get('laps')).toBe(phase * laps * THREADS);
      memory.push({
        heaps: total('heapBytes'),
        map: map.byteLength,
        process: process.memoryUsage.rss(),
      });
    }

    const counts = { soakOperations: PHASES * laps * THREADS * OPERATIONS_IN_A_LAP };
    for (const [part, limit] of Object.entries(MAX_GROWTH)) {
      const sizes = memory.map((sample) => sample[part]);
      const growth = Math.min(...sizes.slice(-WINDOW)) - Math.max(...sizes.slice(0, WINDOW));
      expect(growth, `bytes of growth in ${JSON.stringify(memory)}`).toBeLessThan(limit);
      counts[`${part}GrowthKiB`] = Math.max(0, Math.round(growth / 1024));
    }
    reportCounts(import.meta.filename, counts);
  },
);
