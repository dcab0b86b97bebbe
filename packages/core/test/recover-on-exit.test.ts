import { EventEmitter, once } from 'node:events';
import { recoverOnExit } from '@syncraft/core';
import { startThread } from '@syncraft/testkit';
import { expect, test, vi } from 'vitest';

const WORKER = new URL('./recover-on-exit.worker.ts', import.meta.url);

test.each(['terminate', 'exit'])('recovers after %s, under the id the thread used', async (how) => {
  const thread = await startThread(WORKER);
  const id = await thread.call('id');
  const [watched, dropped] = [{ recover: vi.fn() }, { recover: vi.fn() }];
  const exited = once(thread.worker, 'exit');
  recoverOnExit(thread.worker, watched);
  recoverOnExit(thread.worker, dropped)();
  if (how === 'exit') thread.call('exit');
  else thread.terminate();
  await exited;
  expect(watched.recover.mock.calls).toEqual([[id]]);
  expect(dropped.recover).not.toHaveBeenCalled();
  expect(() => recoverOnExit(thread.worker, watched)).toThrow(/not yet exited.*-1/);
});

test('one failing primitive does not keep the others locked', () => {
  const worker = Object.assign(new EventEmitter(), { threadId: 4 });
  const last = { recover: vi.fn() };
  recoverOnExit(worker, { recover: () => expect.unreachable() }, last);
  expect(() => worker.emit('exit')).toThrow(AggregateError);
  expect(last.recover).toHaveBeenCalledWith(4);
});

test('bad arguments are refused at once', () => {
  const worker = Object.assign(new EventEmitter(), { threadId: 4 });
  expect(() => recoverOnExit(4)).toThrow(/worker must be.*got 4/);
  expect(() => recoverOnExit(worker, {})).toThrow(/primitives\[0\]\.recover/);
  expect(worker.listenerCount('exit')).toBe(0);
});
