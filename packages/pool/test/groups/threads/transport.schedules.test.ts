import assert from 'node:assert/strict';
import { PENDING } from '@syncraft/core/internal';
import { explore } from '@syncraft/testkit/schedules';
import { JobTable, NO_JOB } from '../../../src/groups/threads/transport/job-table.js';
import { createRing, Inbox, Outbox } from '../../../src/groups/threads/transport/message-ring.js';
import { Payload } from '../../../src/groups/threads/transport/payload.js';
import { RESULT, STOP } from '../../../src/groups/threads/transport/protocol.js';
import { WakeUps } from '../../../src/groups/threads/transport/wake-ups.js';
import { TaskRunner } from '../../../src/groups/threads/worker/task-runner.js';

const NO_COMMANDS = { isEmpty: true };
const ignore = () => {};

/** Offers a job whose argument is its ticket. */
function offer(table, slot, ticket) {
  table.describe(slot, 0, 0);
  table.writeArgument(slot, Payload.of(ticket));
  table.offer(slot, ticket);
}

function claimAll({ table }, t, workerId) {
  for (let slot = 0; slot !== NO_JOB; ) {
    slot = table.claimNext(workerId, NO_COMMANDS);
    if (slot !== NO_JOB) t.note(table.readArgument(slot));
  }
}

/** A table with `count` jobs on offer. The group's own thread cannot be continued in a scenario. */
function offered(count) {
  return {
    setup() {
      const table = JobTable.create(2, 0);
      for (let slot = 0; slot < count; slot++) offer(table, slot, slot + 1);
      return { memory: table.handle };
    },
    attach: ({ memory }) => ({ table: new JobTable(memory) }),
  };
}

explore('two_threads_claim_two_jobs', {
  ...offered(2),
  threads: [(state, t) => claimAll(state, t, 0), (state, t) => claimAll(state, t, 1)],
  check({ table }, t) {
    const ran = t.notes.flat();
    assert.equal(new Set(ran).size, ran.length, 'a job ran twice');
    for (const slot of [0, 1]) {
      const claimant = table.claimant(slot);
      assert.ok(claimant === t.dead || t.notes[claimant]?.includes(slot + 1), 'a job was lost');
    }
  },
});

explore('claim_meets_revoke', {
  ...offered(1),
  threads: [({ table }) => table.revoke(0, 1), (state, t) => claimAll(state, t, 1)],
  mortal: false,
  check: (_, t) => assert.deepEqual(t.notes[1], t.results[0] ? [] : [1]),
});

explore('stale_offer_meets_reused_slot', {
  ...offered(0),
  threads: [
    ({ table }) => {
      offer(table, 0, 1);
      if (!table.revoke(0, 1)) return [1];
      offer(table, 1, 2);
      offer(table, 0, 3);
      return [2, 3];
    },
    (state, t) => claimAll(state, t, 1),
  ],
  mortal: false,
  check({ table }, t) {
    const ran = [...t.notes[1]];
    claimAll({ table }, { note: (argument) => ran.push(argument) }, 2);
    assert.deepEqual(ran, t.results[0]);
  },
});

explore('doom_meets_end', {
  ...offered(1),
  threads: [
    ({ table }) => table.claimant(0) === 1 && (table.cancel(0) ?? table.doom(0)),
    ({ table }) => table.claim(0, 1, 1) && table.end(0),
  ],
  mortal: false,
  // The thread is terminated exactly if it has not gone on to another job.
  check: (_, t) => assert.notEqual(t.results[0], t.results[1]),
});

explore('no_claim_passes_a_command', {
  setup: () => ({ memory: JobTable.create(2, 0).handle, ring: createRing(64) }),
  attach: ({ memory, ring }) => ({ table: new JobTable(memory), ring }),
  threads: [
    ({ table, ring }) => {
      new Outbox(ring, undefined, { wake: ignore }).send(STOP, NO_JOB, 0);
      offer(table, 0, 1);
    },
    ({ table, ring }) => assert.equal(table.claimNext(1, new Inbox(ring)), NO_JOB),
  ],
  mortal: false,
});

