import { NumericHeap } from '@syncraft/heap';
import { defineCase, grid, type Implementation, randomInts } from '../../index.js';
import { fold, inPasses, type Sized, sorting } from './sorting.js';

interface Numeric {
  push(id: number, priority: number): void;
  pop(): number | undefined;
}

function library(create: (size: number) => Promise<Numeric>): Implementation<Sized> {
  return {
    async setup({ params: { size }, weigh }) {
      const priorities = randomInts(size);
      const heap = await create(size);
      await weigh(size, async () => {
        const full = await create(size);
        for (let id = 0; id < size; id++) full.push(id, priorities[id]);
        return full;
      });
      return inPasses(priorities, () => {
        let checksum = 0;
        for (let id = 0; id < size; id++) heap.push(id, priorities[id]);
        for (let i = 0; i < size; i++) checksum = fold(checksum, priorities[heap.pop() as number]);
        return checksum;
      });
    },
  };
}

export default defineCase({
  ...sorting,
  title: 'Push `size` ids with random number priorities, then pop them all',
  variants: grid({ size: [20_000, 200_000] }),
  extra: ({ size }) => size > 20_000,
  implementations: {
    NumericHeap: library(async () => new NumericHeap()),
    'one sort': {
      role: 'floor',
      setup({ params: { size } }) {
        const priorities = randomInts(size);
        return inPasses(priorities, () => priorities.slice().sort().reduce(fold, 0));
      },
    },
    heapify: {
      package: 'heapify',
      ...library(async (size) => new (await import('heapify')).MinQueue(size)),
    },
    flatqueue: {
      package: 'flatqueue',
      ...library(async () => new (await import('flatqueue')).default<number>()),
    },
    'flatqueue, fixed size': {
      package: 'flatqueue',
      ...library(async (size) => new (await import('flatqueue')).default<number>(size)),
    },
  },
  targets: [
    { of: 'NumericHeap', vs: ['heapify', 'flatqueue', 'flatqueue, fixed size'], speedup: 1 },
  ],
});
