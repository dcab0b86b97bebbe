import { Heap } from '@syncraft/heap';
import { defineCase, type Implementation, randomInts } from '../../index.js';
import { byPriority, createJobs, fold, inPasses, type Job, sorting } from './sorting.js';

type Params = { size: number; mixed: boolean };

interface Ordered<T> {
  push(item: T): unknown;
  pop(): T | undefined;
}

/** One order, written in both ways that the libraries ask for, so that neither pays for a wrapper. */
interface Order<T> {
  compare(a: T, b: T): number;
  isBefore(a: T, b: T): boolean;
}

type Create = <T>(order: Order<T>) => Ordered<T>;

function exercise<T>(heap: Ordered<T>, items: T[]): void {
  for (const item of items) heap.push(item);
  for (const _ of items) heap.pop();
}

function library(load: () => Promise<Create>): Implementation<Params> {
  return {
    async mix() {
      const create = await load();
      const numbers = [...randomInts(5000)];
      exercise(create<number>({ compare: (a, b) => b - a, isBefore: (a, b) => a > b }), numbers);
      exercise(
        create<string>({ compare: (a, b) => (a < b ? -1 : +(a > b)), isBefore: (a, b) => a < b }),
        numbers.map(String),
      );
      exercise(
        create<number[]>({ compare: (a, b) => a[0] - b[0], isBefore: (a, b) => a[0] < b[0] }),
        numbers.map((n) => [n, 0]),
      );
      exercise(
        create<{ due: number }>({
          compare: (a, b) => a.due - b.due,
          isBefore: (a, b) => a.due < b.due,
        }),
        numbers.map((n) => ({ due: n / 3 })),
      );
    },
    async setup({ params, weigh }) {
      const { priorities, jobs } = createJobs(params.size);
      const create = await load();
      const order: Order<Job> = {
        compare: byPriority,
        isBefore: (a, b) => a.priority < b.priority,
      };
      await weigh(params.size, () => {
        const full = create(order);
        for (const job of jobs) full.push(job);
        return full;
      });
      const heap = create(order);
      return inPasses(priorities, () => {
        let checksum = 0;
        for (let i = 0; i < jobs.length; i++) heap.push(jobs[i]);
        for (let i = 0; i < jobs.length; i++)
          checksum = fold(checksum, (heap.pop() as Job).priority);
        return checksum;
      });
    },
  };
}

const PEERS = ['tinyqueue', 'fastpriorityqueue', 'heap-js', 'mnemonist'];

export default defineCase<Params>({
  ...sorting,
  title: 'Push `size` objects in random order, then pop them all, by a comparator',
  extra: ({ size, mixed }) => mixed || size < 200_000,
  variants: [
    { size: 200_000, mixed: false },
    { size: 200_000, mixed: true },
    { size: 20_000, mixed: false },
  ],
  implementations: {
    Heap: library(async () => (order) => new Heap(order.compare)),
    'one sort': {
      role: 'floor',
      only: ({ mixed }) => !mixed,
      setup({ params }) {
        const { priorities, jobs } = createJobs(params.size);
        return inPasses(priorities, () =>
          jobs.toSorted(byPriority).reduce((checksum, job) => fold(checksum, job.priority), 0),
        );
      },
    },
    tinyqueue: {
      package: 'tinyqueue',
      ...library(async () => {
        const { default: TinyQueue } = await import('tinyqueue');
        return (order) => new TinyQueue([], order.compare);
      }),
    },
    fastpriorityqueue: {
      package: 'fastpriorityqueue',
      ...library(async () => {
        const { default: FastPriorityQueue } = await import('fastpriorityqueue');
        return <T>(order: Order<T>) => {
          const heap = new FastPriorityQueue<T>(order.isBefore);
          return Object.assign(heap, { push: heap.add, pop: heap.poll });
        };
      }),
    },
    'heap-js': {
      package: 'heap-js',
      ...library(async () => {
        const { Heap: HeapJs } = await import('heap-js');
        return <T>(order: Order<T>) => {
          const heap = new HeapJs<T>(order.compare);
          // Its `push` takes any number of items; `add` is the faster call for one.
          return Object.assign(heap, { push: heap.add });
        };
      }),
    },
    mnemonist: {
      package: 'mnemonist',
      ...library(async () => {
        const { Heap: MnemonistHeap } = await import('mnemonist');
        return (order) => new MnemonistHeap(order.compare);
      }),
    },
  },
  targets: [
    { of: 'Heap', at: { size: 200_000, mixed: false }, vs: PEERS, speedup: 1.2 },
    { of: 'Heap', at: { size: 200_000 }, vs: PEERS, speedup: 1.5, aim: true },
  ],
});
