// Small races on one word each, which the scenarios of whole calls do not depend on.
import assert from 'node:assert/strict';
import { threadId } from '@syncraft/core';
import { Futex, LINE_WORDS } from '@syncraft/core/internal';
import {
  Broadcast,
  SharedBroadcast,
  SharedEventQueue,
  SharedQueue,
  SharedSpscQueue,
} from '@syncraft/queues';
import { explore } from '@syncraft/testkit/schedules';
import { exploreOverflowingWake } from '@syncraft/testkit/wakes';

const small = { mortal: false, quick: { preemptions: 1, samples: 0 } };
const options = { capacity: 1, value: 'int32' };
const createBroadcast = () => new SharedBroadcast({ ...options, maxBytes: 8192 });

/** Whether the call went through, and was not refused as a second producer or consumer. */
function succeeds(call) {
  try {
    call();
    return true;
  } catch (error) {
    assert.equal(error.code, 'SYNCRAFT_LOCK_STATE');
    return false;
  }
}

exploreOverflowingWake('event', {
  futex: Futex.prototype,
  create: () => new SharedEventQueue(),
  wait: (events, limit) => events.receiveSync(limit),
  act: (events) => events.send(),
});

exploreOverflowingWake('broadcast', {
  futex: Futex.prototype,
  create: createBroadcast,
  wait: (broadcast, limit) => broadcast.subscribe({ from: 0 }).receiveSync(limit),
  act: (broadcast) => broadcast.send(1),
});

explore('a_subscription_is_woken_within_its_thread', {
  ...small,
  setup: () => ({ shared: createBroadcast() }),
  threads: [
    async ({ shared }) => {
      const subscription = shared.subscribe();
      const ended = assert.rejects(subscription.receive(), { code: 'SYNCRAFT_CLOSED' });
      subscription.unsubscribe();
      await ended;
      const local = new Broadcast({ capacity: 1 });
      const received = local.subscribe().receive();
      local.send(1);
      assert.equal((await received).value, 1);
    },
  ],
});

explore('SharedQueue: size_meets_shift_and_push', {
  ...small,
  setup: () => ({ queue: SharedQueue.fromJSON([1], options) }),
  threads: [
    ({ queue }) => assert.ok(queue.size <= 1),
    ({ queue }) => [queue.shift(), queue.push(2)],
  ],
});

/** The OWNER word of the first cell, after three cache lines and a ring of 32 entries. */
const FIRST_OWNER = 3 * LINE_WORDS + 32;

explore('SharedQueue: a_second_recovery_spares_the_next_claim', {
  ...small,
  setup() {
    const queue = new SharedQueue(options);
    const words = new Int32Array(queue.handle.buffer).fill(100, FIRST_OWNER, FIRST_OWNER + 1);
    return { queue, words };
  },
  threads: [
    ({ queue }) => queue.recover(99),
    ({ queue, words }) => [queue.recover(99), Atomics.compareExchange(words, FIRST_OWNER, 0, 7)],
  ],
  check({ words }, { results }) {
    assert.deepEqual([words[FIRST_OWNER], results[0] !== results[1][0]], [7, true]);
  },
});

for (const [end, use] of [
  ['producer', (queue) => queue.tryPush(1)],
  ['consumer', (queue) => queue.shift()],
]) {
  explore(`SharedSpscQueue: one_of_two_becomes_the_${end}`, {
    ...small,
    setup() {
      const queue = new SharedSpscQueue(options);
      use(queue);
      queue.release();
      return { queue };
    },
    threads: [0, 1].map(() => (state) => succeeds(() => use(state.queue))),
    check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
  });

  // The main thread, which is idle meanwhile, plays the dead one.
  explore(`SharedSpscQueue: a_second_recovery_spares_the_next_${end}`, {
    ...small,
    setup() {
      const queue = new SharedSpscQueue(options);
      use(queue);
      return { queue, dead: threadId };
    },
    threads: [
      ({ queue, dead }) => queue.recover(dead),
      ({ queue, dead }) => [queue.recover(dead), use(queue)],
    ],
    check: ({ queue }) => assert.ok(queue.recover(1)),
  });
}
