import { Spinner, TimeoutError } from '@syncraft/locks';
import { waitContract } from '@syncraft/testkit';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

function blocked() {
  let isReady = false;
  return {
    wait: (options) => new Spinner().waitFor(() => isReady, options),
    allow() {
      isReady = true;
    },
  };
}
waitContract('Spinner.waitFor', blocked, 'all');

/** The sleeps that 40 rounds ask for. */
function sleepsOf(spinner) {
  spinner.spinSync();
  const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  for (let i = 0; i < 40; i++) spinner.spinSync();
  const sleeps = wait.mock.calls.map((call) => call[3]);
  wait.mockRestore();
  return sleeps;
}

test.each([
  ['eager', 1],
  ['balanced', 10],
  [undefined, 10],
  ['patient', 100],
  ['idle', 1000],
  [3, 3],
])('%s spins, then doubles its sleep up to %d ms, and can start over', (backoff, longest) => {
  const spinner = new Spinner({ backoff });
  const sleeps = sleepsOf(spinner);
  expect(sleeps.length).toBeLessThan(40);
  expect(sleeps.slice(1)).toEqual(sleeps.slice(0, -1).map((ms) => Math.min(2 * ms, longest)));
  expect(sleeps.at(-1)).toBe(longest);
  spinner.reset();
  expect(sleepsOf(spinner)).toEqual(sleeps);
});

test('busy never sleeps, yet lets timers run', async () => {
  const spinner = new Spinner({ backoff: 'busy' });
  expect(sleepsOf(spinner)).toEqual([]);
  let answer = 0;
  setTimeout(() => answer++, 2);
  expect(await spinner.waitFor(() => answer)).toBe(1);
});

test('a custom delay is asked for each round, and a cancelled round is not used up', async () => {
  const backoff = vi.fn((round) => (round === 1 ? 60_000 : 0));
  const spinner = new Spinner({ backoff });
  await spinner.spin();
  await expect(spinner.spin({ timeout: 1 })).rejects.toThrow(TimeoutError);
  await expect(spinner.spin({ timeout: 1 })).rejects.toThrow(TimeoutError);
  expect(backoff.mock.calls).toEqual([[0], [1], [1]]);
});

test('waitForSync gives the truthy value, and cuts a long sleep short at its timeout', () => {
  let looks = 0;
  expect(new Spinner().waitForSync(() => ++looks > 12 && 'ready')).toBe('ready');
  const slow = new Spinner({ backoff: () => 1e9 });
  expect(() => slow.waitForSync(() => 0, { timeout: 2 })).toThrow(TimeoutError);
});

test('bad back-offs and conditions are refused', async () => {
  expect(() => new Spinner({ backoff: 'fast' })).toThrow(/backoff must be one of "busy"/);
  expect(() => new Spinner({ backoff: Infinity })).toThrow(RangeError);
  expect(() => new Spinner({ backoff: () => -1 }).spinSync()).toThrow(/result of backoff/);
  await expect(new Spinner().waitFor(async () => false)).rejects.toThrow(/synchronous/);
  await expect(new Spinner().waitFor(true)).rejects.toThrow(/condition must be a function/);
});
