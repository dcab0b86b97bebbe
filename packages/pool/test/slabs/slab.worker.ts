import { threadId } from '@syncraft/core';
import { SharedSlab } from '@syncraft/pool';

/** How often another thread wrote to a block that this one had. */
export async function churn(handle, method) {
  const slab = SharedSlab.from(handle);
  let clashes = 0;
  for (let i = 0; i < 5000; i++) {
    const block = await slab[method]();
    const bytes = slab.bytes(block).fill(threadId);
    await undefined;
    if (bytes.some((byte) => byte !== threadId % 256)) clashes++;
    slab.free(block);
  }
  return clashes;
}

export function fill(handle) {
  const slab = SharedSlab.from(handle);
  const blocks = [false, true, false, true].map((claim) => slab.allocateSync({ claim }));
  slab.bytes(blocks[0]).set([1, 2, 3, 4]);
  slab.claim(blocks[2]);
  slab.unclaim(blocks[3]);
  return blocks;
}
