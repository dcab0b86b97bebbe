// One race each, between as few threads as it takes, so that the quick set enumerates it in full.
// Some scenarios read or preset a word of the layout that the type's source file describes.
import assert from 'node:assert/strict';
import { HEADER_WORDS, LOCK_WORDS, tagOf } from '@syncraft/core/internal';
import {
  SharedBarrier,
  SharedCond,
  SharedGate,
  SharedMonitor,
  SharedMutex,
  SharedPriorityMutex,
  SharedRWLock,
  SharedSemaphore,
  SharedWaitGroup,
} from '@syncraft/locks';
import { attempt, explore, overflowAt } from '@syncraft/testkit/schedules';

/** A thread that died before the scenario began. */
const DEAD = 99;
const small = { mortal: false, quick: { preemptions: 1, samples: 0 } };

/** The words after the region's header. */
const wordsOf = ({ handle }) => new Int32Array(handle.buffer, 4 * HEADER_WORDS);

const releaseOverflowing = (permit) => overflowAt('store', () => permit.release());

/** A count that went back could return to the value that a waiter has seen, and hide a change. */
function neverGoesBack(setup, read, advance, changes) {
  for (const [name, change] of Object.entries(changes)) {
    explore(`${name}_never_turns_the_count_back`, {
      ...small,
      setup,
      threads: [
        async (state) => void (await attempt(() => change(state))),
        (state) => {
          attempt(() => [advance(state), advance(state)]);
          return read(state);
        },
      ],
      check: (state, { results }) => assert.ok(read(state) >= results[1]),
    });
  }
}

const withCond = () => ({ mutex: new SharedMutex(), cond: new SharedCond() });

neverGoesBack(
  withCond,
  ({ cond }) => Atomics.load(wordsOf(cond), 0) >> 6,
  ({ cond }) => cond.broadcast(),
  {
    signal: ({ cond }) => cond.signal(),
    broadcast: ({ cond }) => cond.broadcast(),
    cond_recovery: ({ cond }) => cond.recover(DEAD),
    waiting_after_a_signal({ cond, mutex }) {
      cond.signal();
      cond.waitSync(mutex.lockSync(), { timeout: 0 });
    },
    taking_a_signal: ({ cond, mutex }) => Promise.all([cond.wait(mutex.lockSync()), cond.signal()]),
  },
);

neverGoesBack(
  () => ({ monitor: new SharedMonitor() }),
  ({ monitor }) => Atomics.load(wordsOf(monitor), LOCK_WORDS),
  ({ monitor }) => monitor.recover(DEAD),
  {
    monitor_update: ({ monitor }) => monitor.updateSync(() => {}),
    monitor_recovery: ({ monitor }) => monitor.recover(DEAD),
  },
);

neverGoesBack(
  () => ({ barrier: new SharedBarrier(1) }),
  ({ barrier }) => Atomics.load(wordsOf(barrier), 0) >> 16,
  ({ barrier }) => barrier.waitSync(),
  { closing_a_barrier: ({ barrier }) => barrier.close() },
);

neverGoesBack(
  () => ({ permits: new SharedSemaphore(1) }),
  ({ permits }) => Atomics.load(wordsOf(permits), 1),
  ({ permits }) => permits.recover(DEAD),
  { release_that_overflows: ({ permits }) => releaseOverflowing(permits.acquireSync()) },
);

/** Two threads make the same call, and it must tell exactly one of them true. */
function oneOfTwo(name, create, call) {
  const thread = ({ subject }) => call(subject);
  explore(`one_of_two_${name}`, {
    ...small,
    setup: () => ({ subject: create() }),
    threads: [thread, thread],
    check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
  });
}

function heldByDeadWriter() {
  const lock = new SharedRWLock(undefined, { maxThreads: 1 });
  const writer = 4;
  wordsOf(lock)[writer] = tagOf(DEAD) << 3;
  return lock;
}

const blockedGate = () => new SharedGate({ isOpen: false });
const openGate = () => new SharedGate();

oneOfTwo('opens_a_gate', blockedGate, (gate) => gate.open());
oneOfTwo('blocks_a_gate', openGate, (gate) => gate.block());
oneOfTwo('recovers_a_dead_writer', heldByDeadWriter, (lock) => lock.recover(DEAD));

