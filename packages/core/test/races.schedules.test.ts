// Races on one word that the larger scenarios pass through without depending on their outcome.
import assert from 'node:assert/strict';
import {
  Futex,
  LockWord,
  NO_SLOT,
  OwnerWord,
  ownerRollBack,
  PENDING,
  StarvationGuard,
  slotWords,
  ThreadSlots,
  tagOf,
} from '@syncraft/core/internal';
import { attempt, explore } from '@syncraft/testkit/schedules';

/** A thread that died before the scenario began. */
const DEAD = 99;
const small = { mortal: false, quick: { samples: 0 } };

/** Zeroed words that start with the given ones. */
function wordsOf(length, ...first) {
  const words = new Int32Array(new SharedArrayBuffer(4 * length));
  words.set(first);
  return { words };
}

// A count that went back could return to a value that a waiter is about to sleep on.
for (const [name, change] of Object.entries({
  wake: (futex) => futex.wake(),
  forced_wake: (futex) => futex.forceWake(),
  rolling_back: (_, words) => ownerRollBack(words, 1, 1, 0)(0),
  parking: (futex) => attempt(() => futex.waitSync(() => PENDING, { timeout: 1 })),
})) {
  explore(`${name}_never_turns_the_wake_up_count_back`, {
    ...small,
    quick: { preemptions: 1, samples: 0 },
    setup: () => wordsOf(2, 1),
    attach: ({ words }) => ({ words, futex: new Futex(words, 0) }),
    threads: [
      ({ futex, words }) => change(futex, words),
      ({ words, futex }) => {
        futex.forceWake();
        futex.forceWake();
        return Atomics.load(words, 0);
      },
    ],
    check: ({ words }, { results }) => assert.ok(words[0] >= results[1]),
  });
}

const starving = (ticket = 0) => ({ since: -Infinity, ticket });
const guarded = {
  ...small,
  attach({ words }) {
    const futex = new Futex(words, 2);
    return { futex, guard: new StarvationGuard(words, 0, futex) };
  },
};

function register({ guard }) {
  const contender = starving();
  guard.register(contender);
  return contender.ticket;
}

explore('the_older_of_two_starving_waiters_goes_next', {
  ...guarded,
  setup: () => wordsOf(3),
  threads: [register, register],
  check({ guard }, { results }) {
    assert.notEqual(results[0], results[1]);
    assert.equal(guard.starvingBefore(0), Math.min(...results));
  },
});

explore('leaving_waiter_spares_an_older_registration', {
  ...guarded,
  setup: () => wordsOf(3, 3),
  threads: [({ guard }) => guard.deregister(3), ({ guard }) => guard.register(starving(1))],
  check: ({ guard }) => assert.equal(guard.starvingBefore(0), 1),
});

explore('withdrawal_wakes_those_who_gave_way', {
  ...guarded,
  setup: () => wordsOf(3, 1),
  threads: [
    ({ guard, futex }) => futex.waitSync(() => guard.starvingBefore(0) === 0 || PENDING),
    ({ guard }) => guard.withdraw(starving(1)),
  ],
});

explore('recovery_ends_a_dead_waiters_reservation', {
  ...small,
  // The lock is free but reserved, and the dead thread's ticket is the starving one.
  setup: () => wordsOf(4, 2, 0, 1),
  attach: ({ words }) => ({ lock: new LockWord(words, 0) }),
  threads: [
    ({ lock }) => {
      assert.equal(lock.tryLock(), false);
      lock.recover(DEAD);
      assert.equal(lock.tryLock(), true);
    },
  ],
});

explore('rolling_back_a_lock_wakes_a_sleeper', {
  ...small,
  setup: () => wordsOf(4),
  attach: ({ words }) => ({ lock: new LockWord(words, 0) }),
  threads: [0, 1].map(() => ({ lock }) => {
    lock.lockSync();
    lock.rollBack(0);
  }),
});

for (const [Lock, held, dead] of [
  [LockWord, tagOf(DEAD) << 3, DEAD],
  [OwnerWord, tagOf(DEAD) << 1, tagOf(DEAD)],
]) {
  explore(`second_recovery_spares_the_new_holder_of_${Lock.name}`, {
    ...small,
    setup: () => wordsOf(4, held),
    attach: ({ words }) => ({ lock: new Lock(words, 0) }),
    threads: [
      ({ lock }) => lock.recover(dead),
      ({ lock }) => {
        const hasFreed = lock.recover(dead);
        assert.deepEqual([lock.tryLock(), lock.ownerDied], [true, true]);
        return hasFreed;
      },
    ],
    check({ lock }, { results }) {
      assert.deepEqual(results.toSorted(), [false, true]);
      assert.equal(lock.holder, tagOf(1));
    },
  });
}

explore('one_of_two_takes_an_owner_word', {
  ...small,
  setup: () => wordsOf(1),
  attach: ({ words }) => ({ lock: new OwnerWord(words, 0) }),
  threads: [({ lock }) => lock.tryLock(), ({ lock }) => lock.tryLock()],
  check: (_, { results }) => assert.deepEqual(results.toSorted(), [false, true]),
});

const slotted = {
  ...small,
  setup: () => wordsOf(slotWords(3, 1)),
  attach: ({ words }) => ({ slots: new ThreadSlots(words, 0, 1) }),
};

/** Each thread returned the slots that it holds, and a scan must find just those. */
function checkOwners({ slots }, { results }) {
  for (const [thread, held] of results.entries()) {
    assert.ok(!held.includes(NO_SLOT));
    assert.deepEqual(slots.ownedBy(tagOf(thread)), held.toSorted());
  }
}

explore('claims_race_for_new_slots', {
  ...slotted,
  threads: [({ slots }) => [slots.claim()], ({ slots }) => [slots.claim(), slots.claim()]],
  check: checkOwners,
});

explore('scan_covers_a_slot_claimed_before_it', {
  ...slotted,
  attach: ({ words }) => ({ words, slots: new ThreadSlots(words, 0, 1) }),
  threads: [
    ({ slots }) => slots.claim(),
    ({ slots }) => [slots.claim(), slots.claim()],
    ({ words, slots }) => {
      const second = slots.first + 1;
      if (Atomics.load(words, second) !== 0) assert.ok(slots.end > second);
    },
  ],
});

explore('claim_races_for_the_slot_last_used', {
  ...slotted,
  threads: [
    ({ slots }) => {
      slots.free(slots.claim());
      return [slots.claim()];
    },
    ({ slots }) => [slots.claim()],
  ],
  check: checkOwners,
});

explore('hiding_does_not_bring_back_a_freed_slot', {
  ...slotted,
  threads: [
    ({ slots }) => {
      const slot = slots.claim();
      slots.publish(slot);
      slots.free(slot);
    },
    ({ slots }) => slots.hide(slots.first),
  ],
  check: ({ slots }) => assert.ok(slots.isEmpty),
});

explore('second_recovery_spares_a_new_claim', {
  ...slotted,
  setup: () => wordsOf(slotWords(3, 1), 1, tagOf(DEAD) << 1),
  threads: [
    ({ slots }, t) => {
      t.note(slots.recover(tagOf(DEAD)));
      return [];
    },
    ({ slots }, t) => {
      t.note(slots.recover(tagOf(DEAD)));
      return [slots.claim()];
    },
  ],
  check(state, ending) {
    assert.deepEqual(ending.notes.flat().toSorted(), [false, true]);
    checkOwners(state, ending);
  },
});
