import { ResourcePool } from '@syncraft/pool';
import { defineCase, grid, sumBelow } from '../../index.js';
import { callers } from './callers.js';

const MAX = 10;
const create = async () => ({ one: 1 });
const destroy = async () => {};

/** Takes every resource and leaves one more call waiting. */
async function exhaust<T>(acquire: () => Promise<T>, release: (held: T) => unknown) {
  const held = await Promise.all(Array.from({ length: MAX }, acquire));
  const waiting = acquire();
  return async () => {
    for (const each of held) release(each);
    release(await waiting);
  };
}

export default defineCase({
  title: '`callers` tasks acquire and release from a pool of ten resources',
  unit: 'loan',
  variants: grid({ callers: [100, 1, 1000] }),
  extra: ({ callers }) => callers !== 100,
  label: ({ callers }) => (callers === 100 ? 'Acquire and release a pooled resource' : undefined),
  expected: (n) => sumBelow(n),
  implementations: {
    ResourcePool: {
      setup({ params, latency }) {
        const pool = new ResourcePool({ create, destroy, max: MAX });
        const borrow = async (i: number) => {
          const lease = await pool.acquire();
          const { one } = lease.value;
          lease.release();
          return one * i;
        };
        const idle = () =>
          exhaust(
            () => pool.acquire(),
            (lease) => lease.release(),
          );
        return { run: callers(params.callers, borrow, latency), idle };
      },
    },
    'generic-pool': {
      package: 'generic-pool',
      async setup({ params, latency }) {
        const { createPool } = await import('generic-pool');
        const pool = createPool({ create, destroy }, { max: MAX });
        const borrow = async (i: number) => {
          const resource = await pool.acquire();
          const { one } = resource;
          pool.release(resource);
          return one * i;
        };
        const idle = () =>
          exhaust(
            () => pool.acquire(),
            (held) => pool.release(held),
          );
        return { run: callers(params.callers, borrow, latency), idle };
      },
    },
    tarn: {
      package: 'tarn',
      async setup({ params, latency }) {
        const { Pool } = await import('tarn');
        const pool = new Pool<{ one: number }>({ create, destroy, min: 0, max: MAX });
        const borrow = async (i: number) => {
          const resource = await pool.acquire().promise;
          const { one } = resource;
          pool.release(resource);
          return one * i;
        };
        const idle = () =>
          exhaust(
            () => pool.acquire().promise,
            (held) => pool.release(held),
          );
        return { run: callers(params.callers, borrow, latency), idle };
      },
    },
    'bare await': {
      role: 'floor',
      setup({ params, latency }) {
        const borrow = async (i: number) => (await create()).one * i;
        return { run: callers(params.callers, borrow, latency) };
      },
    },
  },
  targets: [{ of: 'ResourcePool', vs: ['generic-pool', 'tarn'], speedup: 2 }],
});
