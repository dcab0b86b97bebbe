import { LOCK_WORDS, LockWord } from '@syncraft/core/internal';
import { defineCase, grid, type Implementation, type ThreadContext } from '../../index.js';

/** The counter's index, after the lock's words. */
const COUNTER = LOCK_WORDS;

export function withLockWord(words: Int32Array, thread: ThreadContext) {
  const lock = new LockWord(words, 0);
  return (n: number) => {
    for (let i = thread.share(n); i > 0; i--) {
      lock.lockSync();
      words[COUNTER]++;
      lock.unlock();
    }
  };
}

/** Drepper's three-state futex lock: 0 is free, 1 is held, 2 is held with waiters. */
export function withBareAtomics(words: Int32Array, thread: ThreadContext) {
  return (n: number) => {
    for (let i = thread.share(n); i > 0; i--) {
      if (Atomics.compareExchange(words, 0, 0, 1) !== 0) {
        while (Atomics.exchange(words, 0, 2) !== 0) Atomics.wait(words, 0, 2);
      }
      words[COUNTER]++;
      if (Atomics.exchange(words, 0, 0) === 2) Atomics.notify(words, 0, 1);
    }
  };
}

function counting(body: typeof withLockWord): Implementation<{ threads: number }> {
  return {
    async setup({ params, spawn }) {
      const words = new Int32Array(new SharedArrayBuffer(4 * (COUNTER + 1)));
      const threads = await spawn(body, params.threads, words);
      return {
        run: (n) => threads.run(n),
        after: () => Atomics.exchange(words, COUNTER, 0),
      };
    },
  };
}

export default defineCase({
  title: 'Threads increment one plain counter under the lock that the shared types are built on',
  unit: 'lock',
  variants: grid({ threads: [1, 2] }),
  // A lock that lets two threads in loses increments.
  extra: true,
  expected: (n) => n,
  implementations: {
    LockWord: counting(withLockWord),
    'bare Atomics': { role: 'floor', ...counting(withBareAtomics) },
  },
  targets: [{ of: 'LockWord', at: { threads: 1 }, vs: 'bare Atomics', timeWithin: 1.3 }],
});
