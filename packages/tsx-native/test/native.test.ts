import { readFileSync } from 'node:fs';
import { startThreads } from '@syncraft/testkit';
import { capabilities, RTMContext } from '@syncraft/tsx-native';
import { describe, expect, test } from 'vitest';
import { canCompile } from './compiler.js';
import { contextContract, shared } from './context.contract.js';
import { instructionsContract } from './instructions.contract.js';
import { lockContract, WORKER } from './lock.contract.js';
import { threadsContract } from './threads.contract.js';

describe.runIf(canCompile)('the native back end', () => {
  test('is in use wherever it can be built', () => {
    expect(capabilities().backend).not.toBe('typescript');
  });

  test.runIf(process.platform === 'linux')('finds RTM where the kernel does', () => {
    const cpuinfo = readFileSync('/proc/cpuinfo', 'utf8');
    expect(capabilities().hasRTM).toBe(/\brtm\b/.test(cpuinfo));
    expect(cpuinfo).toContain(capabilities().brand);
  });

  lockContract();
  contextContract();
  instructionsContract();
  threadsContract();
});

describe.runIf(capabilities().hasRTM)('on RTM hardware', () => {
  test('uncontended transactions commit', () => {
    const array = shared(Int32Array, [0]);
    const context = new RTMContext(array, { skip: 0 });
    const batch = context.batch();
    for (let i = 0; i < 10_000; i++) batch.add(0, 1).end();
    expect([context.run(batch), array[0]]).toEqual([10_000, 10_000]);
    expect(context.stats.commits).toBeGreaterThan(0);
  });

  test('a transaction that finds the lock taken aborts', () => {
    const context = new RTMContext(shared(Int32Array, [0]), { skip: 0 });
    const batch = context.batch().add(0, 1);
    for (let i = 0; i < 100; i++) expect(() => context.atomic(() => context.run(batch))).toThrow();
    expect(context.stats.commits).toBe(0);
    expect(context.stats.aborts.explicit).toBeGreaterThan(0);
  });

  test('commits and fallbacks on many threads keep the total', async () => {
    const context = new RTMContext(shared(Int32Array, [0, ...Array(1000).fill(50)]), { skip: 0 });
    const threads = await startThreads(8, WORKER);
    const handles = { context: context.handle };
    const results = await Promise.all(threads.map((t, i) => t.call('trade', handles, 2000, i)));
    expect(results.map(({ totals }) => totals)).toEqual(Array(8).fill([50_000]));
    expect(context.stats.commits).toBeGreaterThan(0);
  });
});
