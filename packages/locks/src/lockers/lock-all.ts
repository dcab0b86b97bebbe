import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkFunction, checkSync, mismatch } from '@syncraft/core/internal';
import { Deadline, withDeadline } from '../cancel/deadline.js';
import type { Guard } from '../guards/guard.js';
import { holderOf } from './holder.js';
import { lockInOrder, lockInOrderSync, releaseAll } from './in-order.js';
import type { Locker, LockerGuard } from './locker.js';

/** The hold on several locks. It suits `using` if they all release at once, else `await using`. */
export type LockAllGuard<Guards extends readonly LockerGuard[]> = {
  /** Each lock's guard, in the order in which the locks were given. */
  readonly guards: Guards;
  /** Aborts when any of their signals does. */
  readonly signal: AbortSignal;
} & (Guards[number] extends Guard ? Guard : AsyncDisposable & { release(): void | Promise<void> });

class AllGuard {
  readonly guards: readonly LockerGuard[];
  #signal: AbortSignal | undefined;

  constructor(guards: readonly LockerGuard[]) {
    this.guards = Object.freeze(guards);
  }

  get [Symbol.toStringTag](): string {
    return 'LockAllGuard';
  }

  get signal(): AbortSignal {
    // Read each time, as the guard of a `SharedPriorityMutex` then looks afresh.
    const signals = this.guards.map((guard) => guard.signal);
    this.#signal ??= AbortSignal.any(signals);
    return this.#signal;
  }

  release(): void | Promise<void> {
    return releaseAll(this.guards);
  }

  [Symbol.dispose](): void {
    this.release();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.release();
  }
}

function checkLocks(locks: unknown, method: string): void {
  if (!Array.isArray(locks)) throw new TypeError(mismatch('locks', 'an array', locks));
  for (const [i, lock] of locks.entries()) checkFunction(`locks[${i}].${method}`, lock?.[method]);
}

/**
 * Takes all the locks, and never deadlocks with another `lockAll`, whatever order each lists them
 * in. A lock that is listed twice is taken once, and for writing if both its views are listed. A
 * call that is cancelled or fails holds none.
 */
export function lockAll<const Locks extends readonly Locker[]>(
  locks: Locks,
  options?: WaitOptions,
): Promise<
  LockAllGuard<{ [I in keyof Locks]: Extract<Awaited<ReturnType<Locks[I]['lock']>>, LockerGuard> }>
> {
  return withDeadline(
    options,
    'lockAll',
    async (deadline) => {
      checkLocks(locks, 'lock');
      return new AllGuard(await lockInOrder<LockerGuard>(locks, deadline)) as never;
    },
    () => holderOf(locks),
  );
}

/** `lockAll` for shared locks, which blocks. It throws what their `lockSync` throws. */
export function lockAllSync<
  const Locks extends readonly (Locker & { lockSync(options?: SyncWaitOptions): LockerGuard })[],
>(
  locks: Locks,
  options?: SyncWaitOptions,
): LockAllGuard<{ [I in keyof Locks]: Extract<ReturnType<Locks[I]['lockSync']>, LockerGuard> }> {
  checkSync(options);
  checkLocks(locks, 'lockSync');
  const deadline = new Deadline(options, 'lockAllSync', () => holderOf(locks));
  // A dry run, so that the guard can be released wherever the stack let it be made.
  new AllGuard([])[Symbol.dispose]();
  return lockInOrderSync(
    locks,
    (lock) => deadline.run((left) => lock.lockSync(left)),
    (guards) => new AllGuard(guards) as never,
  );
}
