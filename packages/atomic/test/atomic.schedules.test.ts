import assert from 'node:assert/strict';
import * as exported from '@syncraft/atomic';
import { explore, WAITS } from '@syncraft/testkit/schedules';

const atomic = { ...exported };
const { SharedAtomicValue, SharedCounter, SharedInt32, SharedOnce, SharedValueWatcher } = atomic;

const quick = { schedules: 100, samples: 10 };

/** One value, which `undefined` stands for while it is unset. */
function cellModel(value) {
  const change =
    (next) =>
    (state, ...args) => {
      state.value = next(state.value, ...args);
      return state.value;
    };
  return {
    state: { value },
    operations: {
      load: (state) => state.value,
      get: (state) => state.value,
      store: (state, next) => void change(() => next)(state),
      set: (state, next) => void change(() => next)(state),
      add: change((current, delta) => current + delta),
      update: change((current, fn) => fn(current)),
      swap(state, next) {
        const previous = state.value;
        state.value = next;
        return previous;
      },
      clear(state) {
        const wasSet = state.value !== undefined;
        state.value = undefined;
        return wasSet;
      },
      storeIfUnset(state, next) {
        if (state.value !== undefined) return false;
        state.value = next;
        return true;
      },
      compareAndSwap(state, expected, next) {
        if (state.value !== expected) return false;
        state.value = next;
        return true;
      },
      waitFor: (state, predicate) => (predicate(state.value) ? state.value : WAITS),
    },
  };
}

explore('add_meets_parking_waiters', {
  quick,
  setup: () => ({ cell: new SharedInt32() }),
  model: cellModel(0),
  threads: [
    ({ cell }, t) => [t.record(cell).add(1), t.record(cell).add(1)],
    ({ cell }, t) => t.record(cell).waitForSync((n) => n >= 2),
    async ({ cell }, t) => await t.record(cell).waitFor((n) => n >= 1),
  ],
  check: ({ cell }, t) => t.record(cell).load(),
});

explore('float_add_meets_update', {
  quick,
  setup: () => ({ cell: new atomic.SharedFloat64() }),
  model: cellModel(0),
  threads: [
    ({ cell }, t) => t.record(cell).add(0.5),
    ({ cell }, t) => t.record(cell).update((n) => n * 2 + 1),
  ],
  check: ({ cell }, t) => t.record(cell).load(),
});

// The remaining types share one engine, so one lost-wake-up scenario goes through each.
for (const [name, value] of Object.entries({
  Int32: 1,
  Uint32: 1,
  BigInt64: 1n,
  BigUint64: 1n,
  Float64: 1,
  Boolean: true,
})) {
  explore(`store_meets_waiter_on_${name}`, {
    setup: () => ({
      cell: new atomic[`Shared${name}`](),
      list: new atomic[`Shared${name}Array`](2),
    }),
    quick: { schedules: 12, samples: 2 },
    mortal: [0],
    threads: [
      ({ cell, list }) => [cell.store(value), list.store(1, value)],
      ({ cell, list }) =>
        assert.deepEqual([cell.waitForSync(Boolean), list.waitForSync(1, Boolean)], [value, value]),
    ],
    // Only a store that never happened is made up for: `recover` must wake for one that did.
    afterDeath({ cell, list }) {
      if (!cell.load()) cell.store(value);
      if (!list.load(1)) list.store(1, value);
    },
  });
}

/** Two of these take a stripe into another span, which renews its checkpoint. */
const STEP = 2 ** 23 - 1;

explore('checkpoint_meets_reset', {
  quick,
  setup() {
    const counter = new SharedCounter({ stripes: 1 });
    counter.add(STEP);
    return { counter };
  },
  model: {
    state: { count: STEP },
    operations: {
      add(state, delta) {
        state.count += delta;
      },
      load: (state) => state.count,
      reset(state) {
        const { count } = state;
        state.count = 0;
        return count;
      },
    },
  },
  threads: [
    ({ counter }, t) => t.record(counter).add(STEP),
    ({ counter }, t) => t.record(counter).reset(),
    ({ counter }, t) => t.record(counter).reset(),
  ],
  check: ({ counter }, t) => t.record(counter).load(),
});

