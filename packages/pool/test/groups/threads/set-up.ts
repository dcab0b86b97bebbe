import { ThreadGroup } from '@syncraft/pool';
import { bundle } from '@syncraft/testkit';
import { expect, onTestFinished } from 'vitest';

export const module = await bundle(new URL('./thread-tasks.ts', import.meta.url));
export const words = (length) => new Int32Array(new SharedArrayBuffer(4 * length));
export const source = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
export const reasonOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (reason) => reason,
  );

/** A group of one thread on thread-tasks.ts, which is closed after the test. */
export function create({ workerData, ...options } = {}) {
  const group = new ThreadGroup({ module, size: 1, workerOptions: { workerData }, ...options });
  onTestFinished(() => group.close());
  return group;
}

/** Keeps a thread of the group busy until the returned function is called. */
export function block(group) {
  const gate = words(2);
  group.run(['block', gate]);
  blockUntil(() => Atomics.load(gate, 1));
  return () => Atomics.store(gate, 0, 1) && Atomics.notify(gate, 0);
}

/** Waits without a turn of the event loop. */
export function blockUntil(test) {
  const end = performance.now() + 15_000;
  while (!test() && performance.now() < end) Atomics.wait(words(1), 0, 0, 1);
  expect(test()).toBeTruthy();
}
