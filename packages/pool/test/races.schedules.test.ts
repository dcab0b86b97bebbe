// One race each, between two threads, so that the quick set enumerates it in full.
import assert from 'node:assert/strict';
import { threadId } from '@syncraft/core';
import { SharedSlab } from '@syncraft/pool';
import { explore, overflowAt } from '@syncraft/testkit/schedules';
import { JobTable } from '../src/groups/threads/transport/job-table.js';
import { WakeUps } from '../src/groups/threads/transport/wake-ups.js';
import { FreeTree, NONE } from '../src/slabs/free-tree.js';

const small = { mortal: false, quick: { preemptions: 1, samples: 0 } };

/** Workers 0 and 1, which are busy unless `prepare` says otherwise. */
const withWakeUps = (prepare) => ({
  ...small,
  setup() {
    const wakeUps = new WakeUps();
    wakeUps.enrol(1);
    prepare?.(wakeUps);
    return { words: wakeUps.handle };
  },
  attach: ({ words }) => ({ wakeUps: new WakeUps(words) }),
});

for (const [name, clear] of Object.entries({
  waking_one_thread: (wakeUps) => wakeUps.wakeOne(),
  leaving_the_idle_set: (wakeUps) => wakeUps.clearIdle(0),
})) {
  explore(`${name}_keeps_the_idle_bit_of_another`, {
    ...withWakeUps((wakeUps) => wakeUps.setIdle(0)),
    threads: [({ wakeUps }) => clear(wakeUps), ({ wakeUps }) => wakeUps.setIdle(1)],
    check: ({ wakeUps }) => assert.deepEqual([wakeUps.isIdle(0), wakeUps.isIdle(1)], [false, true]),
  });
}

explore('one_of_two_threads_spins', {
  ...withWakeUps(),
  threads: [({ wakeUps }) => wakeUps.startSpinning(0), ({ wakeUps }) => wakeUps.startSpinning(1)],
  check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
});

explore('recovery_spends_no_wake_up_on_the_dead_thread', {
  ...withWakeUps((wakeUps) => [wakeUps.setIdle(0), wakeUps.setIdle(1)]),
  threads: [({ wakeUps }) => wakeUps.recover(0, [1])],
  check: ({ wakeUps }) => assert.deepEqual([wakeUps.isIdle(0), wakeUps.isIdle(1)], [false, false]),
});

const claimNext = (table, workerId) => table.claimNext(workerId, { isEmpty: true });

explore('a_slow_claim_does_not_put_offers_back', {
  ...small,
  setup() {
    const table = JobTable.create(2, 0);
    for (const slot of [0, 1]) table.offer(slot, slot + 1);
    return { memory: table.handle };
  },
  attach: ({ memory }) => ({ table: new JobTable(memory) }),
  threads: [
    ({ table }) => claimNext(table, 0),
    ({ table }) => [claimNext(table, 1), claimNext(table, 1)],
  ],
  check: ({ table }) => assert.equal(table.hasOffers, false),
});

explore('two_frees_mark_one_node', {
  ...small,
  setup: () => ({ words: new Int32Array(new SharedArrayBuffer(4 * FreeTree.wordsFor(2))) }),
  attach: ({ words }) => ({ tree: new FreeTree(words) }),
  threads: [({ tree }) => tree.mark(0), ({ tree }) => tree.mark(1)],
  check({ tree }) {
    const found = [];
    tree.search((block) => found.push(block) && NONE);
    assert.deepEqual(found, [0, 1]);
  },
});

/** Its only block is claimed by the main thread, which stands for a dead one. */
function fullSlab() {
  const slab = new SharedSlab({ blockSize: 1, capacity: 1 });
  return { slab, block: slab.tryAllocate({ claim: true }), owner: threadId };
}

explore('one_of_two_recoveries_frees_a_block', {
  ...small,
  setup: fullSlab,
  threads: [({ slab, owner }) => slab.recover(owner), ({ slab, owner }) => slab.recover(owner)],
  check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
});

explore('free_that_overflows_the_stack_still_wakes', {
  ...small,
  setup: fullSlab,
  threads: [
    ({ slab }) => slab.allocateSync(),
    async ({ slab, block }) => overflowAt('add', () => slab.free(block)),
  ],
});
