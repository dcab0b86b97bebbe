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
    // The signal aborts before the lease can run out, and then the write never happens. A write that
    // is under way can still arrive late: where that is costly, have the store check a fencing token.
    await sleep(workMs, undefined, { signal });
    await account.write(balance + 1);
  });
}
