import { checkWait, labelWait, WaitQueue } from '@syncraft/core/internal';
import { waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';

for (const priority of [0, 5]) {
  waitContract(`WaitQueue at priority ${priority}`, () => {
    const queue = new WaitQueue();
    let free = false;
    return {
      async wait(options) {
        checkWait(options);
        if (!free) await queue.wait(undefined, labelWait(options, 'WaitQueue.wait'), priority);
        free = false;
      },
      allow() {
        if (queue.first) queue.resolve(queue.first, undefined);
        else free = true;
      },
    };
  });
}

test.each(['priority', 'compare'])('order by %s matches a stable sort under removal', (by) => {
  const step = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.record({ add: fc.constantFrom(-Infinity, -2, 0, 0, 1, 7, Infinity) }),
    },
    { weight: 1, arbitrary: fc.record({ remove: fc.nat() }) },
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const queue = new WaitQueue(by === 'compare' ? { compare: (a, b) => b - a } : undefined);
      const model = [];
      for (const { add, remove } of steps) {
        if (add !== undefined) {
          model.push(queue.add(add, vi.fn, vi.fn, undefined, by === 'priority' ? add : 0));
          model.sort((a, b) => b.data - a.data || 0);
        } else if (model.length > 0) {
          expect(queue.remove(model.splice(remove % model.length, 1)[0])).toBe(true);
        }
      }
      expect(queue.size).toBe(model.length);
      for (const waiter of model) {
        expect(queue.first).toBe(waiter);
        expect([queue.remove(waiter), queue.remove(waiter)]).toEqual([true, false]);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('100,000 waiters cancel from the middle outwards', () => {
  const queue = new WaitQueue();
  const waiters = Array.from({ length: 100_000 }, (_, i) => queue.add(i, vi.fn, vi.fn));
  for (let i = 0; i < 49_999; i++) {
    queue.remove(waiters[50_000 + i]);
    queue.remove(waiters[49_999 - i]);
  }
  expect(queue.toArray().map(({ data }) => data)).toEqual([0, 99_999]);
});

test('a timeout beyond the range of timers fires on time', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [reject, onCancel] = [vi.fn(), vi.fn()];
  new WaitQueue({ onCancel }).add('job', vi.fn(), reject, { timeout: 2 ** 33 });
  vi.advanceTimersByTime(2 ** 33 - 1);
  expect(reject).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(reject.mock.calls).toMatchObject([[{ code: 'SYNCRAFT_TIMEOUT' }]]);
  expect(onCancel.mock.calls).toEqual([['job']]);
});

test('cancelling one call of a batch never offers another of it', async () => {
  const offered = [];
  const queue = new WaitQueue({ onCancel: () => offered.push(queue.first?.data) });
  const controller = new AbortController();
  const batch = [1, 2, 3].map((n) => queue.wait(n, { signal: controller.signal }).catch((r) => r));
  queue.wait('other');
  controller.abort('stop');
  expect(offered).toEqual(['other', 'other', 'other']);
  expect(await Promise.all(batch)).toEqual(['stop', 'stop', 'stop']);
});

test('a signal that aborted after it was checked still cancels the call', async () => {
  const queue = new WaitQueue();
  const waiting = queue.wait(1, { signal: AbortSignal.abort('late') });
  expect(queue.size).toBe(0);
  await expect(waiting).rejects.toBe('late');
});

test('a timer that was started before timers were faked is cleared for real', async () => {
  const onCancel = vi.fn();
  const queue = new WaitQueue({ onCancel });
  const cleared = vi.spyOn(globalThis, 'clearTimeout');
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const waiter = queue.add(1, vi.fn(), vi.fn(), { timeout: 60_000 });
  vi.useFakeTimers();
  queue.resolve(waiter, undefined);
  expect(cleared).toHaveBeenCalledOnce();
});

test('a signal passed in place of the options is refused', () => {
  expect(() => checkWait(new AbortController().signal)).toThrow(/options must be { signal }/);
});
