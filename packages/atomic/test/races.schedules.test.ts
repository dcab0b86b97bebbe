// Two-thread scenarios, small enough to be enumerated in full, for each swap and recovery step.
import assert from 'node:assert/strict';
import {
  SharedAtomicValue,
  SharedBigInt64,
  SharedCounter,
  SharedInt32,
  SharedOnce,
  SharedUint32,
  SharedValueWatcher,
} from '@syncraft/atomic';
import { HEADER_WORDS, LINE_WORDS, tagOf } from '@syncraft/core/internal';
import { explore } from '@syncraft/testkit/schedules';

/** A thread that died before the scenario began. */
const DEAD = 99;
const small = { mortal: false, quick: { samples: 0 } };

const wordsOf = ({ handle }) => new Int32Array(handle.buffer);
/** The owner words of the snapshot slots, of which the first is slot 1's. */
const ownersOf = (value) => wordsOf(value).subarray(LINE_WORDS + 1, LINE_WORDS + 8);

// The first call must be one step. If the add came in the middle of it, the add would be lost.
for (const [name, [Type, first, call]] of Object.entries({
  swap: [SharedInt32, 6, (cell) => cell.swap(16)],
  compare_and_swap: [SharedInt32, 6, (cell) => cell.compareAndSwap(6, 16)],
  add: [SharedInt32, 6, (cell) => cell.add(16)],
  unsigned_add: [SharedUint32, 6, (cell) => cell.add(16)],
  bigint_add: [SharedBigInt64, 6n, (cell) => cell.add(16n)],
  and: [SharedInt32, 6, (cell) => cell.and(3)],
  or: [SharedInt32, 6, (cell) => cell.or(16)],
  xor: [SharedInt32, 6, (cell) => cell.xor(2)],
})) {
  const add = (cell) => cell.add(first / first);
  const inTurn = (order) => {
    const cell = new Type(first);
    const results = [];
    for (const thread of order) results[thread] = [call, add][thread](cell);
    return [...results, cell.load()].join();
  };
  explore(`${name}_meets_add`, {
    ...small,
    setup: () => ({ cell: new Type(first) }),
    threads: [({ cell }) => call(cell), ({ cell }) => add(cell)],
    check({ cell }, { results }) {
      const outcome = [...results, cell.load()].join();
      assert.ok([inTurn([0, 1]), inTurn([1, 0])].includes(outcome), outcome);
    },
  });
}

for (const [name, delta] of Object.entries({ small: 1, large: 2 ** 40 })) {
  explore(`${name}_adds_share_a_stripe`, {
    ...small,
    setup: () => ({ counter: new SharedCounter({ stripes: 1 }) }),
    threads: [({ counter }) => counter.add(delta), ({ counter }) => counter.add(delta)],
    check: ({ counter }) => assert.equal(counter.load(), 2 * delta),
  });
}

/** Adds to the first stripe as many adds would that each died before renewing its checkpoint. */
function addUnrenewed(counter, delta) {
  Atomics.add(wordsOf(counter), LINE_WORDS, delta);
}

/** Takes the stripe past its 32 bits, with a renewal between the steps, as millions of adds would. */
function addFar({ counter }) {
  for (let i = 0; i < 3; i++) {
    addUnrenewed(counter, 2 ** 30);
    counter.recover(DEAD);
  }
}

explore('load_stalls_while_the_stripe_wraps', {
  ...small,
  quick: { preemptions: 1, samples: 0 },
  setup: () => ({ counter: new SharedCounter({ stripes: 1 }) }),
  threads: [({ counter }) => assert.ok(counter.load() >= 0), addFar],
  check: ({ counter }) => assert.equal(counter.load(), 3 * 2 ** 30),
});

explore('renewal_stalls_while_the_stripe_wraps', {
  ...small,
  quick: { preemptions: 1, samples: 0 },
  setup: () => ({ counter: new SharedCounter({ stripes: 1 }) }),
  threads: [({ counter }) => counter.recover(DEAD), addFar],
  check: ({ counter }) => assert.equal(counter.load(), 3 * 2 ** 30),
});

explore('writers_claim_different_slots', {
  ...small,
  setup: () => ({ cell: new SharedAtomicValue({ value: 'int32', initial: 0 }) }),
  threads: [({ cell }) => cell.swap(1), ({ cell }) => cell.swap(2)],
  check: ({ cell }, { results }) => assert.deepEqual([...results, cell.load()].sort(), [0, 1, 2]),
});

explore('one_of_two_recoveries_frees_the_slot', {
  ...small,
  setup() {
    const cell = new SharedAtomicValue({ value: 'int32' });
    ownersOf(cell)[0] = tagOf(DEAD);
    return { cell };
  },
  quick: { preemptions: 1, samples: 0 },
  threads: [({ cell }) => cell.recover(DEAD), ({ cell }) => cell.recover(DEAD)],
  check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
});

for (const [name, [create, write]] of Object.entries({
  once: [() => new SharedOnce({ value: 'int32' }), (once) => once.runSync(() => 1)],
  watcher: [
    () => new SharedValueWatcher({ value: 'int32', initial: 0 }),
    (watcher) => watcher.trySet(1),
  ],
})) {
  explore(`death_leaves_no_slot_of_a_${name}_claimed`, {
    quick: { samples: 0 },
    setup: () => ({ value: create() }),
    threads: [({ value }) => write(value)],
    check: ({ value }) => assert.ok(ownersOf(value).every((owner) => owner === 0)),
  });
}

function runOnce({ once }, t) {
  once.runSync(() => {
    t.note('ran');
    t.step();
    return 1;
  });
}

explore('one_of_two_callers_runs', {
  ...small,
  setup: () => ({ once: new SharedOnce({ value: 'int32' }) }),
  threads: [runOnce, runOnce],
  check: (_, { notes }) => assert.equal(notes.flat().length, 1),
});

explore('one_of_two_recoveries_ends_the_dead_run', {
  ...small,
  quick: { preemptions: 1, samples: 0 },
  setup() {
    const once = new SharedOnce({ value: 'int32' });
    const runner = HEADER_WORDS + 2;
    wordsOf(once)[runner] = tagOf(DEAD);
    return { once };
  },
  threads: [({ once }) => once.recover(DEAD), ({ once }) => once.recover(DEAD)],
  check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
});