explore('wait_group_counts_both_adds', {
  ...small,
  setup: () => ({ group: new SharedWaitGroup() }),
  threads: [({ group }) => group.add(), ({ group }) => group.add()],
  check: ({ group }) => assert.equal(group.count, 2),
});

const arriveBriefly = ({ barrier }) =>
  attempt(() => barrier.waitSync({ timeout: 0 })) !== undefined;

explore('leaving_a_barrier_meets_the_last_arrival', {
  ...small,
  setup: () => ({ barrier: new SharedBarrier(2) }),
  threads: [arriveBriefly, arriveBriefly],
  check: (_, { results }) => assert.equal(results[0], results[1]),
});

explore('broadcast_wakes_a_sleeper', {
  ...small,
  setup: () => ({ ...withCond(), gate: blockedGate() }),
  threads: [
    ({ mutex, cond, gate }) =>
      mutex.withLockSync((guard) => {
        while (!gate.isOpen) cond.waitSync(guard);
      }),
    ({ mutex, cond, gate }) => {
      mutex.withLockSync(() => gate.open());
      cond.broadcast();
    },
  ],
});

explore('downgrade_wakes_a_reader', {
  ...small,
  tick: 2,
  setup: () => ({ lock: new SharedRWLock(undefined, { maxThreads: 1 }), hasRead: blockedGate() }),
  threads: [
    ({ lock, hasRead }) => {
      const reader = lock.writeSync().downgrade();
      hasRead.waitSync();
      reader.release();
    },
    ({ lock, hasRead }) => lock.withReadSync(() => hasRead.open()),
  ],
});

explore('writer_that_gives_up_wakes_the_reader_it_kept_out', {
  ...small,
  tick: 2,
  setup() {
    const lock = new SharedRWLock(undefined, { maxThreads: 2 });
    lock.tryRead();
    return { lock };
  },
  threads: [
    ({ lock }) => assert.equal(lock.tryWrite(), undefined),
    ({ lock }) => lock.readSync().release(),
  ],
});

explore('recovery_tells_waiters_of_an_unannounced_update', {
  quick: { preemptions: 1, samples: 0 },
  setup: () => ({ monitor: new SharedMonitor(new Int32Array(new SharedArrayBuffer(4))) }),
  threads: [
    ({ monitor }) => monitor.waitForSync(Number, () => {}),
    ({ monitor }, t) =>
      monitor.updateSync(({ value }) => {
        value[0] = 1;
        t.step();
      }),
  ],
  mortal: [1],
  // Only an update that never happened is made up for.
  afterDeath({ monitor }) {
    if (monitor.handle.value[0] === 0) monitor.updateSync(({ value }) => void value.fill(1));
  },
});

const takeTwo = ({ permits }) => permits.tryAcquire({ permits: 2 }) !== undefined;

explore('two_takers_do_not_both_win_the_version', {
  mortal: false,
  quick: { samples: 0 },
  setup: () => ({ permits: new SharedSemaphore(3) }),
  threads: [takeTwo, takeTwo],
  check: (_, { results }) => assert.notDeepEqual(results, [true, true]),
});

for (const [name, release] of Object.entries({
  release_of_one_of_two_permits: (first) => first.release(),
  release_that_overflows: (first) => releaseOverflowing(first),
})) {
  explore(`${name}_wakes_a_sleeper`, {
    ...small,
    tick: 2,
    setup: () => ({ permits: new SharedSemaphore(2), isServed: blockedGate() }),
    threads: [
      ({ permits, isServed }) => {
        const [first, second] = [permits.acquireSync(), permits.acquireSync()];
        release(first);
        isServed.waitSync();
        second.release();
      },
      ({ permits, isServed }) => permits.withPermitSync(() => isServed.open()),
    ],
  });
}

/** Indices in a semaphore: the starving waiter's ticket, the ticket counter and its request. */
const [STARVING, TICKETS, REQUEST] = [2, 3, 4];

/** Two of three permits are free, and are kept for a starving waiter that never takes its one. */
function reservedSemaphore() {
  const permits = new SharedSemaphore(3);
  permits.tryAcquire();
  Object.assign(wordsOf(permits), { [STARVING]: 1, [TICKETS]: 2, [REQUEST]: 1 });
  return { permits };
}

explore('recovery_ends_a_dead_waiters_reservation', {
  ...small,
  setup: reservedSemaphore,
  threads: [
    ({ permits }) => {
      assert.equal(permits.tryAcquire(), undefined);
      permits.recover(DEAD);
      assert.ok(permits.tryAcquire());
    },
  ],
});

