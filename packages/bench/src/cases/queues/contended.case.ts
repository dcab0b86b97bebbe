import { SharedHeap } from '@syncraft/heap';
import { SharedQueue, SharedRingBuffer, SharedStack } from '@syncraft/queues';
import {
  defineCase,
  grid,
  type Implementation,
  now,
  sum,
  type ThreadContext,
} from '../../index.js';

/** One call in this many is timed. */
const SAMPLE_EVERY = 256;
const OPTIONS = { capacity: 1024, value: 'int32' } as const;

type Container =
  SharedQueue<number> | SharedRingBuffer<number> | SharedStack<number> | SharedHeap<number>;

/** Adds an item and takes one. There always is one, since each thread adds before it takes. */
function attach(handle: Container['handle']): (item: number) => number {
  if (handle.kind === 'SharedHeap' || handle.kind === 'SharedStack') {
    const pile = handle.kind === 'SharedHeap' ? SharedHeap.from(handle) : SharedStack.from(handle);
    return (item) => {
      pile.push(item, item);
      return pile.pop(0);
    };
  }
  const queue =
    handle.kind === 'SharedQueue' ? SharedQueue.from(handle) : SharedRingBuffer.from(handle);
  return (item) => {
    queue.push(item);
    return queue.shift() ?? 0;
  };
}

export function exchanging(handle: Container['handle'], thread: ThreadContext) {
  const exchange = attach(handle);
  return (n: number) => {
    let balance = 0;
    for (let i = thread.share(n); i > 0; i--) {
      const start = i % SAMPLE_EVERY === 0 ? now() : 0;
      balance += exchange(i) - i + 1;
      if (start !== 0) thread.latency(now() - start);
    }
    return balance;
  };
}

function sharing(create: () => Container): Implementation<{ threads: number }> {
  return {
    async setup({ params, spawn }) {
      const threads = await spawn(exchanging, params.threads, create().handle);
      return { run: async (n) => sum(await threads.run(n)) };
    },
  };
}

export default defineCase({
  title: 'Each thread adds an int32 to one shared container and takes one out',
  unit: 'pair',
  variants: grid({ threads: [1, 2, 4, 8] }),
  // What was taken cancels what was added, which leaves one for each pair.
  extra: true,
  expected: (n) => n,
  implementations: {
    SharedQueue: sharing(() => new SharedQueue(OPTIONS)),
    SharedRingBuffer: sharing(() => new SharedRingBuffer(OPTIONS)),
    SharedStack: sharing(() => new SharedStack(OPTIONS)),
    SharedHeap: sharing(() => new SharedHeap(OPTIONS)),
  },
});
