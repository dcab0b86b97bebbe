import { setTimeout as sleep } from 'node:timers/promises';
import type { Locker } from '@syncraft/locks';

export interface Account {
  read(): Promise<number>;
  write(balance: number): Promise<unknown>;
}

/** A read, some slow work and a write. It knows only `Locker`, so it runs on any lock. */
export function deposit(lock: Locker, account: Account, workMs: number): Promise<void> {
  return lock.withLock(async ({ signal }) => {
    const balance = await account.read();
    // The signal aborts if the lease is lost, and then the write never happens. A loss can be
    // noticed late, so where a stale write would be costly, have the store check a fencing token.
    await sleep(workMs, undefined, { signal });
    await account.write(balance + 1);
  });
}
