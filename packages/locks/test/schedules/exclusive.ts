import assert from 'node:assert/strict';
import {
  lockAll,
  lockAllSync,
  SharedMutex,
  SharedPriorityMutex,
  SharedSpinLock,
} from '@syncraft/locks';
import { attempt, explore, lockModel } from '@syncraft/testkit/schedules';
import { quick, sharedInts } from '../fixtures.js';

export function exploreExclusive() {
  /** Raises two counters in separate steps, after repairing what a dead holder left. */
  function raise(guard, t) {
    const { value } = guard;
    if (guard.ownerDied) value[1] = value[0];
    assert.equal(value[0], value[1]);
    value[0]++;
    t.step();
    value[1]++;
    guard.release();
  }

  const blocking =
    (options) =>
    ({ lock }, t) =>
      attempt(() => raise(t.record(lock).lockSync(options), t));

  const awaiting =
    (options) =>
    ({ lock }, t) =>
      attempt(async () => raise(await t.record(lock).lock(options), t));

  function trying({ lock }, t) {
    const guard = t.record(lock).tryLock();
    if (guard) raise(guard, t);
  }

  async function aborting(state, t) {
    const controller = new AbortController();
    const call = awaiting({ signal: controller.signal })(state, t);
    await t.sleep(1);
    controller.abort();
    await call;
  }

  const on = (Type, scenario) => ({
    quick,
    setup: () => ({ lock: new Type(sharedInts(2)) }),
    model: lockModel(),
    check: blocking(),
    ...scenario,
  });

  explore(
    'mutex_blocking_meets_async',
    on(SharedMutex, { quick: {}, threads: [blocking(), awaiting()] }),
  );

  explore(
    'mutex_cancel_during_release',
    on(SharedMutex, { tick: 1, threads: [trying, aborting, blocking()] }),
  );

  explore(
    'mutex_starved_waiter_meets_barger',
    on(SharedMutex, {
      tick: 2,
      threads: [blocking({ timeout: 30 }), (...args) => [blocking()(...args), blocking()(...args)]],
    }),
  );

  explore(
    'mutex_thread_queues_two_calls',
    on(SharedMutex, {
      threads: [blocking(), (...args) => Promise.all([awaiting()(...args), awaiting()(...args)])],
    }),
  );

  explore(
    'spin_lock_blocking_meets_async',
    on(SharedSpinLock, { threads: [blocking(), awaiting(), trying] }),
  );

  explore(
    'priority_three_ranks',
    on(SharedPriorityMutex, {
      tick: 2,
      threads: [blocking(), blocking({ priority: 1 }), awaiting({ priority: 2 })],
    }),
  );

  explore(
    'priority_first_in_line_gives_up',
    on(SharedPriorityMutex, {
      tick: 2,
      threads: [trying, aborting, blocking({ priority: -1 })],
    }),
  );

  explore('priority_holder_hears_urgent_caller', {
    quick,
    setup: () => ({ lock: new SharedPriorityMutex(), flags: sharedInts(1) }),
    mortal: [0],
    threads: [
      ({ lock, flags }) =>
        lock.withLock(async ({ signal }) => {
          if (signal.aborted || flags[0] === 1) return;
          await new Promise((resolve) => signal.addEventListener('abort', resolve));
        }),
      ({ lock, flags }) => lock.withLockSync(() => flags.fill(1), { priority: 1 }),
    ],
    check: ({ flags }) => assert.equal(flags[0], 1),
  });

  explore('lock_all_in_opposite_orders', {
    quick,
    setup: () => ({ a: new SharedMutex(), b: new SharedMutex() }),
    threads: [
      ({ a, b }) => lockAllSync([a, b]).release(),
      async ({ a, b }) => (await lockAll([b, a])).release(),
    ],
    check: ({ a, b }) => assert.deepEqual([a.isLocked, b.isLocked], [false, false]),
  });
}
