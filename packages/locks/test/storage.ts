import { AsyncLocalStorage } from 'node:async_hooks';
import { onTestFinished } from 'vitest';

/** An `AsyncLocalStorage` for one test. Left enabled, it slows every promise of the later tests. */
export function createStorage() {
  const storage = new AsyncLocalStorage();
  onTestFinished(() => storage.disable());
  return storage;
}
