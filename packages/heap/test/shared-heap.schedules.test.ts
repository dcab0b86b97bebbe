import assert from 'node:assert/strict';
import { SharedHeap } from '@syncraft/heap';
import { explore } from '@syncraft/testkit/schedules';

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
