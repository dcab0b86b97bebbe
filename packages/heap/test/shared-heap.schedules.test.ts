import assert from 'node:assert/strict';
import { SharedHeap } from '@syncraft/heap';
import { HeapStore } from '@syncraft/heap/internal';
import { explore, interruptAt } from '@syncraft/testkit/schedules';

const START = [
  ['b', 2],
  ['d', 4],
];

function add(entries, ...added) {
  entries.push(...added);
  entries.sort((a, b) => a[1] - b[1]);
}

const base = {
  setup: () => ({ heap: SharedHeap.fromJSON(START, { value: 'string', maxBytes: 65_536 }) }),
  model: {
    state: START,
    operations: {
      push: (entries, item, priority) => add(entries, [item, priority]),
      pushMany: (entries, added) => add(entries, ...added),
      pop: (entries) => entries.shift()?.[0],
      popMany: (entries, max = Infinity) => entries.splice(0, max).map(([item]) => item),
      size: (entries) => entries.length,
    },
  },
  check({ heap }, t) {
    assert.equal(t.record(heap).size, t.record(heap).popMany().length);
  },
  quick: { schedules: 150 },
};

explore('push_that_grows_meets_pop', {
  ...base,
  threads: [
    ({ heap }, t) => t.record(heap).push('a'.repeat(3000), 1),
    ({ heap }, t) => [t.record(heap).pop(), t.record(heap).pop()],
  ],
});

explore('batches_meet_size', {
  ...base,
  threads: [
    ({ heap }, t) =>
      t.record(heap).pushMany([
        ['a', 1],
        ['tie', 2],
      ]),
    ({ heap }, t) => t.call('popMany', [2], () => heap.withLock(() => heap.popMany(2))),
    ({ heap }, t) => t.record(heap).size,
  ],
});

const alone = { ...base, model: undefined, mortal: false, quick: { samples: 0 } };

explore('a_refused_batch_leaves_nothing_staged', {
  ...alone,
  threads: [
    ({ heap }) => {
      const batch = (...items) => items.map((item) => [item, 9]);
      assert.throws(() => heap.pushMany(batch('x'.repeat(70_000), 'refused')), /no room/);
      heap.pushMany(batch('y', 'z'));
      assert.deepEqual(heap.toArray(), ['b', 'd', 'y', 'z']);
    },
  ],
});

/** Pushes a batch, in which the stack overflows at the first item's sift. */
function pushOverflowing(heap, ...entries) {
  const { prototype } = HeapStore;
  const { settle } = prototype;
  const breakNextSift = () => {
    prototype.settle = () => {
      prototype.settle = settle;
      throw new RangeError('Maximum call stack size exceeded');
    };
  };
  interruptAt(prototype, 'link', breakNextSift, () => heap.pushMany(entries));
}

explore('a_batch_that_overflowed_is_finished_before_anyone_looks', {
  ...alone,
  threads: [
    ({ heap }) => {
      heap.withLockSync(() => {
        pushOverflowing(heap, ['a', 1], ['c', 3]);
        assert.equal(heap.size, 4);
      });
      pushOverflowing(heap, ['first', 0], ['last', 9]);
      assert.equal(heap.size, 6);
      assert.deepEqual(heap.popMany(), ['first', 'a', 'b', 'c', 'd', 'last']);
    },
  ],
});
