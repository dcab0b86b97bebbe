import assert from 'node:assert/strict';
import { LOCK_WORDS, LockWord } from '@syncraft/core/internal';
import { attempt, explore, lockModel } from '@syncraft/testkit/schedules';

function blocking({ lock }, t) {
  const recorded = t.record(lock);
  recorded.lockSync();
  recorded.unlock();
}

async function awaiting({ lock }, t) {
  await t.call('lock', [], () => lock.tryLock() || lock.lock());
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

explore('heir_times_out_during_release', {
  ...base,
  tick: 1,
  threads: [
    blocking,
    ({ lock }, t) =>
      attempt(() => {
        t.record(lock).lockSync({ timeout: 20 });
        t.record(lock).unlock();
      }),
    awaiting,
  ],
});
