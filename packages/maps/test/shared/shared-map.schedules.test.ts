import assert from 'node:assert/strict';
import { SharedMap, SharedSet } from '@syncraft/maps';
import { explore, mapModel } from '@syncraft/testkit/schedules';
import { audit } from './audit.js';
import { withFixedSeed } from './fixed-seed.js';

/** A scenario on one small map. Afterwards every key is read, repaired if need be, and read again. */
function exploreMap(name, { entries = [], keys = [], options = {}, ...scenario }) {
  const all = [...new Set([...keys, ...entries.map(([key]) => key)])];
  explore(name, {
    setup: () => ({
      map: withFixedSeed(new SharedMap({ shards: 1, maxBytes: 2 ** 16, ...options })).merge(
        entries,
      ),
    }),
    model: mapModel(entries),
    check({ map }, t) {
      const found = () => all.map((key) => t.record(map).get(key)).filter((v) => v !== undefined);
      const before = found();
      assert.equal(map.size, before.length);
      audit(map);
      assert.deepEqual(found(), before);
      assert.equal([...map].length, before.length);
    },
    ...scenario,
  });
}

// A key that is not ASCII takes the general read path, whose steps the scheduler can see.
const [A, B, C] = ['à', 'é', 'ü'];
const FOUR = [A, B, C, 'ö'].map((key, i) => [key, i]);

exploreMap('updates_of_one_key_are_atomic', {
  keys: [A],
  threads: [
    ({ map }, t) => [t.record(map).getOrInsert(A, 7), t.record(map).compareAndSwap(A, 1, 2)],
    ({ map }, t) => [t.record(map).add(A, 1), t.record(map).update(A, (n) => (n ?? 5) * 10)],
  ],
  quick: { schedules: 150, deaths: 60 },
});

for (const [name, length] of [
  ['slot', 4],
  ['short_record', 24],
  ['long_record', 200],
]) {
  exploreMap(`reader_meets_reuse_of_a_${name}`, {
    entries: [[A, 'a'.repeat(length)]],
    keys: [B],
    threads: [
      ({ map }, t) => [t.record(map).get(A), t.record(map).get(B)],
      ({ map }, t) => {
        t.record(map).set(A, 'b'.repeat(length));
        t.record(map).set(B, 'c'.repeat(length));
        t.record(map).delete(A);
      },
    ],
  });
}

exploreMap('value_changes_in_its_slot_and_then_outgrows_it', {
  entries: [[A, 'a'.repeat(15)]],
  threads: [
    ({ map }, t) => [t.record(map).set(A, 'b'.repeat(16)), t.record(map).set(A, 'c'.repeat(30))],
    ({ map }, t) => {
      t.record(map).get(A);
      assert.deepEqual([...map.keys()], [A]);
    },
  ],
  quick: { schedules: 150, deaths: 60 },
});

const TWELVE = Array.from({ length: 12 }, (_, i) => [A + i, i]);

exploreMap('slots_split_under_a_reader_and_a_writer', {
  entries: TWELVE,
  keys: [B],
  threads: [
    ({ map }, t) => [t.record(map).set(B, 9), t.record(map).add(`${A}1`, 1)],
    ({ map }, t) => {
      t.record(map).get(`${A}1`);
      const seen = [...map.keys()].filter((key) => key !== B);
      assert.deepEqual(seen.sort(), TWELVE.map(([key]) => key).sort());
    },
  ],
  quick: { schedules: 100, deaths: 40 },
});

/** Too long for a slot. */
const padded = (value) => `${value}`.padEnd(30);

exploreMap('buckets_grow_under_a_reader_and_a_writer', {
  entries: FOUR.map(([key, value]) => [key, padded(value)]),
  keys: ['new'],
  threads: [
    ({ map }, t) => t.record(map).set('new', padded(9)),
    ({ map }, t) => t.record(map).take(B),
    ({ map }) => {
      const seen = [...map.keys()].filter((key) => key !== B && key !== 'new');
      assert.deepEqual(seen.sort(), [A, C, 'ö'].sort());
    },
  ],
  quick: { schedules: 200, deaths: 60 },
});

exploreMap('buffer_grows_while_two_shards_allocate', {
  options: { shards: 2 },
  keys: ['x', 'y', 'z'],
  threads: [
    ({ map }, t) => t.record(map).set('x', 'x'.repeat(100)),
    ({ map }, t) => [t.record(map).set('y', 1), t.record(map).set('z', 2), t.record(map).get('x')],
  ],
  quick: { schedules: 120, deaths: 60 },
});

