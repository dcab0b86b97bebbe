import { startThreads } from '@syncraft/testkit';
import { HLEMutex, NativeSpinMutex } from '@syncraft/tsx-native';
import { expect, test } from 'vitest';
import { CONTEXTS, shared } from './context.contract.js';
import { WORKER } from './lock.contract.js';

const THREADS = 3;
const LOCKINGS = 50_000;
const BATCHES = 1000;

export function threadsContract() {
  // One test, since starting the threads takes longer than their work.
  test('threads exclude each other and each effect happens once, also across back ends', async () => {
    const threads = await startThreads(THREADS, WORKER);
    expect(await threads[0].call('useTypeScript')).toBe('typescript');
    const all = (...call) => Promise.all(threads.map((thread, i) => thread.call(...call, i)));

    for (const Lock of [HLEMutex, NativeSpinMutex]) {
      const counter = shared(Int32Array, [0]);
      await all('count', new Lock({ attempts: 20 }).handle, counter, LOCKINGS);
      expect(counter[0], Lock.name).toBe(THREADS * LOCKINGS);
    }

    for (const [name, create] of Object.entries(CONTEXTS)) {
      const isRTM = name === 'RTMContext';
      const array = shared(isRTM ? Int32Array : BigInt64Array, [0, 50, 50, 50, 50, 50]);
      const { context, handles } = create(array);
      const results = await all('trade', handles, BATCHES);
      const totals = results.map((result) => result.totals);
      expect(totals, name).toEqual(Array(THREADS).fill([250]));
      expect(Number(array[0]), name).toBe(results.reduce((sum, r) => sum + r.succeeded, 0));
      if (!isRTM) continue;
      expect(context.stats.commits + context.stats.fallbacks).toBe(THREADS * BATCHES * 20);
    }
  });
}
