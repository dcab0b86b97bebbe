import { defineCase, grid, sumBelow } from '../../index.js';
import { deque, type FifoParams, fifo } from './fifo.js';

/** It neither checks nor grows. */
class FixedRing {
  readonly #slots: Int32Array;
  #head = 0;
  #tail = 0;

  constructor(size: number) {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(size)));
  }

  push(item: number): void {
    this.#slots[this.#tail] = item;
    this.#tail = (this.#tail + 1) & (this.#slots.length - 1);
  }

  shift(): number {
    const item = this.#slots[this.#head];
    this.#head = (this.#head + 1) & (this.#slots.length - 1);
    return item;
  }
}

export default defineCase<FifoParams>({
  title: 'Push and shift in one thread, with `size` items always waiting or in bursts of `size`',
  unit: 'item',
  variants: grid({ load: ['steady', 'burst'], size: [10_000, 100_000] }),
  extra: ({ load, size }) => load === 'burst' || size > 10_000,
  step: ({ size }) => size,
  expected: sumBelow,
  implementations: {
    Deque: deque,
    // Past about 16,000 items each `shift` moves the whole array.
    Array: { role: 'peer', only: ({ size }) => size <= 10_000, ...fifo(async () => () => []) },
    'fixed ring': { role: 'floor', ...fifo(async (size) => () => new FixedRing(size)) },
    denque: {
      package: 'denque',
      ...fifo(async () => {
        const { default: Denque } = await import('denque');
        return () => new Denque<number>();
      }),
    },
    'yocto-queue': {
      package: 'yocto-queue',
      ...fifo(async () => {
        const { default: Queue } = await import('yocto-queue');
        class Aliased extends Queue<number> {
          declare push: (item: number) => void;
          declare shift: () => number | undefined;
        }
        const { enqueue, dequeue } = Queue.prototype;
        Object.assign(Aliased.prototype, { push: enqueue, shift: dequeue });
        return () => new Aliased();
      }),
    },
  },
  targets: [{ of: 'Deque', vs: ['denque', 'yocto-queue'], speedup: 1 }],
});
