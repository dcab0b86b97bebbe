import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'vitest';

/** Checks that nothing refers to an object once `use` has put it in a container and taken it out. */
export async function expectReleased(use) {
  const ref = new WeakRef({});
  use(ref.deref());
  await nextTurn();
  gc();
  expect(ref.deref()).toBeUndefined();
}