explore('messages_wrap_round_the_ring', {
  setup: () => ({ ring: createRing(128), words: new WakeUps().handle }),
  attach: ({ ring, words }) => ({ ring, wakeUps: new WakeUps(words) }),
  threads: [
    ({ ring, wakeUps }, t) => {
      const outbox = new Outbox(ring, undefined, wakeUps.group);
      for (const text of ['a'.repeat(20), 'b'.repeat(20), 'c'.repeat(20)]) {
        while (text[0] === 'c' && outbox.unreadBytes > 0) t.sleepSync(1);
        outbox.send(RESULT, 0, 0, text);
      }
    },
    ({ ring, wakeUps }) => {
      const texts = [];
      const inbox = new Inbox(ring, undefined, (...message) => texts.push(message[3]));
      while (texts.length < 3) wakeUps.group.waitSync(() => inbox.receive() || PENDING);
      assert.deepEqual(texts, ['a'.repeat(20), 'b'.repeat(20), 'c'.repeat(20)]);
    },
  ],
  mortal: false,
  quick: { schedules: 100, samples: 30 },
});

/** Whole threads: the group is thread 0, and workers 1 and 2 run the real loop. */
const withRunners = {
  setup() {
    const wakeUps = new WakeUps();
    wakeUps.enrol(2);
    const rings = [0, 1, 2].map(() => ({ commands: createRing(64), replies: createRing(256) }));
    const flags = new Int32Array(new SharedArrayBuffer(8));
    return { memory: JobTable.create(2, 0).handle, words: wakeUps.handle, rings, flags };
  },
  attach: (state) => state,
};

function runWorker({ memory, words, rings }, workerId, task) {
  const settings = { tasksPerThread: 1, recycleAfter: Infinity, names: ['default'] };
  const setup = { ...settings, ...rings[workerId], workerId, table: memory, wakeUps: words };
  const runner = new TaskRunner(setup, { notify: ignore, flushOutput: ignore });
  return runner.run(new Map([['default', task]]));
}

/** Offers the jobs, and waits until each has been answered, or claimed by a thread that has died. */
async function runGroup({ memory, words, rings, flags }, count) {
  const [table, wakeUps, answers] = [new JobTable(memory), new WakeUps(words), new Map()];
  const onReply = (kind, slot, _, value) => {
    assert.deepEqual([kind, value, answers.has(slot)], [RESULT, slot + 1, false]);
    answers.set(slot, value);
  };
  const inboxes = [1, 2].map((id) => new Inbox(rings[id].replies, undefined, onReply));
  const slots = [0, 1].slice(0, count);
  for (const slot of slots) {
    offer(table, slot, slot + 1);
    wakeUps.wakeOne();
  }
  await wakeUps.group.wait(() => {
    const dead = Atomics.load(flags, 0);
    for (const inbox of inboxes) inbox.receive();
    const isOver = (slot) => answers.has(slot) || (dead > 0 && table.claimant(slot) === dead);
    return slots.every(isOver) || PENDING;
  });
  for (const id of [1, 2]) {
    new Outbox(rings[id].commands, undefined, wakeUps.thread(id)).send(STOP, NO_JOB, 0);
  }
}

/** Returns only once both jobs have started, so that each needs a thread of its own. */
const meeting =
  ({ flags }) =>
  (ticket) => {
    Atomics.add(flags, 1, 1);
    Atomics.notify(flags, 1);
    Atomics.wait(flags, 1, 1);
    return ticket;
  };

explore('two_offers_wake_two_threads', {
  ...withRunners,
  threads: [
    async (state, t) => {
      // The threads are then spinning, about to sleep, or asleep.
      await t.sleep(1);
      await runGroup(state, 2);
    },
    (state) => runWorker(state, 1, meeting(state)),
    (state) => runWorker(state, 2, meeting(state)),
  ],
  mortal: false,
  quick: { schedules: 60, samples: 100 },
});

explore('a_dead_thread_strands_no_job', {
  ...withRunners,
  threads: [
    (state) => runGroup(state, 2),
    (state) => runWorker(state, 1, (ticket) => ticket),
    (state) => runWorker(state, 2, (ticket) => ticket),
  ],
  mortal: [1],
  afterDeath({ words, flags }, t) {
    Atomics.store(flags, 0, t.dead);
    new WakeUps(words).recover(t.dead, [2]);
  },
  quick: { schedules: 20, samples: 20, deaths: 60 },
});

explore('a_thread_dies_while_it_wakes_another', {
  setup: () => ({ words: new WakeUps().handle, flag: new Int32Array(new SharedArrayBuffer(4)) }),
  threads: [
    ({ words, flag }) =>
      new WakeUps(words).thread(0).waitSync(() => Atomics.load(flag, 0) || PENDING),
    ({ words, flag }) => [Atomics.store(flag, 0, 1), new WakeUps(words).thread(0).wake()],
  ],
  mortal: [1],
  afterDeath({ words, flag }) {
    Atomics.store(flag, 0, 1);
    new WakeUps(words).recover(1, [0]);
  },
  quick: { schedules: 20, samples: 0 },
});
