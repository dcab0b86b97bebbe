import { BufferPool, SharedSlab, SlabAllocator } from '@syncraft/pool';
import { defineCase, grid, type Implementation } from '../../index.js';

function touch(bytes: Uint8Array): number {
  bytes[0] = 1;
  return bytes[0] * bytes.length;
}

function repeat(once: () => number) {
  return {
    run(n: number) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += once();
      return sum;
    },
  };
}

function slab(Slab: typeof SharedSlab | typeof SlabAllocator): Implementation<{ bytes: number }> {
  return {
    setup({ params }) {
      const blocks = new Slab({ blockSize: params.bytes, capacity: 512 });
      return repeat(() => {
        const block = blocks.tryAllocate() as number;
        const length = touch(blocks.bytes(block));
        blocks.free(block);
        return length;
      });
    },
  };
}

export default defineCase({
  title: 'Get a buffer of `bytes` bytes, write to it and give it back',
  unit: 'buffer',
  variants: grid({ bytes: [4096, 40_960] }),
  extra: true,
  expected: (n, { bytes }) => n * bytes,
  implementations: {
    BufferPool: {
      setup({ params }) {
        const pool = new BufferPool();
        return repeat(() => {
          const bytes = pool.get(params.bytes);
          const length = touch(bytes);
          pool.put(bytes);
          return length;
        });
      },
    },
    SlabAllocator: slab(SlabAllocator),
    SharedSlab: slab(SharedSlab),
    'Buffer.allocUnsafe': {
      role: 'peer',
      setup: ({ params }) => repeat(() => touch(Buffer.allocUnsafe(params.bytes))),
    },
  },
});
