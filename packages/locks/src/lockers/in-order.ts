import type { WaitOptions } from '@syncraft/core';
import { checkWait } from '@syncraft/core/internal';
import { localOrderKey } from './order-key.js';

interface Ordered {
  readonly orderKey?: string | undefined;
  /** True for the read view of a read-write lock, which has the same key as the write view. */
  readonly isReadView?: boolean;
}

export interface Releasable {
  release(): void | Promise<void>;
  /** Releases a guard that was never handed to the caller, and leaves `ownerDied` set. */
  releaseUnused?(): void;
}

/**
 * Releases every guard, even if one fails, and then reports the first failure. Returns a promise
 * only if some release does, or fails. It calls nothing but the guards, so that once it has run with
 * none, it has the stack that it needs.
 */
export function releaseAll(guards: readonly Releasable[], areUnused = false): void | Promise<void> {
  const pending: Promise<void>[] = [];
  for (let i = 0; i < guards.length; i++) {
    const guard = guards[i];
    if (guards.indexOf(guard) < i) continue;
    try {
      if (areUnused) guard.releaseUnused?.();
    } catch {
      // The plain release below still frees the lock.
    }
    try {
      const releasing = guard.release();
      if (releasing) pending.push(releasing);
    } catch (error) {
      pending.push(Promise.reject(error));
    }
  }
  if (pending.length === 0) return;
  return Promise.allSettled(pending).then(() => Promise.all(pending).then(() => {}));
}

/**
 * The distinct locks, in the one order that every thread and process agrees on. No cycle of waits
 * can form among callers that keep to it. `places` says where each of `locks` is in that order.
 */
function arrange<L extends Ordered>(locks: readonly L[]): { sorted: L[]; places: number[] } {
  const keys = locks.map((lock) => lock.orderKey ?? localOrderKey(lock));
  const distinct = new Map<string, L>();
  keys.forEach((key, i) => {
    if (!locks[i].isReadView || !distinct.has(key)) distinct.set(key, locks[i]);
  });
  const order = [...distinct.keys()].sort();
  const placeOf = new Map(order.map((key, place) => [key, place]));
  return {
    sorted: order.map((key) => distinct.get(key) as L),
    places: keys.map((key) => placeOf.get(key) as number),
  };
}

/** A guard for each lock, in the caller's order, or none at all. The first wait starts at once. */
export async function lockInOrder<G extends Releasable>(
  locks: readonly (Ordered & { lock(options: WaitOptions): Promise<G> })[],
  deadline: WaitOptions,
): Promise<G[]> {
  const { sorted, places } = arrange(locks);
  const held: G[] = [];
  try {
    for (const lock of sorted) held.push(await lock.lock(deadline));
    // The last lock may have been granted between the caller's abort and the deadline's.
    checkWait(deadline);
  } catch (error) {
    // The caller needs to know why it got no lock, more than why one could not be given back.
    await releaseAll(held, true)?.catch(() => {});
    throw error;
  }
  return places.map((place) => held[place]);
}

/** The blocking form of `lockInOrder`. It gives what `wrap` makes of the guards. */
export function lockInOrderSync<L extends Ordered, G extends Releasable, R>(
  locks: readonly L[],
  lockSync: (lock: L) => G,
  wrap: (guards: G[]) => R,
): R {
  const { sorted, places } = arrange(locks);
  const held: G[] = [];
  // A dry run, so that a stack overflow cannot keep the real one from running.
  releaseAll(held);
  try {
    for (const lock of sorted) held.push(lockSync(lock));
    return wrap(places.map((place) => held[place]));
  } catch (error) {
    releaseAll(held, true)?.catch(Boolean);
    throw error;
  }
}
