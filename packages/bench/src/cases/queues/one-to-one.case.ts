import {
  SharedQueue,
  type SharedQueueHandle,
  SharedSpscQueue,
  type SharedSpscQueueHandle,
} from '@syncraft/queues';
import { defineCase, type Implementation, sumBelow, type ThreadContext } from '../../index.js';

// Thread 0 produces and thread 1 consumes. Each tries again at once when it cannot go on.

type Params = { capacity: number; batch: number; mixed: boolean };
type Handle = SharedQueueHandle<number> | SharedSpscQueueHandle<number>;

export function singly(handle: Handle, { index }: ThreadContext) {
  const queue =
    handle.kind === 'SharedQueue' ? SharedQueue.from(handle) : SharedSpscQueue.from(handle);
  if (index === 0) {
    return (n: number) => {
      for (let i = 0; i < n; ) if (queue.tryPush(i)) i++;
      return 0;
    };
  }
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; ) {
      const item = queue.shift();
      if (item === undefined) continue;
      total = (total + item) | 0;
      i++;
    }
    return total;
  };
}

/** Moves items through a block, which `put` and `take` use as far as they can. */
function inBlocks(
  index: number,
  block: Int32Array,
  put: (block: Int32Array) => number,
  take: (block: Int32Array) => number,
) {
  if (index === 0) {
    return (n: number) => {
      for (let i = 0; i < n; ) {
        for (let j = 0; j < block.length; j++) block[j] = i + j;
        i += put(n - i < block.length ? block.subarray(0, n - i) : block);
      }
      return 0;
    };
  }
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; ) {
      const count = take(block);
      for (let j = 0; j < count; j++) total = (total + block[j]) | 0;
      i += count;
    }
    return total;
  };
}

export function batched(
  data: { handle: SharedSpscQueueHandle<number>; batch: number },
  { index }: ThreadContext,
) {
  const queue = SharedSpscQueue.from(data.handle);
  const block = new Int32Array(data.batch);
  return inBlocks(
    index,
    block,
    (items) => queue.tryPushMany(items),
    (into) => queue.shiftInto(into),
  );
}

export async function withRingbuf(
  data: { storage: SharedArrayBuffer; batch: number },
  { index }: ThreadContext,
) {
  const { RingBuffer } = await import('ringbuf.js');
  const ring = new RingBuffer(data.storage, Int32Array);
  const block = new Int32Array(data.batch);
  if (data.batch === 1 && index === 0) {
    return (n: number) => {
      for (let i = 0; i < n; i++) {
        block[0] = i;
        while (ring.push(block) === 0);
      }
      return 0;
    };
  }
  if (data.batch === 1) {
    return (n: number) => {
      let total = 0;
      for (let i = 0; i < n; i++) {
        while (ring.pop(block) === 0);
        total = (total + block[0]) | 0;
      }
      return total;
    };
  }
  return inBlocks(
    index,
    block,
    (items) => ring.push(items),
    (into) => ring.pop(into),
  );
}

function mix(): void {
  for (const Type of [SharedQueue, SharedSpscQueue] as (typeof SharedQueue)[]) {
    const floats = new Type({ capacity: 4, value: 'float64' });
    const points = new Type({ capacity: 4, value: { x: 'int32', y: 'float64' } });
    for (let i = 0; i < 20_000; i++) {
      floats.push(i / 3);
      points.push({ x: i, y: floats.shift(0) });
      points.shift();
    }
  }
}

function subject(threads: { run(n: number): Promise<number[]> }) {
  return { run: async (n: number) => (await threads.run(n))[1] };
}

const spsc: Implementation<Params> = {
  mix,
  async setup({ params: { capacity, batch }, spawn }) {
    const { handle } = new SharedSpscQueue({ capacity, value: 'int32' });
    return subject(
      await (batch === 1 ? spawn(singly, 2, handle) : spawn(batched, 2, { handle, batch })),
    );
  },
};

export default defineCase<Params>({
  title: 'One thread passes int32 values to another through a queue that never waits',
  unit: 'item',
  variants: [
    { capacity: 1024, batch: 1, mixed: false },
    { capacity: 10_240, batch: 1, mixed: false },
    { capacity: 1024, batch: 1, mixed: true },
    { capacity: 1024, batch: 128, mixed: false },
  ],
  extra: ({ capacity, mixed }) => mixed || capacity > 1024,
  expected: sumBelow,
  implementations: {
    SharedSpscQueue: spsc,
    SharedQueue: {
      mix,
      only: ({ batch }) => batch === 1,
      setup: async ({ params: { capacity }, spawn }) =>
        subject(await spawn(singly, 2, new SharedQueue({ capacity, value: 'int32' }).handle)),
    },
    'ringbuf.js': {
      package: 'ringbuf.js',
      async setup({ params: { capacity, batch }, spawn }) {
        const { RingBuffer } = await import('ringbuf.js');
        const storage = RingBuffer.getStorageForCapacity(capacity, Int32Array);
        return subject(await spawn(withRingbuf, 2, { storage, batch }));
      },
    },
  },
  targets: [
    { of: 'SharedSpscQueue', at: { batch: 1, mixed: false }, vs: 'ringbuf.js', speedup: 2.5 },
  ],
});
