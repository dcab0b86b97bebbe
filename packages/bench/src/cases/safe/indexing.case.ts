import { CircularArray, ClampedArray } from '@syncraft/safe';
import { defineCase, grid } from '../../index.js';

const ones = (size: number): number[] => Array.from({ length: size }, () => 1);

function reads(size: number, items: { get(index: number): number }) {
  return {
    run(n: number) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += items.get((i % (2 * size)) - size / 2);
      return sum;
    },
  };
}

export default defineCase({
  title: 'Read from `size` items, with half of the indices out of range',
  unit: 'read',
  variants: grid({ size: [1000, 10_000] }),
  extra: true,
  expected: (n) => n,
  implementations: {
    ClampedArray: { setup: ({ params: { size } }) => reads(size, new ClampedArray(ones(size))) },
    CircularArray: { setup: ({ params: { size } }) => reads(size, new CircularArray(ones(size))) },
    'Array and %': {
      role: 'floor',
      setup({ params: { size } }) {
        const items = ones(size);
        return reads(size, { get: (index) => items[(index + size) % size] });
      },
    },
  },
});
