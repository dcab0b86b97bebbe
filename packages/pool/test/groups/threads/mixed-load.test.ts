import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeep } from '@syncraft/testkit';
import { seededRandom } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';
import { create, words } from './set-up.js';

const CALLS = 1500;
const SETTINGS = [
  { size: 2, tasksPerThread: 3, recycleAfter: 500 },
  { size: 1 },
  { size: 3, fetchSize: 4 },
];
const RUNS = Array.from({ length: isDeep ? 24 : 2 }, (_, seed) => [seed, SETTINGS[seed % 3]]);

test.each(RUNS)(
  'mixed calls run at most once and all settle: seed %d, %o',
  async (seed, settings) => {
    const random = seededRandom(seed);
    const pick = (...items) => items[Math.floor(random() * items.length)];
    const runs = words(CALLS);
    const errors = [];
    const group = create({ ...settings, workerData: runs, onError: (error) => errors.push(error) });
    const { tally } = group.tasks();
    const deaths = [Math.floor(random() * CALLS)];
    const calls = [];
    let controller = new AbortController();
    await tally({ id: 0 }).then(() => runs.fill(0));

    for (let id = 0; id < CALLS; id++) {
      const moved = random() < 0.1 && new ArrayBuffer(8);
      const load = moved || pick(1, 1, 1, 'x'.repeat(200), 'x'.repeat(100_000), runs);
      const fate = deaths.includes(id) ? 'die' : pick('return', 'return', 'throw', 'await');
      const call = { id, fate, progress: [], isCancellable: random() < 0.3 };
      const options = {
        priority: pick(0, 0, 0, 1, -1),
        transfer: moved ? [moved] : undefined,
        onProgress: (value) => call.progress.push(value),
        ...(call.isCancellable && pick({ signal: controller.signal }, { timeout: 20 * random() })),
      };
      const settled = tally({ id, fate, load }, options).catch(
        (error) => error?.name ?? -error - 1,
      );
      calls.push(settled.then((outcome) => ({ ...call, outcome })));
      if (random() < 0.02) {
        controller.abort();
        controller = new AbortController();
      }
      if (random() < 0.01) group.pause();
      if (random() < 0.002) group.resize(pick(1, 2, 3));
      if (random() < 0.1) await nextTurn().then(() => group.resume());
      if (random() < 0.02 && !group.isPaused) await calls[id];
    }
    await group.close();

    const results = await Promise.all(calls);
    const died = results.filter(({ outcome }) => outcome === 'OwnerDiedError');
    const wrong = results.filter(({ id, fate, outcome, progress, isCancellable }) => {
      if (runs[id] > 1) return true;
      if (outcome === 'OwnerDiedError') return false;
      if (typeof outcome === 'string')
        return !isCancellable || !/^(Abort|Timeout)Error$/.test(outcome);
      return outcome !== (fate === 'throw' ? -id - 1 : id) || `${progress}` !== `${id}`;
    });
    expect([wrong, errors, group.pending]).toEqual([[], [], 0]);
    expect(died.length).toBeLessThanOrEqual(settings.tasksPerThread ?? 1);
  },
);
