import assert from 'node:assert/strict';
import {
  SharedBarrier,
  SharedCond,
  SharedGate,
  SharedMonitor,
  SharedMutex,
  SharedWaitGroup,
} from '@syncraft/locks';
import { attempt, explore, WAITS } from '@syncraft/testkit/schedules';
import { quick, sharedInts } from '../fixtures.js';

export function exploreSignalling() {
  const hasToken = (value) => value[0] > 0;
  const give = ({ value }) => void value[0]++;
  const take = ({ value }) => assert.ok(value[0]-- > 0);

  const tokenModel = {
    state: { tokens: 0 },
    operations: {
      give: (state) => void state.tokens++,
      take: (state) => (state.tokens === 0 ? WAITS : void state.tokens--),
    },
  };

  explore('monitor_update_meets_waiters', {
    quick,
    setup: () => ({ monitor: new SharedMonitor(sharedInts(1)) }),
    model: tokenModel,
    threads: [
      ({ monitor }, t) => [0, 1].map(() => t.call('give', [], () => monitor.updateSync(give))),
      ({ monitor }, t) => t.call('take', [], () => monitor.waitForSync(hasToken, take)),
      ({ monitor }, t) => t.call('take', [], () => monitor.waitFor(hasToken, take)),
    ],
  });

  explore('monitor_closes_under_a_wait_on_two', {
    quick,
    setup: () => ({ a: new SharedMonitor(), b: new SharedMonitor() }),
    threads: [
      ({ a, b }) =>
        assert.rejects(
          SharedMonitor.waitForAll([a, b], () => false, assert.fail),
          { name: 'ClosedError' },
        ),
      ({ b }) => attempt(() => b.closeSync()),
    ],
    afterDeath: ({ b }) => attempt(() => b.close()),
    check: ({ a }) => a.updateSync(() => {}),
  });

  function produce({ mutex, cond }, t) {
    t.call('give', [], () => {
      mutex.withLockSync(give);
      cond.signal();
    });
  }

  function consume({ mutex, cond }, t) {
    t.call('take', [], () =>
      mutex.withLockSync((guard) => {
        while (!hasToken(guard.value)) cond.waitSync(guard);
        take(guard);
      }),
    );
  }

  const withCond = {
    quick,
    setup: () => ({ mutex: new SharedMutex(sharedInts(1)), cond: new SharedCond() }),
    model: tokenModel,
  };

  explore('newcomer_does_not_steal_a_signal', {
    ...withCond,
    threads: [
      consume,
      (state, t) => {
        produce(state, t);
        state.mutex.withLockSync((guard) =>
          attempt(() => state.cond.waitSync(guard, { timeout: 1 })),
        );
      },
    ],
  });

  explore('two_signals_meet_two_waiters', {
    ...withCond,
    threads: [consume, (...args) => [produce(...args), produce(...args)], consume],
  });

  explore('cancelled_waiter_does_not_eat_a_signal', {
    ...withCond,
    threads: [
      ({ mutex, cond }) =>
        mutex.withLock(async (guard) => {
          // A waiter that was signalled and has no use for it passes the signal on.
          await attempt(() => cond.wait(guard, { timeout: 1 }).then(() => cond.signal()));
          mutex.assertLocked();
        }),
      consume,
      produce,
    ],
  });

  const move = (isOpen) => (state) => {
    const hasMoved = state.isOpen !== isOpen;
    state.isOpen = isOpen;
    return hasMoved;
  };

  explore('gate_opens_briefly', {
    quick,
    setup: () => ({ gate: new SharedGate({ isOpen: false }) }),
    model: {
      state: { isOpen: false },
      operations: {
        open: move(true),
        block: move(false),
        wait: (state) => (state.isOpen ? undefined : WAITS),
      },
    },
    threads: [
      ({ gate }, t) => [t.record(gate).open(), t.record(gate).block(), t.record(gate).open()],
      ({ gate }, t) => t.record(gate).waitSync(),
      ({ gate }, t) => t.record(gate).wait(),
    ],
  });

  explore('wait_group_is_reused_under_a_waiter', {
    quick,
    setup() {
      const group = new SharedWaitGroup();
      group.add();
      return { group };
    },
    model: {
      state: { count: 1 },
      operations: {
        done: (state) => void state.count--,
        wait: (state) => (state.count > 0 ? WAITS : undefined),
        addWhenZero: (state) => (state.count > 0 ? WAITS : void state.count++),
        count: (state) => state.count,
      },
    },
    threads: [
      ({ group }, t) => t.record(group).done(),
      ({ group }, t) => t.record(group).wait(),
      ({ group }, t) => [t.record(group).addWhenZeroSync(), t.record(group).done()],
    ],
    check: ({ group }, t) => t.record(group).count,
  });

  const barrier = {
    quick,
    setup: () => ({ barrier: new SharedBarrier(2) }),
    afterDeath: (state) => state.barrier.close(),
  };

  explore('barrier_runs_two_rounds', {
    ...barrier,
    threads: [
      (state) => attempt(() => [state.barrier.waitSync(), state.barrier.waitSync()]),
      (state) => attempt(async () => [await state.barrier.wait(), await state.barrier.wait()]),
    ],
    check(_, { dead, results }) {
      if (dead === undefined)
        assert.deepEqual(
          results[0],
          results[1].map((isLast) => !isLast),
        );
    },
  });

  explore('barrier_timeout_meets_last_arrival', {
    ...barrier,
    threads: [
      (state) => attempt(() => state.barrier.waitSync({ timeout: 2 })),
      (state) => attempt(() => state.barrier.wait({ timeout: 2 })),
    ],
    check(state, { dead, results: [a, b] }) {
      if (dead !== undefined) return;
      // Both passed, with one leader, or neither did.
      assert.ok(a === undefined ? b === undefined : b === !a);
      assert.equal(state.barrier.waiting, 0);
    },
  });
}
