import type { WaitOptions } from '@syncraft/core';
import { localOrderKey } from './order-key.js';

interface Ordered {
  readonly orderKey?: string | undefined;
}

export interface Releasable {
  release(): void | Promise<void>;
  releaseUnused?(): void;
}

/** Releases a guard that no user has seen, so that the news of a holder's death is not used up. */
export function releaseUnused(guard: Releasable): void | Promise<void> {
  return guard.releaseUnused ? guard.releaseUnused() : guard.release();
}

/**
 * Releases every guard, even if one fails, and then reports the first failure. Returns a promise
 * only if some release does.
 */
export function releaseAll(
  guards: Iterable<Releasable>,
  release: (guard: Releasable) => void | Promise<void> = (guard) => guard.release(),
): void | Promise<void> {
  const pending: Promise<void>[] = [];
  for (const guard of new Set(guards)) {
    try {
      const releasing = release(guard);
      if (releasing) pending.push(releasing);
    } catch (error) {
      pending.push(Promise.reject(error));
    }
  }
  if (pending.length === 0) return;
  return Promise.allSettled(pending).then(() => Promise.all(pending).then(() => {}));
}

/**
 * The distinct locks, by key, in the one order that every thread and process agrees on. No cycle of
 * waits can form among callers that keep to it.
 */
function arrange<L extends Ordered>(
  locks: readonly L[],
): { keys: string[]; sorted: [string, L][] } {
  const keys = locks.map((lock) => lock.orderKey ?? localOrderKey(lock));
  const distinct = new Map(keys.map((key, i) => [key, locks[i]]));
  return { keys, sorted: [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)) };
}

/** A guard for each lock, in the caller's order, or none at all. The first wait starts at once. */
export async function lockInOrder<G extends Releasable>(
  locks: readonly (Ordered & { lock(options: WaitOptions): Promise<G> })[],
  limit: WaitOptions,
): Promise<G[]> {
  const { keys, sorted } = arrange(locks);
  const held = new Map<string, G>();
  try {
    for (const [key, lock] of sorted) held.set(key, await lock.lock(limit));
  } catch (error) {
    // The caller needs to know why it got no lock, more than why one could not be given back.
    await releaseAll(held.values(), releaseUnused)?.catch(() => {});
    throw error;
  }
  return keys.map((key) => held.get(key) as G);
}

/** The blocking form of `lockInOrder`. */
export function lockInOrderSync<L extends Ordered, G extends Releasable>(
  locks: readonly L[],
  lockSync: (lock: L) => G,
): G[] {
  const { keys, sorted } = arrange(locks);
  const held = new Map<string, G>();
  try {
    for (const [key, lock] of sorted) held.set(key, lockSync(lock));
  } catch (error) {
    releaseAll(held.values(), releaseUnused);
    throw error;
  }
  return keys.map((key) => held.get(key) as G);
}
