// Small races on one word each, which the scenarios of whole calls do not depend on.
import assert from 'node:assert/strict';
import { Futex, OWN_TAG } from '@syncraft/core/internal';
import { SharedChannel, SharedPriorityChannel, select } from '@syncraft/queues';
import { attempt, explore } from '@syncraft/testkit/schedules';
import { exploreOverflowingWake } from '@syncraft/testkit/wakes';
import { HEAD, REDO_LOG, RENDEZVOUS, TAIL } from '../../src/channels/ring/layout.js';

/** A thread that died before the scenario began, and its tag. */
const DEAD = 99;
const DEAD_TAG = DEAD + 1;
const small = { mortal: false, quick: { preemptions: 1, samples: 0 } };

const create = (options) => new SharedChannel({ value: 'int32', ...options });
const sorted = (options) =>
  new SharedPriorityChannel({ value: 'int32', maxBytes: 8192, ...options });
const wordsOf = ({ handle }) => new Int32Array(handle.buffer);

/** The message that the channel was closed with. A send reads it without taking a lock. */
function reasonOf(channel) {
  try {
    channel.trySend(1);
  } catch (error) {
    return error.cause?.message;
  }
}

const SENDING = { wait: (channel, options) => channel.receiveSync(options), items: [] };
const RECEIVING = { wait: (channel, options) => channel.sendSync(2, options), items: [1] };
for (const [name, make, { wait, items }, act] of [
  ['send', create, SENDING, (channel) => channel.sendSync(1)],
  ['batch_send', create, SENDING, (channel) => channel.sendManySync([1])],
  ['receive', create, RECEIVING, (channel) => channel.receiveSync()],
  ['batch_receive', create, RECEIVING, (channel) => channel.receiveManySync()],
  ['priority_send', sorted, SENDING, (channel) => channel.sendSync(1)],
]) {
  const futex = Futex.prototype;
  exploreOverflowingWake(name, { futex, create: () => make({ capacity: 1, items }), wait, act });
}

// The explorer does not see that a plain write of a position conflicts, so this sets the order itself.
explore('a_position_that_is_staged_between_two_loads_is_not_believed', {
  ...small,
  setup: () => ({ channel: create({ capacity: 4 }) }),
  threads: [
    ({ channel }) => {
      const sender = SharedChannel.from(channel.handle);
      sender.sendSync(1);
      const current = TAIL + 2;
      const { load } = Atomics;
      Atomics.load = (words, index) => {
        if (index !== current) return load(words, index);
        Atomics.load = load;
        sender.sendSync(2);
        // A third send has staged its position in the word that was current, and has yet to commit.
        words[current] = 3;
        return load(words, index);
      };
      const items = channel.tryReceiveMany();
      Atomics.load = load;
      assert.deepEqual(items, [1, 2]);
    },
  ],
});

explore('close_survives_a_drop', {
  ...small,
  setup: () => ({ channel: create({ capacity: 1, overflow: 'drop-oldest', items: [1] }) }),
  threads: [({ channel }) => attempt(() => channel.sendSync(2)), ({ channel }) => channel.close()],
  check: ({ channel }) => assert.ok(channel.isClosed),
});

explore('reader_of_a_reason_meets_the_next_reason', {
  ...small,
  setup() {
    const channel = create({ capacity: 1 });
    channel.close({ message: 'first' });
    return { channel };
  },
  threads: [
    ({ channel }) => reasonOf(channel),
    ({ channel }) => attempt(() => [channel.reopen(), channel.close({ message: 'second' }), true]),
  ],
  check({ channel }, { results }) {
    if (results[1]) assert.equal(reasonOf(channel), 'second');
  },
});

explore('two_closes_of_a_priority_channel_agree_on_the_reason', {
  ...small,
  setup: () => ({ channel: sorted() }),
  threads: [undefined, { message: 'why' }].map((reason) => ({ channel }) => {
    channel.close(reason);
    return reasonOf(channel);
  }),
  check: (_, { results }) => assert.equal(results[0], results[1]),
});

explore('reset_of_a_priority_channel_wakes_a_receiver', {
  ...small,
  setup() {
    const channel = sorted({ items: [1] });
    channel.clear();
    return { channel };
  },
  threads: [
    ({ channel }) => assert.equal(channel.receiveSync(), 1),
    ({ channel }) => channel.reset(),
  ],
});

explore('two_recoveries_apply_a_dead_redo_log_once', {
  ...small,
  setup() {
    const channel = create({ capacity: 2 });
    const words = wordsOf(channel);
    // The dead thread holds both ends, and has logged a reopening.
    words[HEAD] = words[TAIL] = DEAD_TAG << 4;
    words.set([DEAD_TAG, 0, 0, -1], REDO_LOG);
    return { channel };
  },
  threads: [
    ({ channel }) => channel.recover(DEAD),
    ({ channel }) => [channel.recover(DEAD), channel.sendSync(5), channel.close()],
  ],
  check: ({ channel }) => assert.deepEqual([channel.toArray(), channel.isClosed], [[5], true]),
});

explore('recovery_spares_a_live_offer', {
  mortal: false,
  quick: { preemptions: 2, samples: 0 },
  setup() {
    const channel = create({ capacity: 0 });
    // The dead thread made the last offer, which was taken.
    wordsOf(channel)[RENDEZVOUS] = DEAD_TAG;
    return { channel };
  },
  threads: [
    ({ channel }, t) => {
      channel.recover(DEAD);
      t.sleepSync(10_000);
      assert.equal(channel.tryReceive(), 1);
    },
    ({ channel }) => channel.sendSync(1),
  ],
});

explore('a_receiver_that_leaves_passes_the_demand_on', {
  mortal: false,
  setup: () => ({ channel: create({ capacity: 0 }) }),
  threads: [
    ({ channel }) => assert.equal(channel.receiveSync(), 1),
    async ({ channel }) => {
      attempt(() => channel.receiveSync({ timeout: 1 }));
      assert.notEqual(wordsOf(channel)[RENDEZVOUS + 1], OWN_TAG);
      await select([channel.onSend(1)]);
    },
  ],
  quick: { preemptions: 2, schedules: 600, samples: 0 },
});
