import { Deque } from '@syncraft/queues';
import type { Implementation } from '../../index.js';

export interface Fifo {
  push(item: number): unknown;
  shift(): number | undefined;
}

/** `steady` keeps `size` items waiting. `burst` fills the queue to `size` and drains it. */
export type FifoParams = { size: number; load: string };

/** An item that may be `undefined` would be added as a float, which takes longer than a push and a shift. */
const add = (total: number, item: number | undefined): number =>
  (total + ((item as number) | 0)) | 0;

function steady(queue: Fifo, size: number, n: number): number {
  let total = 0;
  for (let i = 0; i < size; i++) queue.push(i);
  for (let i = size; i < n; i++) {
    total = add(total, queue.shift());
    queue.push(i);
  }
  for (let i = 0; i < size; i++) total = add(total, queue.shift());
  return total;
}

function burst(queue: Fifo, size: number, n: number): number {
  let total = 0;
  for (let start = 0; start < n; start += size) {
    for (let i = 0; i < size; i++) queue.push(start + i);
    for (let i = 0; i < size; i++) total = add(total, queue.shift());
  }
  return total;
}

export function fifo(load: (size: number) => Promise<() => Fifo>): Implementation<FifoParams> {
  return {
    async setup({ params, weigh }) {
      const create = await load(params.size);
      await weigh(params.size, () => {
        const full = create();
        for (let i = 0; i < params.size; i++) full.push(i);
        return full;
      });
      const queue = create();
      const work = params.load === 'steady' ? steady : burst;
      return { run: (n) => work(queue, params.size, n) };
    },
  };
}

export const deque = fifo(async () => () => new Deque<number>());
