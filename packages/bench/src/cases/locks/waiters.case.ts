import { Mutex } from '@syncraft/locks';
import { defineCase, grid, type Implementation } from '../../index.js';

/** Longer than any round, so that no timer fires. */
const TIMEOUT_MS = 600_000;

interface Lock<Token> {
  acquire(): Promise<Token>;
  release(token: Token): void;
}

function queueing<Token>(create: () => Promise<Lock<Token>>): Implementation<{ size: number }> {
  return {
    async setup({ params: { size }, weigh }) {
      const lock = await create();
      let inOrder = 0;

      /** Resolves, once all are queued behind a holder, with the function that lets them through. */
      async function queueUp(): Promise<() => Promise<void>> {
        let turn = -1;
        const wait = async (position: number) => {
          const token = await lock.acquire();
          if (turn++ === position) inOrder++;
          lock.release(token);
        };
        const held = await lock.acquire();
        let last: Promise<void>;
        for (let position = 0; position < size; position++) last = wait(position);
        await null;
        return () => {
          turn = 0;
          lock.release(held);
          return last;
        };
      }

      await (await weigh(size, queueUp))();
      return {
        async run(n) {
          inOrder = 0;
          for (let done = 0; done < n; done += size) await (await queueUp())();
          return inOrder;
        },
        idle: queueUp,
      };
    },
  };
}

function ours(options: () => Parameters<Mutex['lock']>[0]) {
  return queueing(async () => {
    const mutex = new Mutex();
    const given = options();
    return { acquire: () => mutex.lock(given), release: (guard) => guard.release() };
  });
}

export default defineCase({
  title: '`size` async tasks queue behind a held lock, then pass through it in order',
  unit: 'waiter',
  variants: grid({ size: [2000, 20_000] }),
  extra: true,
  step: ({ size }) => size,
  expected: (n) => n,
  implementations: {
    Mutex: ours(() => undefined),
    'Mutex, with a signal': ours(() => ({ signal: new AbortController().signal })),
    'Mutex, with a timeout': ours(() => ({ timeout: TIMEOUT_MS })),
    'async-mutex, with a timeout': {
      package: 'async-mutex',
      ...queueing(async () => {
        const peer = await import('async-mutex');
        const mutex = peer.withTimeout(new peer.Mutex(), TIMEOUT_MS);
        return { acquire: () => mutex.acquire(), release: (release) => release() };
      }),
    },
    'async-sema': {
      package: 'async-sema',
      ...queueing(async () => {
        const sema = new (await import('async-sema')).Sema(1);
        return { acquire: () => sema.acquire(), release: () => sema.release() };
      }),
    },
  },
});