exploreMap('clear_is_one_step', {
  options: { shards: 2 },
  entries: FOUR,
  threads: [
    ({ map }, t) => t.record(map).clear(),
    ({ map }, t) => [t.record(map).get(A), t.record(map).set(B, 9), t.record(map).get('ö')],
  ],
  quick: { schedules: 100, deaths: 60 },
});

explore('cells_move_between_shards_of_a_full_map', {
  setup() {
    const map = withFixedSeed(
      new SharedMap({ key: 'int32', value: 'int32', shards: 2, maxBytes: 4096 }),
    );
    assert.throws(() => {
      for (let key = 0; ; key++) map.set(key, key);
    }, /No room/);
    return { map, size: map.size };
  },
  threads: [0, 1].map((i) => ({ map }) => {
    for (const key of [i, 2 + i]) map.delete(key);
    try {
      for (const key of [-1 - i, -3 - i]) map.set(key, key);
    } catch (error) {
      assert.equal(error.code, 'SYNCRAFT_CAPACITY');
    }
  }),
  check({ map, size }) {
    audit(map);
    for (const [key, value] of map) assert.equal(value, key);
    for (let key = 4; key < size; key++) assert(map.has(key));
  },
  quick: { schedules: 120, deaths: 80 },
});

const [GAPS, KEPT] = [
  [B, 'ö'],
  [A, C, 'ß'],
];

explore('a_chain_is_built_and_freed_under_a_reader', {
  setup() {
    const options = { key: 'string', value: 'string', shards: 2, maxBytes: 6144 };
    const map = withFixedSeed(new SharedMap(options));
    for (const key of [A, B, C, 'ö', 'ß']) map.set(key, key.repeat(700));
    for (const key of GAPS) map.delete(key);
    return { map };
  },
  threads: [
    ({ map }) => map.set('ñ', 'ñ'.repeat(1000)).delete('ñ'),
    ({ map }) => {
      assert([undefined, 'ñ'.repeat(1000)].includes(map.get('ñ')));
      map.set(C, 'c'.repeat(650));
    },
  ],
  check({ map }) {
    audit(map);
    for (const key of KEPT) assert([key.repeat(700), 'c'.repeat(650)].includes(map.get(key)));
  },
  quick: { schedules: 100, deaths: 60 },
});

exploreMap('text_is_decoded_where_it_lies_while_it_is_replaced', {
  options: { key: 'string', value: 'string' },
  entries: [['key', 'a€'.repeat(100)]],
  threads: [
    ({ map }, t) => t.record(map).get('key'),
    ({ map }, t) => ['b', 'c'].map((letter) => t.record(map).set('key', letter.repeat(400))),
  ],
  quick: { schedules: 60, deaths: 20 },
});

explore('snapshot_never_shows_half_of_an_exclusive', {
  setup: () => ({
    map: withFixedSeed(new SharedMap({ shards: 2 }))
      .set(A, 1)
      .set(B, 1),
  }),
  threads: [
    ({ map }) => map.exclusive(() => [map.add(A, -1), map.add(B, 1)]),
    ({ map }) => {
      const copy = map.snapshot();
      assert.equal(copy.get(A) + copy.get(B), 2);
    },
  ],
  // A thread that dies inside `exclusive` leaves its finished writes.
  mortal: [1],
  quick: { schedules: 120 },
  check: ({ map }) => audit(map),
});

explore('equal_versions_mean_no_change', {
  setup: () => ({ map: withFixedSeed(new SharedMap({ shards: 1 })).set(A, 1) }),
  threads: [
    ({ map }) => map.set(A, 'two').clear(),
    ({ map }) => {
      const [before, first, second, after] = [map.version, map.get(A), map.get(A), map.version];
      assert(first === second || before !== after);
    },
  ],
  quick: { samples: 60 },
});

explore('one_thread_is_told_that_it_inserted', {
  setup: () => ({ set: withFixedSeed(new SharedSet({ shards: 1, maxBytes: 4096 })) }),
  threads: [({ set }) => set.insert(A), ({ set }) => set.insert(A)],
  check({ set }, { results, dead }) {
    if (dead === undefined) assert.deepEqual([...results].sort(), [false, true]);
    assert.deepEqual([...set], [A]);
    audit(set);
  },
  quick: { schedules: 80, deaths: 50 },
});
