import { WorkerGroup } from '@syncraft/pool';
import { isDeep } from '@syncraft/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deferred } from '../deferred.js';

const settings = fc.record({
  size: fc.constantFrom(1, 2, Infinity),
  capacity: fc.constantFrom(0, 2, Infinity),
  fetchSize: fc.constantFrom(1, 3),
  maxIdle: fc.constantFrom(undefined, 0, 1),
  hasHooks: fc.boolean(),
  hasRateLimit: fc.boolean(),
  ending: fc.constantFrom('close', 'destroy'),
});
const ACTIONS = ['run', 'run', 'run', 'end', 'end', 'abort', 'pause', 'resume', 'resize', 'tick'];
const scripts = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(11)), {
  maxLength: 40,
  size: 'max',
});

async function ticks(count) {
  for (let i = 0; i < count; i++) await undefined;
}

async function play({ hasHooks, hasRateLimit, ending, ...options }, script) {
  const faults = [];
  const check = (isRight, fault) => isRight || faults.push(fault);
  const [running, alive, started] = [new Map(), new Set(), new Set()];
  const [results, controllers] = [[], []];
  let isEnding = false;
  let tokens = 0;
  const group = new WorkerGroup({
    ...options,
    onStart: hasHooks
      ? (id) => check(!alive.has(id), 'id in use') && alive.add(id) && ticks(2)
      : undefined,
    onStop: hasHooks ? (id) => ticks(2).then(() => alive.delete(id)) : undefined,
    rateLimit: hasRateLimit
      ? { tryAcquire: () => ++tokens % 3 > 0, acquire: () => ticks(3) }
      : undefined,
    async task(n, { workerId }) {
      check(!group.isPaused, 'started while paused');
      check(!controllers[n].signal.aborted, 'started after its abort');
      check(running.size < group.size && workerId < group.size, 'beyond the size');
      check(!running.has(workerId) && !started.has(n), 'shared a worker, or ran twice');
      started.add(n);
      running.set(workerId, deferred());
      if (!isEnding) await running.get(workerId);
      running.delete(workerId);
    },
  });
  for (const [action, n] of script) {
    if (action === 'run') {
      const { signal } = controllers[controllers.push(new AbortController()) - 1];
      const call = group.run(results.length, n % 2 ? { signal, priority: n % 3 } : undefined);
      results.push(call.then(() => 'completed').catch(() => 'failed'));
      if (n % 2 === 0) controllers.at(-1).abort = () => {};
    } else if (action === 'end') [...running.values()][n % running.size]?.resolve();
    else if (action === 'abort') controllers.at(-1 - (n % 4))?.abort();
    else if (action === 'resize') group.resize(n % 4 || Infinity);
    else if (action === 'tick') await ticks(n);
    else group[action]();
  }
  isEnding = true;
  const ended = group[ending]();
  if (ending === 'close') for (const gate of running.values()) gate.resolve();
  await ended;
  const outcomes = await Promise.all(results);
  await ticks(20);
  const count = (outcome) => outcomes.filter((each) => each === outcome).length;
  expect([faults, group.workers, alive.size]).toEqual([[], 0, 0]);
  expect(group.stats).toMatchObject({
    queued: 0,
    running: 0,
    completed: count('completed'),
    failed: count('failed'),
  });
  if (ending === 'close') {
    expect(
      outcomes.filter((outcome, n) => outcome === 'failed' && !controllers[n].signal.aborted),
    ).toEqual([]);
  }
}

test('under any mix of calls and controls, it keeps its limits, loses no call and ends', async () => {
  const property = fc.asyncProperty(settings, scripts, play);
  await fc.assert(property, { seed: 16, numRuns: isDeep ? 20_000 : 600, timeout: 10_000 });
});
