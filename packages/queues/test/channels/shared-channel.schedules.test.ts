import assert from 'node:assert/strict';
import { fanIn, SharedChannel, SharedPriorityChannel, select } from '@syncraft/queues';
import { attempt, explore, fail, queueModel, WAITS } from '@syncraft/testkit/schedules';

/** `queueModel` with the rest of a channel's methods. */
function channelModel({ capacity, items = [], overflow = 'wait', isSorted = false }) {
  const base = queueModel({ capacity, items });
  const add = (state, item) => {
    if (state.items.length >= capacity) {
      if (overflow === 'wait') return false;
      state.dropped++;
      if (overflow === 'drop-newest') return true;
      state.items.shift();
    }
    state.items.push(item);
    if (isSorted) state.items.sort();
    return true;
  };
  const trySend = (state, item) => (state.isClosed ? fail('ClosedError') : add(state, item));
  const ifAny = (state, use) => {
    if (state.items.length > 0) return use();
    return state.isClosed ? fail(state.reason ?? 'ClosedError') : WAITS;
  };
  // A batch that overlaps other calls may stop short, but not before its first item.
  const most = (call, count) => (call.isOverlapped && count > 0 ? count : Infinity);
  return {
    state: { ...base.state, dropped: 0, reason: undefined },
    operations: {
      ...base.operations,
      trySend,
      send: (state, item) => (trySend(state, item) ? undefined : WAITS),
      trySendMany(state, batch) {
        return batch.slice(0, most(this, this.result)).filter((item) => trySend(state, item))
          .length;
      },
      receive: (state) => ifAny(state, () => state.items.shift()),
      receiveMany(state, max) {
        return ifAny(state, () =>
          state.items.splice(0, Math.min(max, most(this, this.result?.length))),
        );
      },
      peek: (state) => ifAny(state, () => state.items[0]),
      clear: (state) => state.items.splice(0),
      dropped: (state) => state.dropped,
      isDrained: (state) => state.isClosed && state.items.length === 0,
      close(state, reason) {
        if (!state.isClosed) Object.assign(state, { isClosed: true, reason });
      },
      reopen: (state) => void Object.assign(state, { isClosed: false, reason: undefined }),
      reset: (state) =>
        void Object.assign(state, { items: [...items], isClosed: false, dropped: 0 }),
    },
  };
}

const SMALL = { schedules: 100, samples: 20, deaths: 100 };

function create(options) {
  return new SharedChannel({ value: 'int32', maxBytes: 16, ...options });
}

/** Judges threads that each get the recorded channel, and then what is left in it. */
function judge(name, { mortal, quick = SMALL, isSorted, ...options }, ...threads) {
  explore(name, {
    setup: () => ({
      channel: isSorted
        ? new SharedPriorityChannel({ ...options, maxBytes: 8192 })
        : create(options),
    }),
    model: channelModel({ ...options, isSorted }),
    mortal,
    threads: threads.map(
      (body) =>
        ({ channel }, t) =>
          body(t.record(channel), t),
    ),
    check({ channel }, t) {
      const recorded = t.record(channel);
      assert.equal(recorded.size, recorded.clear().length);
      if (options.overflow) assert.ok(recorded.dropped >= 0);
      // Both ends must still work.
      recorded.reopen();
      recorded.trySend(options.value === 'string' ? 'z' : 9);
      recorded.tryReceive();
    },
    quick,
  });
}

/** The kit may fire any timer early, even the five seconds after which a `try` call gives up. */
const tolerant = (call) => (channel) => attempt(() => call(channel));

judge(
  'two_sends_through_one_slot',
  { capacity: 1 },
  (channel) => [1, 2].map((item) => channel.sendSync(item)),
  (channel) => [channel.receiveSync(), channel.receiveSync()],
);

judge(
  'async_calls_through_one_slot',
  { capacity: 1 },
  (channel) => Promise.all([channel.send(1), channel.send(2)]),
  (channel) => Promise.all([channel.receive(), channel.receive()]),
);

judge(
  'senders_contend',
  { capacity: 2 },
  (channel) => channel.sendSync(1),
  (channel) => channel.send(2),
  (channel) => channel.receiveManySync(2),
);

judge(
  'try_receivers_contend',
  // The model needs the count that a short batch returns, which a dead thread never gives.
  { capacity: 2, items: [1], mortal: [0, 1] },
  tolerant((channel) => channel.tryReceive()),
  tolerant((channel) => channel.tryReceive()),
  tolerant((channel) => channel.trySendMany([2, 3])),
);