explore('slot_reused_under_reader', {
  quick,
  setup: () => ({ cell: new SharedAtomicValue({ value: 'string', maxBytes: 8, initial: 'a' }) }),
  model: cellModel('a'),
  threads: [
    ({ cell }, t) => [t.record(cell).store('bbb'), t.record(cell).store('cccccc')],
    ({ cell }, t) => [t.record(cell).load(), t.record(cell).update((text) => `${text}!`)],
  ],
  check: ({ cell }, t) => t.record(cell).load(),
});

explore('writers_race_for_unset', {
  quick,
  setup: () => ({ cell: new SharedAtomicValue({ value: 'int32' }) }),
  model: cellModel(undefined),
  threads: [
    ({ cell }, t) => [t.record(cell).storeIfUnset(1), t.record(cell).clear()],
    ({ cell }, t) => t.record(cell).swap(2),
    ({ cell }, t) => t.record(cell).compareAndSwap(1, 3),
  ],
  check({ cell }, t) {
    t.record(cell).load();
    // The slots' owner words fill the second cache line: a death must leave none claimed.
    assert.ok(new Int32Array(cell.handle.buffer, 128, 32).every((owner) => owner === 0));
  },
});

explore('writers_share_the_last_free_slot', {
  quick: { schedules: 30, samples: 5 },
  setup() {
    const cell = new SharedAtomicValue({ value: 'int32', initial: 0 });
    // Five other writers have stalled in slots 3 to 7.
    new Int32Array(cell.handle.buffer).fill(2 ** 20, 35, 40);
    return { cell };
  },
  model: cellModel(0),
  threads: [1, 2].map(
    (value) =>
      ({ cell }, t) =>
        t.record(cell).store(value),
  ),
  check: ({ cell }, t) => t.record(cell).swap(3),
});

explore('updates_meet_parking_watcher', {
  mortal: [0, 1],
  quick,
  setup: () => ({ watcher: new SharedValueWatcher({ value: 'int32', initial: 0 }) }),
  model: cellModel(0),
  threads: [
    ({ watcher }, t) => t.record(watcher).updateSync((n) => n + 1),
    async ({ watcher }, t) => await t.record(watcher).update((n) => n + 1),
    ({ watcher }, t) => t.record(watcher).waitForSync((n) => n === 2),
  ],
  check: ({ watcher }, t) => t.record(watcher).updateSync((n) => n + 1),
});

/** Notes each run, which gives the thread's `id` or, for `'fails'`, throws. */
const running = (id, t) => () => {
  t.note(id);
  t.step();
  if (id === 'fails') throw new Error(id);
  return id;
};

explore('runner_races_and_dies', {
  quick,
  setup: () => ({ guard: new SharedOnce({ value: 'string', maxBytes: 8 }) }),
  threads: [
    ({ guard }, t) => guard.runSync(running('a', t)),
    ({ guard }, t) => guard.run(running('b', t)),
    ({ guard }, t) => guard.runSync(running('c', t)),
  ],
  check({ guard }, t) {
    const result = guard.runSync(() => 'late');
    for (const [i, seen] of t.results.entries()) if (i !== t.dead) assert.equal(seen, result);
    // Only the dead thread's run may have gone to waste.
    assert.deepEqual(
      t.notes.flat().filter((id) => id !== result && id !== 'abc'[t.dead]),
      [],
    );
  },
});

explore('failure_meets_retry', {
  mortal: [0],
  quick,
  setup: () => ({ guard: new SharedOnce({ value: 'string', maxBytes: 8, retry: true }) }),
  threads: ['fails', 'works'].map(
    (id) =>
      ({ guard }, t) =>
        guard.run(running(id, t)).catch((error) => error.message),
  ),
  check({ guard }, t) {
    const result = guard.runSync(() => 'late');
    const hasRun = t.notes.flat().includes('works');
    assert.deepEqual([t.results[1], result], hasRun ? ['works', 'works'] : ['fails', 'late']);
  },
});
