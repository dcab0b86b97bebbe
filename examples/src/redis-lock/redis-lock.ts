import { adaptLock, type ExternalLock, type Locker } from '@syncraft/locks';
import type { Redis } from 'ioredis';
import { Mutex as RedisMutex } from 'redis-semaphore';

/**
 * A `Locker` on redis-semaphore. That library's own refresh waits for an answer, so it never tells a
 * holder whose connection has stalled. Here it is turned off, and `adaptLock` renews the lease.
 */
export function redisLock(redis: Redis, name: string, leaseTime: number): Locker {
  const options = { lockTimeout: leaseTime, refreshInterval: 0, acquireTimeout: 60_000 };
  const create = (onLost: (reason: unknown) => void): ExternalLock => {
    const mutex = new RedisMutex(redis, name, options);
    const held = { ...options, identifier: mutex.identifier, acquiredExternally: true } as const;
    return {
      acquire: (signal) => mutex.acquire(signal),
      release: () => mutex.release(),
      async renew() {
        // For a mutex that is already held, this extends the lease if it is still ours.
        const isOurs = await new RedisMutex(redis, name, held).tryAcquire();
        if (!isOurs) onLost(new Error(`Lost mutex ${name} to another holder`));
        return isOurs;
      },
    };
  };
  return adaptLock(create, { name, leaseTime });
}
