import { Semaphore } from '@syncraft/locks';
import { defineCase, grid } from '../../index.js';
import { runTasks } from './tasks.js';

const PERMITS = 10;

export default defineCase({
  title: `Async tasks share ${PERMITS} permits, and hold each across an await`,
  unit: 'permit',
  variants: grid({ tasks: [100, 20_000] }),
  extra: ({ tasks }) => tasks > 100,
  step: ({ tasks }) => tasks,
  expected: (n) => [n, PERMITS],
  implementations: {
    Semaphore: {
      setup(context) {
        const semaphore = new Semaphore(PERMITS);
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            const permit = await semaphore.acquire();
            section.enter();
            await null;
            section.leave();
            permit.release();
          }
        });
      },
    },
    'async-sema': {
      package: 'async-sema',
      async setup(context) {
        const { Sema } = await import('async-sema');
        const sema = new Sema(PERMITS);
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await sema.acquire();
            section.enter();
            await null;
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
        const semaphore = getSemaphore(Symbol(), PERMITS);
        return runTasks(context, async (section) => {
          while (section.left-- > 0) {
            await semaphore.acquire();
            section.enter();
            await null;
            section.leave();
            semaphore.release();
          }
        });
      },
    },
    // With no semaphore, only as many tasks run as there are permits.
    'bare await': {
      role: 'floor',
      only: ({ tasks }) => tasks === 100,
      setup: (context) =>
        runTasks({ ...context, params: { tasks: PERMITS } }, async (section) => {
          while (section.left-- > 0) {
            await null;
            section.enter();
            await null;
            section.leave();
          }
        }),
    },
  },
  targets: [
    { of: 'Semaphore', vs: 'async-sema', speedup: 1 },
    { of: 'Semaphore', vs: '@henrygd/semaphore', speedup: 1 },
  ],
});
