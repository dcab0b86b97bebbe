// node examples/dist/redis-lock/main.js [--redis redis://127.0.0.1:6379] [--work-ms 1]
//   [--lease-ms 10000]
// Makes 50 deposits at once. With --redis, any number of these processes can share the account.
import { parseArgs } from 'node:util';
import { type Locker, Mutex } from '@syncraft/locks';
import { Redis } from 'ioredis';
import { type Account, deposit } from './deposit.js';
import { redisLock } from './redis-lock.js';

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

async function onRedis(url: string, leaseTime: number): Promise<Bank> {
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: null });
  redis.on('error', (error) => console.error(`Redis at ${url}: ${error.message}`));
  await redis.connect();
  return {
    lock: redisLock(redis, 'syncraft-example', leaseTime),
    account: {
      read: async () => Number(await redis.get('syncraft-example:balance')),
      write: (balance) => redis.set('syncraft-example:balance', balance),
    },
    close: () => redis.disconnect(),
  };
}

const { values } = parseArgs({
  options: {
    redis: { type: 'string' },
    'work-ms': { type: 'string', default: '1' },
    'lease-ms': { type: 'string', default: '10000' },
  },
});
const [workMs, leaseMs] = (['work-ms', 'lease-ms'] as const).map((flag) => {
  if (/^\d{1,9}$/.test(values[flag])) return Number(values[flag]);
  throw new RangeError(`--${flag} must be a whole number, got "${values[flag]}"`);
});
const { lock, account, close } = values.redis ? await onRedis(values.redis, leaseMs) : inMemory();
try {
  await Promise.all(Array.from({ length: DEPOSITS }, () => deposit(lock, account, workMs)));
  console.log(`Balance: ${await account.read()}`);
  close?.();
} catch (error) {
  const { message, cause } = error as Error;
  console.error(`Stopped: ${cause instanceof Error ? cause.message : message}`);
  process.exit(1);
}
