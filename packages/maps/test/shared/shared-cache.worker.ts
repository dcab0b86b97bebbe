import assert from 'node:assert/strict';
import { SharedCache } from '@syncraft/maps';
import { seededRandom } from '@syncraft/testkit/history';

/** Text that names its key throughout, so that a torn value or another key's shows. */
export function textFor(key) {
  return `${key},`.repeat(1 + ((((key * 37) % 23) ** 2) >> 1));
}

/** Reads and fills, and returns how many reads hit. */
export function churn(handle, seed, rounds, progress) {
  const cache = SharedCache.from(handle);
  const random = seededRandom(seed);
  let hits = 0;
  for (let i = 0; i < rounds; i++) {
    const key = Math.floor(random() ** 3 * 6000);
    const found = cache.get(key);
    if (found === undefined) cache.set(key, textFor(key), i % 4 ? undefined : { ttl: 1 });
    else hits++;
    assert(found === undefined || found === textFor(key));
    if (i % 50 === 0) cache.delete(key);
    if (progress) Atomics.store(progress, 0, i);
  }
  return hits;
}

/** Asks for every key at once. `runs` counts each key's computations. */
export function computeAll(handle, runs) {
  const cache = SharedCache.from(handle);
  const compute = async (key) => {
    Atomics.add(runs, key, 1);
    await new Promise((resolve) => setTimeout(resolve, key % 3));
    return textFor(key);
  };
  return Promise.all(Array.from(runs, (_, key) => cache.getOrInsertComputed(key, compute)));
}

export function computeForEver(handle, key, started) {
  return SharedCache.from(handle).getOrInsertComputed(key, () => {
    Atomics.store(started, 0, 1);
    return new Promise(() => {});
  });
}

export function has(handle, keys) {
  const cache = SharedCache.from(handle);
  return keys.map((key) => cache.has(key));
}
