import assert from 'node:assert/strict';
import { SharedCache } from '@syncraft/maps';
import { explore, mapModel } from '@syncraft/testkit/schedules';
import { FIRST_SHARD, SHARD_WORDS, SIZE } from '../../src/shared/table/layout.js';
import { auditCache } from './audit.js';
import { withFixedSeed } from './fixed-seed.js';

// A key that is not ASCII takes the general read path, whose steps the scheduler can see.
const [A, B, C, D] = ['à', 'é', 'ü', 'ö'];

const create = (options?) =>
  withFixedSeed(new SharedCache({ maxBytes: 4096, key: 'string', value: 'string', ...options }));

/** A recovery that found a lock held has left its work to the next holder. */
function claimsIn(cache, dead) {
  if (dead !== undefined) cache.recover(dead);
  return auditCache(cache);
}

explore('with_room_to_spare_a_cache_is_a_map', {
  setup: () => ({ cache: create().set(A, 'old') }),
  model: mapModel([[A, 'old']]),
  threads: [
    ({ cache }, t) => [t.record(cache).set(A, 'new'.repeat(90)), t.record(cache).delete(B)],
    ({ cache }, t) => [t.record(cache).get(A), t.record(cache).set(B, 'b')],
  ],
  check({ cache }, t) {
    claimsIn(cache, t.dead);
    assert.equal(cache.size, [A, B].filter((key) => t.record(cache).get(key)).length);
  },
  quick: { schedules: 80, deaths: 50 },
});

explore('a_reader_meets_an_eviction_and_an_expiry', {
  setup: () => ({ cache: create({ maxEntries: 2 }).set(A, 'a').set(B, 'gone', { ttl: 0 }) }),
  threads: [
    ({ cache }) => cache.set(C, 'c').set(D, 'o'),
    ({ cache }) => {
      assert.equal(cache.get(B), undefined);
      assert([undefined, 'a'].includes(cache.get(A)));
    },
  ],
  check({ cache }, { dead }) {
    claimsIn(cache, dead);
    if (dead === undefined) assert.deepEqual([cache.get(D), cache.stats.expiries], ['o', 1]);
  },
  quick: { schedules: 80, deaths: 60 },
});

explore('two_shards_race_for_the_last_place', {
  setup() {
    const cache = create({ maxBytes: 2 ** 21, maxEntries: 1024 });
    const sizes = () => [0, 1].map((i) => words[FIRST_SHARD + i * SHARD_WORDS + SIZE]);
    const words = new Int32Array(cache.set(A, '').set(D, '').handle.buffer);
    assert.deepEqual(sizes(), [1, 1], 'the two keys must fall in different shards');
    cache.clear();
    for (let i = 0; i < 1023; i++) cache.set(`${i}`, '');
    return { cache };
  },
  threads: [A, D].map(
    (key) =>
      ({ cache }) =>
        cache.set(key, key),
  ),
  check({ cache }, { dead }) {
    claimsIn(cache, dead);
    if (dead === undefined) assert.deepEqual([cache.get(A), cache.get(D)], [A, D]);
  },
  quick: { schedules: 25, samples: 10, deaths: 10 },
});

explore('one_thread_computes_and_a_waiter_takes_over_from_a_dead_one', {
  setup: () => ({ cache: create() }),
  threads: [0, 1].map(
    (i) =>
      ({ cache }, t) =>
        cache.getOrInsertComputed(A, () => {
          t.note('computed');
          return `${i}`;
        }),
  ),
  check({ cache }, { dead, notes, results }) {
    for (const [i, result] of results.entries()) if (i !== dead) assert.equal(result, cache.get(A));
    if (dead === undefined) assert.equal(notes.flat().length, 1);
    assert.equal(claimsIn(cache, dead), 0);
  },
  quick: { schedules: 150, deaths: 100 },
});

explore('a_waiter_is_woken_by_a_failure', {
  setup: () => ({ cache: create() }),
  threads: [
    ({ cache }) => cache.getOrInsertComputed(A, () => Promise.reject('failed')).catch(() => {}),
    async ({ cache }) => assert.equal(await cache.getOrInsertComputed(A, () => 'a'), 'a'),
  ],
  mortal: false,
  quick: { schedules: 100 },
});

for (const method of ['set', 'delete', 'clear']) {
  explore(`a_${method}_during_a_computation_wins_and_wakes_the_waiter`, {
    setup: () => ({ cache: create(), isStarted: new Int32Array(new SharedArrayBuffer(4)) }),
    threads: [
      async ({ cache, isStarted }, t) => {
        await cache.getOrInsertComputed(A, async () => {
          Atomics.store(isStarted, 0, 1);
          Atomics.notify(isStarted, 0);
          cache[method](A, 'set');
          await t.sleep(60_000);
          assert.equal(Atomics.load(isStarted, 0), 2, 'the waiter was not woken');
          return 'stale';
        });
      },
      async ({ cache, isStarted }) => {
        while (Atomics.load(isStarted, 0) === 0) Atomics.wait(isStarted, 0, 0);
        await cache.getOrInsertComputed(A, () => 'fresh');
        Atomics.store(isStarted, 0, 2);
      },
    ],
    check: ({ cache }) => assert.equal(cache.get(A), method === 'set' ? 'set' : 'fresh'),
    mortal: false,
    quick: { schedules: 60, samples: 10 },
  });
}

explore('a_computation_is_aborted_once_both_threads_have_left', {
  setup: () => ({ cache: create() }),
  threads: [0, 1].map(() => async ({ cache }) => {
    let aborted: Promise<unknown> | undefined;
    const compute = (_, signal) => {
      aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
      return new Promise(() => {});
    };
    await assert.rejects(cache.getOrInsertComputed(A, compute, { timeout: 10 }), /timed out/);
    await aborted;
  }),
  check: ({ cache }, { dead }) => assert.equal(claimsIn(cache, dead), 0),
  quick: { schedules: 100, deaths: 40 },
});
