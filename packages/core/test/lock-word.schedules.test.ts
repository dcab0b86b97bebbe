import assert from 'node:assert/strict';
import { LOCK_WORDS, LockWord } from '@syncraft/core/internal';
import { attempt, explore, lockModel } from '@syncraft/testkit/schedules';

function blocking({ lock }, t, options = undefined) {
  t.call('lock', [], () => {
    lock.lockSync(options);
    return { ownerDied: lock.ownerDied };
  });
  t.record(lock).unlock();
}

async function awaiting({ lock }, t) {
  await t.call('lock', [], async () => {
    return { ownerDied: lock.tryLock() ? lock.ownerDied : await lock.lock() };
  });
  t.record(lock).unlock();
}

const base = {
  setup: () => ({ words: new Int32Array(new SharedArrayBuffer(4 * LOCK_WORDS)) }),
  attach: ({ words }) => ({ lock: new LockWord(words, 0) }),
  model: lockModel(),
  check(state, t) {
    assert.equal(state.lock.holder, 0);
    blocking(state, t);
  },
};

explore('blocking_meets_async', { ...base, threads: [blocking, awaiting] });

explore('three_contenders', { ...base, threads: [blocking, blocking, awaiting] });

explore('starved_waiter_meets_barger', {
  ...base,
  tick: 2,
  threads: [blocking, (state, t) => [blocking(state, t), blocking(state, t)]],
});

explore('starving_waiter_times_out_during_release', {
  ...base,
  tick: 1,
  threads: [blocking, (state, t) => attempt(() => blocking(state, t, { timeout: 20 })), awaiting],
});
