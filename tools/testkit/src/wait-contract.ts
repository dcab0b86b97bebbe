import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { isPending } from './promises.js';

/** One waiting method, on a fresh primitive in a state where the method has to wait. */
export interface Blocked {
  wait(options?: { signal?: AbortSignal; timeout?: number }): Promise<unknown>;
  /**
   * Lets the next waiter through, or the next caller if none waits. It is called again only after
   * that call has resolved. If the method acquires a guard, this releases the latest one.
   */
  allow(): unknown;
}

/** Enough waits that a cost which grows with their number runs into the test's time limit. */
const CROWD = 20_000;

/** All that a test may fake but `performance`, so that the real clock disagrees with the timers. */
const FAKED = [
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'clearImmediate',
  'queueMicrotask',
  'Date',
] as const;

const granted = (): string => 'granted';

const BAD_OPTIONS: [options: unknown, type: ErrorConstructor, names: RegExp][] = [
  [{ timeout: -1 }, RangeError, /timeout.*-1/],
  [{ timeout: Number.NaN }, RangeError, /timeout.*NaN/],
  [{ timeout: '5' }, TypeError, /timeout.*"5"/],
  [{ signal: {} }, TypeError, /signal.*AbortSignal/],
  [100, TypeError, /options.*100/],
  [null, TypeError, /options.*null/],
];

/**
 * What every async waiting method promises about aborts, timeouts and order.
 * `wakes` is `'all'` where one `allow` frees every waiter, as for a gate.
 */
export function waitContract(
  name: string,
  create: () => Blocked | Promise<Blocked>,
  wakes: 'one' | 'all' = 'one',
): void {
  describe(`${name} keeps the wait contract`, () => {
    test('an aborted waiter leaves at once, and the others keep their order', async () => {
      const subject = await create();
      const controller = new AbortController();
      const [a, b, c] = [undefined, controller.signal, undefined].map((signal) =>
        subject.wait({ signal }),
      );
      controller.abort('stop');
      await expect(b).rejects.toBe('stop');
      expect(await isPending(a)).toBe(true);
      await subject.allow();
      await a;
      if (wakes === 'one') {
        expect(await isPending(c)).toBe(true);
        await subject.allow();
      }
      await c;
    });

    test('an aborted signal rejects a call that could go ahead, and takes nothing', async () => {
      const subject = await create();
      await subject.allow();
      await expect(subject.wait({ signal: AbortSignal.abort('late') })).rejects.toBe('late');
      await subject.wait();
    });

    test.each(['cancel_then_grant', 'grant_then_cancel'])('%s loses no turn', async (order) => {
      const subject = await create();
      const controller = new AbortController();
      const first = subject.wait({ signal: controller.signal }).then(
        () => 'granted',
        (reason) => reason,
      );
      const second = subject.wait();
      if (order === 'cancel_then_grant') controller.abort('cancelled');
      const allowed = subject.allow();
      controller.abort('cancelled');
      await allowed;
      if (order === 'cancel_then_grant') expect(await first).toBe('cancelled');
      if ((await first) === 'granted' && wakes === 'one') {
        expect(await isPending(second)).toBe(true);
        await subject.allow();
      }
      await second;
    });

    test('one abort cancels a batch, even if an earlier listener makes way for it', async () => {
      const subject = await create();
      const controller = new AbortController();
      const { signal } = controller;
      let allowed: unknown;
      signal.addEventListener('abort', () => {
        allowed = subject.allow();
      });
      const batch = [1, 2, 3].map(() => subject.wait({ signal }).then(granted, (r) => r));
      const last = subject.wait();
      controller.abort('stop');
      expect(await Promise.all(batch)).toEqual(['stop', 'stop', 'stop']);
      await allowed;
      await last;
    });

    test('an abort is seen though another listener stops the event', async () => {
      const subject = await create();
      const controller = new AbortController();
      const { signal } = controller;
      signal.addEventListener('abort', (event) => event.stopImmediatePropagation());
      const waiting = subject.wait({ signal });
      controller.abort('stop');
      await expect(waiting).rejects.toBe('stop');
    });

    test('a timeout follows a faked setTimeout, and a wait needs no other timer', async () => {
      const subject = await create();
      vi.useFakeTimers({ toFake: [...FAKED] });
      try {
        const timed = subject.wait({ timeout: 60_000 }).then(granted, (error) => error.code);
        await vi.advanceTimersByTimeAsync(0);
        const next = subject.wait();
        await vi.runAllTimersAsync();
        expect(await timed).toBe('SYNCRAFT_TIMEOUT');
        await subject.allow();
        await next;
      } finally {
        vi.useRealTimers();
      }
    });

    test('a timeout names the type and the call', async () => {
      const subject = await create();
      await expect(subject.wait({ timeout: 0 })).rejects.toThrow(/^[\w.]+ timed out after 0 ms/);
    });

    test.each([0, 2.5])('a timeout of %d ms is never early, and takes nothing', async (timeout) => {
      const subject = await create();
      const start = performance.now();
      await expect(subject.wait({ timeout })).rejects.toMatchObject({ code: 'SYNCRAFT_TIMEOUT' });
      expect(performance.now() - start).toBeGreaterThanOrEqual(timeout);
      const next = subject.wait();
      await subject.allow();
      await next;
    });

    test.each([2 ** 31, Infinity])('a timeout of %d ms keeps waiting', async (timeout) => {
      const subject = await create();
      const waiting = subject.wait({ timeout });
      expect(await isPending(waiting)).toBe(true);
      await subject.allow();
      await waiting;
    });

    test('bad options reject, by name, and take nothing', async () => {
      const subject = await create();
      await subject.allow();
      for (const [options, type, names] of BAD_OPTIONS) {
        const refused = subject.wait(options as undefined);
        await expect(refused).rejects.toThrow(type);
        await expect(refused).rejects.toThrow(names);
      }
      await subject.wait();
    });

    test('a granted wait leaves no timer and no listener', async () => {
      const subject = await create();
      const { signal } = new AbortController();
      const started = vi.spyOn(globalThis, 'setTimeout');
      const cleared = vi.spyOn(globalThis, 'clearTimeout');
      try {
        const waiting = subject.wait({ signal, timeout: 60_000 });
        await subject.allow();
        await waiting;
        const leftover = started.mock.results.filter(
          ({ value }, i) =>
            Number(started.mock.calls[i][1]) > 1000 &&
            !cleared.mock.calls.some(([timer]) => timer === value),
        );
        expect(leftover).toEqual([]);
        expect(getEventListeners(signal, 'abort')).toEqual([]);
      } finally {
        started.mockRestore();
        cleared.mockRestore();
      }
    });

    test('a crowd on one signal shares one listener, and all of it leaves', async () => {
      const subject = await create();
      const controller = new AbortController();
      const { signal } = controller;
      const crowd = Array.from({ length: CROWD }, () => subject.wait({ signal }).catch((r) => r));
      const last = subject.wait();
      expect(getEventListeners(signal, 'abort').length).toBeLessThanOrEqual(1);
      controller.abort('stop');
      expect(new Set(await Promise.all(crowd))).toEqual(new Set(['stop']));
      expect(getEventListeners(signal, 'abort')).toEqual([]);
      await subject.allow();
      await last;
    });
  });
}
