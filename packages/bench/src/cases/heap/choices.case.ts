import { Heap, heapPop, heapPush, IndexedHeap, NumericHeap, SharedHeap } from '@syncraft/heap';
import { defineCase, grid, type Implementation } from '../../index.js';
import {
  byPriority,
  createJobs,
  fold,
  inPasses,
  type Job,
  type Sized,
  sorting,
} from './sorting.js';

function choice<H>(
  create: () => H,
  push: (heap: H, job: Job) => unknown,
  pop: (heap: H, jobs: Job[]) => Job | undefined,
): Implementation<Sized> {
  return {
    async setup({ params: { size }, weigh }) {
      const { priorities, jobs } = createJobs(size);
      const fill = (heap: H): H => {
        for (let i = 0; i < size; i++) push(heap, jobs[i]);
        return heap;
      };
      await weigh(size, () => fill(create()));
      const heap = create();
      return inPasses(priorities, () => {
        let checksum = 0;
        fill(heap);
        for (let i = 0; i < size; i++) checksum = fold(checksum, (pop(heap, jobs) as Job).priority);
        return checksum;
      });
    },
  };
}

function compared(create: () => Heap<Job> | IndexedHeap<Job>): Implementation<Sized> {
  return choice(
    create,
    (heap, job) => heap.push(job),
    (heap) => heap.pop(),
  );
}

export default defineCase({
  ...sorting,
  title: 'Our heaps side by side: push `size` jobs in random order, then pop them all',
  variants: grid({ size: [20_000, 200_000] }),
  extra: true,
  implementations: {
    Heap: compared(() => new Heap(byPriority)),
    'Heap, stable': compared(() => new Heap(byPriority, { stable: true })),
    IndexedHeap: compared(() => new IndexedHeap(byPriority)),
    'heapPush and heapPop': choice(
      (): Job[] => [],
      (array, job) => heapPush(array, job, byPriority),
      (array) => heapPop(array, byPriority),
    ),
    NumericHeap: choice(
      () => new NumericHeap<Job>(),
      (heap, job) => heap.push(job, job.priority),
      (heap) => heap.pop(),
    ),
    'SharedHeap of ids': choice(
      () => new SharedHeap({ value: 'int32' }),
      (heap, job) => heap.push(job.id, job.priority),
      (heap, jobs) => jobs[heap.pop() as number],
    ),
  },
});
