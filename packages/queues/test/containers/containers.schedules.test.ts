import assert from 'node:assert/strict';
import {
  SharedBroadcast,
  SharedEventQueue,
  SharedQueue,
  SharedRingBuffer,
  SharedSpscQueue,
  SharedStack,
} from '@syncraft/queues';
import { attempt, explore, fail, WAITS } from '@syncraft/testkit/schedules';

const quick = { schedules: 200 };

/** A thread that makes the given `[method, ...args]` calls on the subject. */
const calls =
  (...list) =>
  ({ subject }, t) =>
    list.map(([method, ...args]) => t.record(subject)[method](...args));

function listModel(items, capacity) {
  const pushMany = (state, added) => {
    state.push(...added);
    state.splice(0, state.length - capacity);
  };
  return {
    state: items,
    operations: {
      tryPush: (state, item) => state.length < capacity && state.push(item) > 0,
      push: (state, item) => pushMany(state, [item]),
      pushMany,
      shift: (state) => state.shift(),
      shiftMany: (state) => state.splice(0),
      peek: (state) => state[0],
      pop: (state) => state.pop(),
      toArray: (state) => [...state],
      size: (state) => state.length,
    },
  };
}

function holding(Type, items, capacity, value = 'int32') {
  return {
    setup: () => ({ subject: Type.fromJSON(items, { capacity, value, maxBytes: 65_536 }) }),
    model: listModel(items, capacity),
    check({ subject }, t) {
      assert.equal(t.record(subject).size, t.record(subject).toArray().length);
    },
    quick,
  };
}

explore('SharedQueue: two_producers_race_for_the_last_place', {
  ...holding(SharedQueue, [], 1),
  threads: [calls(['tryPush', 1]), calls(['tryPush', 2], ['tryPush', 3]), calls(['shift'])],
});

const pair = listModel([1, 2], 2);
explore('SharedQueue: batch_meets_shift_and_push', {
  ...holding(SharedQueue, [1, 2], 2),
  model: {
    ...pair,
    operations: {
      ...pair.operations,
      // It must take all that was there from the start, and may leave only the item pushed meanwhile.
      shiftMany(state) {
        const leaves =
          this.isOverlapped && state.at(-1) === 3 && this.result?.includes(3) === false;
        return state.splice(0, state.length - (leaves ? 1 : 0));
      },
    },
  },
  threads: [calls(['shiftMany']), calls(['shift'], ['peek']), calls(['tryPush', 3])],
});

const laps = Array.from({ length: 34 }, (_, i) => [['tryPush', 10 + i], ['shift']]).flat();
explore('SharedQueue: stalled_calls_are_lapped', {
  ...holding(SharedQueue, [1], 2),
  threads: [calls(['tryPush', 2], ['shift']), calls(...laps)],
  mortal: [0],
  quick: { schedules: 40, samples: 10, deaths: 20 },
});

explore('SharedSpscQueue: full_meets_empty', {
  ...holding(SharedSpscQueue, [], 1),
  threads: [calls(['tryPush', 1], ['tryPush', 2]), calls(['shift'], ['shift']), calls(['peek'])],
  // Another thread takes over the end that a dead one had.
  check: (state, t) =>
    calls(...([[['tryPush', 3]], [['shift']]][t.dead] ?? []), ['toArray'])(state, t),
});

explore('SharedRingBuffer: overwrite_meets_shift', {
  ...holding(SharedRingBuffer, ['a', 'b'], 2, 'string'),
  threads: [calls(['push', 'c']), calls(['pushMany', ['d', 'e', 'f']]), calls(['shift'])],
});

explore('SharedStack: growth_meets_pop', {
  ...holding(SharedStack, ['a'], Infinity, 'string'),
  threads: [calls(['push', 'b'.repeat(3000)], ['pop']), calls(['pop'], ['pushMany', ['c', 'd']])],
});

function events(merge) {
  const take = (state) => {
    const taken = merge ? state.count : Math.min(state.count, 1);
    state.count -= taken;
    return taken;
  };
  return {
    setup: () => ({ subject: new SharedEventQueue({ merge }) }),
    model: {
      state: { count: 0, isClosed: false },
      operations: {
        send(state, count) {
          if (state.isClosed) fail('ClosedError');
          state.count += count;
        },
        close(state) {
          state.isClosed = true;
        },
        receive: (state) => take(state) || (state.isClosed ? fail('ClosedError') : WAITS),
        size: (state) => state.count,
        clear(state) {
          const { count } = state;
          state.count = 0;
          return count;
        },
      },
    },
    check: ({ subject }, t) => t.record(subject).size,
    quick,
  };
}

explore('SharedEventQueue: send_meets_two_parked_receivers', {
  ...events(false),
  threads: [
    calls(['send', 2]),
    calls(['receiveSync']),
    ({ subject }, t) => t.record(subject).receive(),
  ],
});

explore('SharedEventQueue: close_meets_burst', {
  ...events(true),
  threads: [
    (state, t) => attempt(() => calls(['send', 1], ['send', 2])(state, t)),
    calls(['close']),
    (state, t) => attempt(() => calls(['receiveSync'])(state, t)),
  ],
});

explore('SharedEventQueue: clear_meets_send_and_close', {
  ...events(false),
  threads: [
    (state, t) => attempt(() => calls(['send', 2], ['send', 1])(state, t)),
    calls(['clear'], ['close'], ['clear']),
  ],
});

const broadcasting = {
  setup: () => ({ subject: new SharedBroadcast({ capacity: 1, value: 'int32' }) }),
  model: {
    state: { sent: [], isClosed: false },
    operations: {
      send: (state, item) => (state.isClosed ? fail('ClosedError') : state.sent.push(item) - 1),
      close(state) {
        state.isClosed = true;
      },
      receiveFrom({ sent, isClosed }, from) {
        if (from === sent.length) return isClosed ? fail('ClosedError') : WAITS;
        return { value: sent.at(-1), position: sent.length - 1, missed: sent.length - 1 - from };
      },
      nextPosition: ({ sent }) => sent.length,
    },
  },
  check: ({ subject }, t) => t.record(subject).nextPosition,
  quick,
};

explore('SharedBroadcast: eviction_meets_parked_subscriber', {
  ...broadcasting,
  threads: [
    calls(['send', 1], ['send', 2]),
    ({ subject }, t) =>
      t.call('receiveFrom', [0], () => subject.subscribe({ from: 0 }).receiveSync()),
  ],
});

explore('SharedBroadcast: close_meets_send', {
  ...broadcasting,
  threads: [
    (state, t) => attempt(() => calls(['send', 1])(state, t)),
    calls(['close']),
    ({ subject }, t) =>
      attempt(() => t.call('receiveFrom', [0], () => subject.subscribe({ from: 0 }).receive())),
  ],
});
