import { SharedCounter, type SharedCounterHandle } from '@syncraft/atomic';
import { defineCase, grid, type ThreadContext } from '../../index.js';

export function withCounter(handle: SharedCounterHandle, thread: ThreadContext) {
  const counter = SharedCounter.from(handle);
  return (n: number) => {
    for (let i = thread.share(n); i > 0; i--) counter.add(1);
  };
}

export function withOneWord(words: Int32Array, thread: ThreadContext) {
  return (n: number) => {
    for (let i = thread.share(n); i > 0; i--) Atomics.add(words, 0, 1);
  };
}

export default defineCase({
  title: 'Threads add 1 to one hot counter',
  unit: 'add',
  variants: grid({ threads: [2, 1, 4, 8] }),
  extra: ({ threads }) => threads > 2,
  expected: (n) => n,
  implementations: {
    SharedCounter: {
      async setup({ params, spawn }) {
        const counter = new SharedCounter();
        const threads = await spawn(withCounter, params.threads, counter.handle);
        return { run: (n) => threads.run(n), after: () => counter.reset() };
      },
    },
    'Atomics.add on one word': {
      role: 'floor',
      async setup({ params, spawn }) {
        const words = new Int32Array(new SharedArrayBuffer(4));
        const threads = await spawn(withOneWord, params.threads, words);
        return { run: (n) => threads.run(n), after: () => Atomics.exchange(words, 0, 0) };
      },
    },
  },
  targets: [{ of: 'SharedCounter', at: { threads: 2 }, vsAt: { threads: 1 }, speedup: 1.7 }],
});
