import { Mutex } from '@syncraft/locks';
import { defineCase, grid } from '../../index.js';
import { runTasks } from './tasks.js';

export default defineCase({
  title: 'Async tasks take turns at a lock; when there are several, each holds it across an await',
  unit: 'lock',
  variants: grid({ tasks: [100, 1, 1000] }),
  extra: ({ tasks }) => tasks > 100,
  label: ({ tasks }) => (tasks === 100 ? 'A lock that 100 async tasks contend for' : undefined),
  expected: (n) => [n, 1],
  implementations: {
    Mutex: {
      setup(context) {
        const mutex = new Mutex();
        const isContended = context.params.tasks > 1;
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            const guard = await mutex.lock();
            section.enter();
            if (isContended) await null;
            section.leave();
            guard.release();
          }
        });
      },
    },
    'async-mutex': {
      package: 'async-mutex',
      async setup(context) {
        const { Mutex: PeerMutex } = await import('async-mutex');
        const mutex = new PeerMutex();
        const isContended = context.params.tasks > 1;
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            const release = await mutex.acquire();
            section.enter();
            if (isContended) await null;
            section.leave();
            release();
          }
        });
      },
    },
    'async-sema': {
      package: 'async-sema',
      async setup(context) {
        const { Sema } = await import('async-sema');
        const sema = new Sema(1);
        const isContended = context.params.tasks > 1;
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await sema.acquire();
            section.enter();
            if (isContended) await null;
            section.leave();
            sema.release();
          }
        });
      },
    },
    '@henrygd/semaphore': {
      package: '@henrygd/semaphore',
      async setup(context) {
        const { getSemaphore } = await import('@henrygd/semaphore');
        const semaphore = getSemaphore(Symbol(), 1);
        const isContended = context.params.tasks > 1;
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await semaphore.acquire();
            section.enter();
            if (isContended) await null;
            section.leave();
            semaphore.release();
          }
        });
      },
    },
    'await-lock': {
      package: 'await-lock',
      async setup(context) {
        const { default: AwaitLock } = await import('await-lock');
        const lock = new AwaitLock();
        const isContended = context.params.tasks > 1;
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await lock.acquireAsync();
            section.enter();
            if (isContended) await null;
            section.leave();
            lock.release();
          }
        });
      },
    },
    'bare await': {
      role: 'floor',
      only: ({ tasks }) => tasks === 1,
      setup(context) {
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await null;
            section.enter();
            section.leave();
          }
        });
      },
    },
  },
  targets: [
    { of: 'Mutex', at: { tasks: 100 }, vs: 'async-mutex', speedup: 10 },
    { of: 'Mutex', at: { tasks: 100 }, vs: 'async-sema', speedup: 1 },
    {
      of: 'Mutex',
      at: { tasks: 1 },
      vs: ['async-sema', '@henrygd/semaphore', 'await-lock'],
      timeWithin: 1.15,
    },
  ],
});