explore('expired_reservation_wakes_those_who_gave_way', {
  ...small,
  tick: 20,
  setup: reservedSemaphore,
  threads: [
    ({ permits }) => {
      // The first try starts the reservation's time, and the second finds it over.
      for (let i = 0; i < 2; i++) permits.tryAcquire({ permits: 3 });
      // The starving waiter gives up, which wakes the others only if it was still registered.
      if (Atomics.load(wordsOf(permits), STARVING) === 1) permits.recover(DEAD);
    },
    ({ permits }) => {
      // Its request no longer fits, so this thread sleeps behind it and does not poll.
      Atomics.store(wordsOf(permits), REQUEST, 3);
      permits.acquireSync();
    },
  ],
});

explore('permits_that_move_during_a_scan_count_once', {
  ...small,
  // The move must be whole. A second preemption could stop it half way, when a `try` call may fail.
  deep: small.quick,
  setup: () => ({ permits: new SharedSemaphore(4), isHalfFree: blockedGate() }),
  threads: [
    ({ permits, isHalfFree }) => {
      isHalfFree.waitSync();
      assert.ok(permits.tryAcquire({ permits: 2 }));
    },
    ({ permits, isHalfFree }, t) => {
      // Each object has a slot of its own, and comes back to it.
      const other = SharedSemaphore.from(permits.handle);
      const first = permits.acquireSync({ permits: 2 });
      other.acquireSync({ permits: 2 }).release();
      isHalfFree.open();
      t.sleepSync(1);
      first.release();
      other.acquireSync({ permits: 2 });
    },
  ],
});

const lockBriefly = (lock, options) => attempt(() => lock.lockSync(options).release());

explore('priority_waiters_get_different_tickets', {
  ...small,
  setup() {
    const lock = new SharedPriorityMutex();
    lock.tryLock();
    return { lock };
  },
  threads: [0, 1].map(
    () =>
      ({ lock }) =>
        lockBriefly(lock, { timeout: 0 }),
  ),
  check({ lock }) {
    // After the order key, the owner and the futex. Tickets go up in twos.
    const tickets = 5;
    assert.equal(wordsOf(lock)[tickets], 4);
  },
});

explore('holder_never_sees_half_of_a_priority', {
  ...small,
  setup: () => ({ lock: new SharedPriorityMutex() }),
  threads: [
    ({ lock }, t) =>
      lock.withLockSync((guard) => {
        t.sleepSync(1);
        assert.ok([undefined, 1.1, 2].includes(guard.urgentPriority));
      }),
    ({ lock }) => [1.1, 2].map((priority) => lockBriefly(lock, { priority, timeout: 2 })),
  ],
});

explore('urgent_waiter_leaves_a_free_lock', {
  ...small,
  tick: 1,
  setup: () => ({ lock: new SharedPriorityMutex() }),
  threads: [
    ({ lock }, t) => {
      lock.withLockSync(() => t.sleepSync(1));
      lockBriefly(lock, { priority: -1 });
    },
    ({ lock }) => lockBriefly(lock, { priority: 1, timeout: 0 }),
  ],
});

/** Holds the lock, if it is free, until told of the urgent caller or until that has been served. */
async function holdUntilUrgent({ lock, isServed }) {
  const guard = lock.tryLock();
  const signal = guard?.signal;
  if (signal && !isServed.isOpen && !signal.aborted) {
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
  }
  guard?.release();
}

const urgently = ({ lock, isServed }) => lock.withLock(() => isServed.open(), { priority: 1 });
const withUrgentCaller = {
  ...small,
  setup: () => ({ lock: new SharedPriorityMutex(), isServed: blockedGate() }),
};

explore('holder_hears_an_async_caller', {
  ...withUrgentCaller,
  threads: [holdUntilUrgent, urgently],
});

explore('holder_hears_an_async_caller_that_it_passed_over', {
  ...withUrgentCaller,
  tick: 20,
  threads: [
    urgently,
    (state, t) => {
      state.lock.withLockSync(() => t.sleepSync(1));
      // This try starts the reservation's time, and the next finds it over.
      state.lock.tryLock()?.release();
      t.sleepSync(1);
      return holdUntilUrgent(state);
    },
  ],
});
