import assert from 'node:assert/strict';
import { SharedSlab } from '@syncraft/pool';
import { explore, fail, WAITS } from '@syncraft/testkit/schedules';

/** `blocks` maps each live reference to its claimant, or to -1. Unknown references are a dead thread's. */
function slabModel(capacity, live = []) {
  function allocate(state, options) {
    if (state.blocks.size === capacity) return WAITS;
    if (state.blocks.has(this.result)) return 'a free block';
    const reference = this.result ?? `unseen ${this.thread}`;
    state.blocks.set(reference, options?.claim ? this.thread : -1);
    return reference;
  }
  return {
    state: { blocks: new Map(live.map((reference) => [reference, -1])) },
    operations: {
      allocate,
      tryAllocate(state, options) {
        return state.blocks.size === capacity ? undefined : allocate.call(this, state, options);
      },
      free: (state, reference) =>
        state.blocks.delete(reference) ? undefined : fail('HandleError'),
      claim(state, reference) {
        if (!state.blocks.has(reference)) fail('HandleError');
        state.blocks.set(reference, this.thread);
      },
      size: (state) => state.blocks.size,
      recover(state, thread) {
        for (const [reference, owner] of state.blocks)
          if (owner === thread) state.blocks.delete(reference);
      },
    },
  };
}

function filled(capacity) {
  const slab = new SharedSlab({ blockSize: 1, capacity });
  return { slab, blocks: Array.from({ length: capacity }, () => slab.tryAllocate()) };
}

const full = (capacity) => ({
  setup: () => filled(capacity),
  model: slabModel(capacity, filled(capacity).blocks),
});

function ifLive(call) {
  try {
    call();
  } catch (error) {
    assert.equal(error.name, 'HandleError');
  }
}

/** Every block that is not in use can be found. */
function check({ slab }, t) {
  const recorded = t.record(slab);
  while (recorded.tryAllocate() !== undefined);
  assert.equal(recorded.size, slab.capacity);
}

explore('claimed_block_passes_between_waiters', {
  setup: () => ({ slab: new SharedSlab({ blockSize: 1, capacity: 1 }) }),
  model: slabModel(1),
  threads: [
    ({ slab }, t) => t.record(slab).free(t.record(slab).allocateSync({ claim: true })),
    async ({ slab }, t) => t.record(slab).free(await t.record(slab).allocate({ claim: true })),
  ],
  check,
});

// Nine blocks make a tree of two levels, whose stale bits the search is clearing as the free marks them.
explore('free_meets_search_that_clears_its_bit', {
  ...full(9),
  threads: [
    ({ slab, blocks }, t) => t.record(slab).free(blocks[8]),
    ({ slab }, t) => t.record(slab).allocateSync(),
  ],
  check,
});

explore('double_free_meets_claim', {
  ...full(1),
  threads: [
    ({ slab, blocks }, t) => ifLive(() => t.record(slab).free(blocks[0])),
    ({ slab, blocks }, t) => ifLive(() => t.record(slab).free(blocks[0])),
    ({ slab, blocks }, t) => ifLive(() => t.record(slab).claim(blocks[0])),
  ],
  check,
});
