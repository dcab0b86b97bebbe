import type { Trace } from './report.js';

/** A lock as the reports know it. Each is treated as a semaphore: a writer takes all the permits. */
export interface LockInfo {
  /** Unique to the lock. For most shared locks it is the same in every thread. */
  readonly key: string;
  readonly name: string;
  readonly capacity: number;
  /** False for a semaphore of several permits, which may well be taken in any order. */
  readonly isOrdered: boolean;
  /** For a shared lock: the tag of a thread that holds it, or 0. */
  readonly holder?: (() => number) | undefined;
}

/** One acquisition. Whether it has ended is asked of its guard, so no release needs watching. */
export interface TrackedHold {
  readonly lock: LockInfo;
  readonly amount: number;
  readonly guard: { readonly isHeld?: boolean; readonly value?: unknown };
  readonly trace: Trace;
}

const all = new Set<TrackedHold>();
let sweepAt = 0;

export function isHeld({ guard }: TrackedHold): boolean {
  if (guard.isHeld !== undefined) return guard.isHeld;
  try {
    // An in-thread guard gives its value only while it holds its lock.
    void guard.value;
    return true;
  } catch {
    return false;
  }
}

export function addHold(hold: TrackedHold): void {
  if (all.size > sweepAt) {
    for (const each of all) if (!isHeld(each)) all.delete(each);
    sweepAt = 2 * all.size + 100;
  }
  all.add(hold);
}

/** This thread's holds on a lock. */
export function holdsOn({ key }: LockInfo): TrackedHold[] {
  return [...all].filter((hold) => hold.lock.key === key && isHeld(hold));
}
