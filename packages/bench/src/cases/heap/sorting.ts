import { randomInts } from '../../index.js';

export type Sized = { size: number };

/** Folds a popped priority into a checksum that depends on the order. */
export function fold(checksum: number, priority: number): number {
  return (Math.imul(checksum, 31) + priority) | 0;
}

/**
 * A round of whole passes. `pass` pushes every priority, pops them all and returns their `fold`.
 * The round counts the items of the passes that came out sorted.
 */
export function inPasses(priorities: Int32Array, pass: () => number) {
  const sorted = priorities.slice().sort().reduce(fold, 0);
  return {
    run(n: number): number {
      let done = 0;
      for (let i = 0; i < n; i += priorities.length)
        if (pass() === sorted) done += priorities.length;
      return done;
    },
  };
}

export const sorting = {
  unit: 'item',
  step: ({ size }: Sized) => size,
  expected: (n: number) => n,
};

export interface Job {
  id: number;
  priority: number;
}

export function createJobs(size: number): { priorities: Int32Array; jobs: Job[] } {
  const priorities = randomInts(size);
  return { priorities, jobs: Array.from(priorities, (priority, id) => ({ id, priority })) };
}

export function byPriority(a: Job, b: Job): number {
  return a.priority - b.priority;
}
