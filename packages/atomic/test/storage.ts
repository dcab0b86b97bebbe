import { AsyncLocalStorage } from 'node:async_hooks';
import { onTestFinished } from 'vitest';

/** It is switched off when the test ends, since it slows every promise in the process. */
export function createStorage() {
  const storage = new AsyncLocalStorage();
  onTestFinished(() => storage.disable());
  return storage;
}