judge(
  'reader_sees_position_reused',
  { capacity: 3 },
  (channel) => [1, 2, 3].map((item) => channel.trySend(item)),
  (channel) => [channel.tryReceive(), channel.size, channel.tryReceive()],
);

// The receiver reads which word is current, and only later that word. By then it may hold a staged
// position, whose commit the close goes on to refuse. The first item makes the receiver read it at all.
explore('reader_meets_a_staged_position', {
  setup() {
    const channel = create({ capacity: 3 });
    channel.trySend(1);
    return { channel };
  },
  model: channelModel({ capacity: 3, items: [1] }),
  threads: [
    ({ channel }, t) => [2, 3].map((item) => attempt(() => t.record(channel).trySend(item))),
    ({ channel }, t) =>
      [1, 2, 3].map(() => t.record(channel).tryReceive()) && t.record(channel).close(),
  ],
  mortal: false,
  quick: { preemptions: 2, schedules: 1000, samples: 0 },
});

judge(
  'close_races_with_send',
  { capacity: 1 },
  tolerant((channel) => channel.sendSync(1)),
  (channel) => [channel.close(), channel.isDrained],
  tolerant((channel) => channel.receiveSync()),
);

judge(
  'reopen_after_refused_commit',
  { capacity: 2 },
  tolerant((channel) => channel.trySendMany([1, 2])),
  tolerant((channel) => [channel.close(), channel.reopen(), channel.trySend(3)]),
);

judge(
  'cancel_races_with_send',
  { capacity: 1 },
  (channel) => channel.sendSync(1),
  (channel) => attempt(() => channel.receive({ timeout: 1 })),
  (channel) => attempt(() => channel.peekSync({ timeout: 1 })),
);

judge(
  'text_wraps_the_arena',
  { capacity: 2, value: 'string', items: ['aaaaaaa'] },
  (channel) => ['bbbbbbb', 'c€c'].map((item) => channel.sendSync(item)),
  (channel) => [channel.receiveSync(), channel.receiveSync()],
);

// Each is copied straight into the region, and the second makes it grow under the receiver.
judge(
  'long_text_grows_the_arena',
  { capacity: 2, value: 'string', maxBytes: undefined },
  (channel) => ['a'.repeat(40), 'я'.repeat(2100)].map((item) => channel.sendSync(item)),
  (channel) => [channel.receiveSync(), channel.receiveSync()],
);

judge(
  'blocking_receive_follows_a_waiting_one',
  { capacity: 2, mortal: false },
  (channel) => [1, 2].map((item) => channel.sendSync(item)),
  async (channel) => {
    const first = channel.receive();
    assert.deepEqual([channel.receiveSync(), await first], [2, 1]);
  },
);

judge(
  'drop_oldest_races_with_receive',
  { capacity: 1, overflow: 'drop-oldest', value: 'string', items: ['old'] },
  tolerant((channel) => channel.sendSync('new')),
  tolerant((channel) => [channel.tryReceive(), channel.close()]),
);

judge(
  'drop_oldest_finds_room_as_it_closes',
  { capacity: 1, overflow: 'drop-oldest', items: [1], mortal: false, quick: { preemptions: 3 } },
  tolerant((channel) => channel.sendSync(2)),
  tolerant((channel) => [channel.tryReceive(), channel.close(), channel.isDrained]),
);

judge(
  'reset_races_with_both_ends',
  { capacity: 2, items: [1, 2] },
  tolerant((channel) => channel.reset()),
  tolerant((channel) => [channel.tryReceive(), channel.trySend(3)]),
);

judge(
  'priority_sends_meet_parked_receiver',
  { capacity: 1, isSorted: true },
  (channel) => [2, 1].map((item) => channel.sendSync(item)),
  async (channel) => [await channel.receive(), await channel.receive()],
);

judge(
  'priority_close_races_with_send',
  { capacity: 2, isSorted: true },
  tolerant((channel) => channel.trySendMany([2, 1])),
  (channel) => channel.close(),
  tolerant((channel) => channel.receiveSync()),
);

judge(
  'priority_reset_races_with_both_ends',
  { capacity: 3, isSorted: true, items: [2, 4] },
  tolerant((channel) => [channel.tryReceive(), channel.reset()]),
  tolerant((channel) => [channel.trySend(3), channel.tryReceive()]),
);

