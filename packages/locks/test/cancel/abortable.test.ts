import { getEventListeners } from 'node:events';
import { abortable, TimeoutError, withTimeout } from '@syncraft/locks';
import { isPending } from '@syncraft/testkit';
import { expect, test, vi } from 'vitest';

const forever = () => new Promise(() => {});

test('withTimeout gives the result or the error, and leaves no timer', async () => {
  vi.useFakeTimers();
  try {
    expect(await withTimeout(async () => 0, 60_000)).toBe(0);
    await expect(withTimeout(() => JSON.parse('{'), 60_000)).rejects.toThrow(SyntaxError);
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});

test('withTimeout rejects on time and tells the function, whose late error is dropped', async () => {
  const fn = vi.fn(
    (signal) => new Promise((_, reject) => signal.addEventListener('abort', reject)),
  );
  await expect(withTimeout(fn, 1)).rejects.toThrow(TimeoutError);
  expect(fn.mock.calls[0][0].reason).toBeInstanceOf(TimeoutError);
  expect(await isPending(withTimeout(forever, Infinity))).toBe(true);
});

test('abortable rejects with the reason, calls nothing when late, and leaves no listener', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  expect(await abortable(() => 'done', signal)).toBe('done');
  expect(getEventListeners(signal, 'abort')).toEqual([]);
  const fn = vi.fn(forever);
  const running = abortable(fn, signal);
  controller.abort('stop');
  await expect(running).rejects.toBe('stop');
  await expect(abortable(fn, signal)).rejects.toBe('stop');
  expect(fn.mock.calls.map(([inner]) => inner.reason)).toEqual(['stop']);
});

test('bad arguments reject', async () => {
  await expect(withTimeout(forever)).rejects.toThrow(/timeout.*undefined/);
  await expect(withTimeout(forever(), 1)).rejects.toThrow(/fn must be a function/);
  await expect(abortable(forever, {})).rejects.toThrow(/signal must be an AbortSignal/);
});
