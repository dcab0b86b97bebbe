import {
  LinkedQueue,
  RingBuffer,
  SharedQueue,
  SharedRingBuffer,
  SharedSpscQueue,
} from '@syncraft/queues';
import { defineCase, grid, sumBelow } from '../../index.js';
import { deque, type FifoParams, fifo } from './fifo.js';

const value = 'int32';

export default defineCase<FifoParams>({
  title: 'Our queues side by side: push and shift in one thread, with `size` items waiting',
  unit: 'item',
  variants: grid({ load: ['steady'], size: [10_000, 100_000] }),
  extra: true,
  step: ({ size }) => size,
  expected: sumBelow,
  implementations: {
    Deque: deque,
    LinkedQueue: fifo(async () => () => new LinkedQueue<number>()),
    RingBuffer: fifo(async (capacity) => () => new RingBuffer<number>({ capacity })),
    SharedSpscQueue: fifo(async (capacity) => () => new SharedSpscQueue({ capacity, value })),
    SharedQueue: fifo(async (capacity) => () => new SharedQueue({ capacity, value })),
    SharedRingBuffer: fifo(async (capacity) => () => new SharedRingBuffer({ capacity, value })),
  },
});