explore('close_with_error_reaches_parked_receiver', {
  setup: () => ({ channel: create({ capacity: 1 }) }),
  threads: [
    ({ channel }) => attempt(() => channel.close({ message: 'first' })),
    ({ channel }) => channel.close(),
    ({ channel }) => channel.receive().catch((error) => error.message),
  ],
  afterDeath: ({ channel }) => channel.close(),
  async check({ channel }, t) {
    const message = await channel.receive().catch((error) => error.message);
    assert.match(message, /^first$|closed and empty/);
    if (t.dead !== 2) assert.equal(t.results[2], message);
  },
  quick: SMALL,
});

/** Threads note `{ sent }` and `{ received }`. Each sent item is received or left, exactly once. */
function conserve(name, capacity, ...threads) {
  explore(name, {
    setup: () => ({ a: create({ capacity }), b: create({ capacity }) }),
    threads,
    afterDeath: ({ a, b }) => [a.close(), b.close()],
    check({ a, b }, t) {
      const notes = t.notes.flat();
      const sent = notes.flatMap((note) => note.sent ?? []);
      const found = [...notes.flatMap((note) => note.received ?? []), ...a.clear(), ...b.clear()];
      assert.equal(new Set(found).size, found.length, `delivered twice: ${found}`);
      if (t.dead === undefined) assert.deepEqual(found.sort(), sent.sort());
      // The dead thread's one call may have happened without a note.
      else assert.ok(Math.abs(found.length - sent.length) <= 1, `sent ${sent}, found ${found}`);
    },
    quick: SMALL,
  });
}

conserve(
  'rendezvous_send_gives_up_as_receiver_comes',
  0,
  ({ a }, t) => attempt(() => [a.sendSync(1, { timeout: 1 }), t.note({ sent: 1 })]),
  ({ a }, t) => attempt(() => t.note({ received: a.receiveSync({ timeout: 1 }) })),
);

conserve(
  'rendezvous_of_two_senders',
  0,
  ({ a }, t) => attempt(() => [a.sendSync(1), t.note({ sent: 1 })]),
  ({ a }, t) => attempt(() => a.send(2).then(() => t.note({ sent: 2 }))),
  ({ a }, t) => attempt(() => [1, 2].map(() => t.note({ received: a.receiveSync() }))),
);

conserve(
  'rendezvous_close_races_with_offer',
  0,
  ({ a }, t) => attempt(() => a.send(1).then(() => t.note({ sent: 1 }))),
  ({ a }) => a.close(),
  ({ a }, t) => attempt(() => t.note({ received: a.receiveSync() })),
);

explore('rendezvous_forgets_a_dead_or_departed_call', {
  setup: () => ({ a: create({ capacity: 0 }), b: create({ capacity: 0 }) }),
  threads: [
    ({ a }) => attempt(() => a.receiveSync({ timeout: 1 })),
    ({ b }) => attempt(() => b.sendSync(1, { timeout: 1 })),
  ],
  async check({ a, b }) {
    assert.equal(a.trySend(1), false, 'no receiver waits');
    assert.deepEqual([b.size, b.tryPeek(), b.tryReceive()], [0, undefined, undefined]);
    const sending = b.send(2);
    assert.equal(b.tryReceive(), 2);
    await sending;
  },
  quick: { schedules: 10, samples: 0, deaths: 200 },
});

for (const capacity of [0, 1]) {
  conserve(
    `select_meets_select_at_capacity_${capacity}`,
    capacity,
    ({ a, b }, t) =>
      attempt(async () =>
        t.note({ sent: await select([a.onSend(1, () => 1), b.onSend(2, () => 2)]) }),
      ),
    ({ a, b }, t) =>
      attempt(async () => t.note({ received: await select([a.onReceive(), b.onReceive()]) })),
  );
}

explore('fan_in_waits_for_both_ends', {
  setup: () => ({ a: create({ capacity: 1 }), b: create({ capacity: 1, items: [1] }) }),
  mortal: false,
  threads: [
    ({ a }) => [a.sendSync(2), a.close()],
    ({ a, b }) => fanIn([a], b),
    ({ b }) => [b.receiveSync(), b.receiveSync()],
  ],
  check: (_, t) => assert.deepEqual(t.results.slice(1), [1, [1, 2]]),
  quick: SMALL,
});
