// node examples/dist/redis-lock/main.js [--redis redis://127.0.0.1:6379] [--work-ms 1]
// Makes 50 deposits at once. With --redis, any number of these processes can share the account.
import { parseArgs } from 'node:util';
import { adaptLock, type Locker, Mutex } from '@syncraft/locks';
import { Redis } from 'ioredis';
import { Mutex as RedisMutex } from 'redis-semaphore';
import { type Account, deposit } from './deposit.js';

const DEPOSITS = 50;

interface Bank {
  lock: Locker;
  account: Account;
  close?(): void;
}

function inMemory(): Bank {
  let balance = 0;
  const write = async (next: number): Promise<void> => {
    balance = next;
  };
  return { lock: new Mutex(), account: { read: async () => balance, write } };
}

async function onRedis(url: string): Promise<Bank> {
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: null });
  redis.on('error', (error) => console.error(`Redis at ${url}: ${error.message}`));
  await redis.connect();
  const lease = { lockTimeout: 10_000, refreshInterval: 100, acquireTimeout: 60_000 };
  return {
    lock: adaptLock(
      (onLockLost) => new RedisMutex(redis, 'syncraft-example', { ...lease, onLockLost }),
    ),
    account: {
      read: async () => Number(await redis.get('syncraft-example:balance')),
      write: (balance) => redis.set('syncraft-example:balance', balance),
    },
    close: () => redis.disconnect(),
  };
}

const { values } = parseArgs({
  options: { redis: { type: 'string' }, 'work-ms': { type: 'string', default: '1' } },
});
if (!/^\d{1,9}$/.test(values['work-ms'])) {
  throw new RangeError(`--work-ms must be a whole number, got "${values['work-ms']}"`);
}
const { lock, account, close } = values.redis ? await onRedis(values.redis) : inMemory();
try {
  await Promise.all(
    Array.from({ length: DEPOSITS }, () => deposit(lock, account, Number(values['work-ms']))),
  );
  console.log(`Balance: ${await account.read()}`);
  close?.();
} catch (error) {
  const { message, cause } = error as Error;
  console.error(`Stopped: ${cause instanceof Error ? cause.message : message}`);
  process.exit(1);
}
