import { Mutex } from '@syncraft/locks';
import { type Context, defineCase, grid, now, type Subject } from '../../index.js';
import { runTasks } from './tasks.js';

/** One lock in so many is timed. It is prime, so that the samples move through the tasks. */
const SAMPLE_EVERY = 67;

function timeWaits<Hold>(
  context: Context<{ tasks: number }>,
  acquire: () => Promise<Hold>,
  release: (hold: Hold) => void,
): Subject {
  return runTasks(context, async (section) => {
    while (section.left-- > 0) {
      const start = section.left % SAMPLE_EVERY === 0 ? now() : 0;
      const hold = await acquire();
      if (start !== 0) context.latency(now() - start);
      section.enter();
      await null;
      section.leave();
      release(hold);
    }
  });
}

export default defineCase({
  title: 'How long an async task waits for a contended lock',
  unit: 'lock',
  variants: grid({ tasks: [100] }),
  extra: true,
  expected: (n) => [n, 1],
  implementations: {
    Mutex: {
      setup(context) {
        const mutex = new Mutex();
        return timeWaits(
          context,
          () => mutex.lock(),
          (guard) => guard.release(),
        );
      },
    },
    'async-mutex': {
      package: 'async-mutex',
      async setup(context) {
        const mutex = new (await import('async-mutex')).Mutex();
        return timeWaits(
          context,
          () => mutex.acquire(),
          (release) => release(),
        );
      },
    },
    'async-sema': {
      package: 'async-sema',
      async setup(context) {
        const sema = new (await import('async-sema')).Sema(1);
        return timeWaits(
          context,
          () => sema.acquire(),
          () => sema.release(),
        );
      },
    },
  },
});
