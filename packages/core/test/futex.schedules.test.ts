import assert from 'node:assert/strict';
import { Futex, PENDING, POLL } from '@syncraft/core/internal';
import { attempt, explore, WAITS } from '@syncraft/testkit/schedules';

/** The least that can stand on a futex: a count of tokens. */
class Tokens {
  #words;
  #futex;

  constructor(words, order) {
    this.#words = words;
    this.#futex = new Futex(words, 0, order);
  }

  get count() {
    return Atomics.load(this.#words, 1);
  }

  give(count) {
    Atomics.add(this.#words, 1, count);
    this.#futex.wake();
  }

  take(count, options) {
    return this.#futex.wait(() => this.#tryTake(count), options);
  }

  takeSync(count, options) {
    return this.#futex.waitSync(() => this.#tryTake(count), options);
  }

  recover() {
    this.#futex.forceWake();
  }

  #tryTake(count) {
    for (;;) {
      const held = Atomics.load(this.#words, 1);
      if (held < count) return PENDING;
      if (Atomics.compareExchange(this.#words, 1, held, held - count) === held) return undefined;
    }
  }
}

const base = {
  setup: () => ({ words: new Int32Array(new SharedArrayBuffer(16)) }),
  attach: ({ words }) => ({ words, tokens: new Tokens(words, 'in-turn') }),
  model: {
    state: { count: 0 },
    operations: {
      count: (state) => state.count,
      give(state, count) {
        state.count += count;
      },
      take(state, count) {
        if (state.count < count) return WAITS;
        state.count -= count;
      },
    },
  },
  check: ({ tokens }, t) => t.record(tokens).count,
};

const give =
  (...counts) =>
  ({ tokens }, t) => {
    for (const count of counts) t.record(tokens).give(count);
  };
const takeSync = ({ tokens }, t) => t.record(tokens).takeSync(1);

explore('two_wakers_race_for_one_sleeper', {
  ...base,
  threads: [({ tokens }, t) => t.record(tokens).takeSync(2), give(1), give(1)],
});

explore('cancelled_waiter_passes_its_turn_on', {
  ...base,
  threads: [
    ({ tokens }, t) =>
      Promise.all([
        attempt(() => t.record(tokens).take(2, { signal: AbortSignal.timeout(5) })),
        t.record(tokens).take(1),
      ]),
    give(1),
  ],
});

explore('wait_reuses_an_abandoned_registration', {
  ...base,
  threads: [
    async ({ tokens }, t) => {
      await attempt(() => t.record(tokens).take(1, { timeout: 5 }));
      await t.record(tokens).take(1);
    },
    give(1, 1),
  ],
});

explore('abandoned_waiter_steals_no_wake_up', {
  ...base,
  threads: [
    ({ tokens }, t) => attempt(() => t.record(tokens).take(2, { timeout: 5 })),
    takeSync,
    give(1),
  ],
});

explore('thread_blocks_with_an_async_call_queued', {
  ...base,
  threads: [
    async (state, t) => {
      const queued = t.record(state.tokens).take(1);
      takeSync(state, t);
      await queued;
    },
    give(1, 1),
  ],
});

explore('busy_async_waiter_holds_nobody_up', {
  ...base,
  mortal: [2],
  threads: [
    async ({ tokens, words }, t) => {
      const queued = t.record(tokens).take(2);
      t.call('take', [0], () => {
        while (Atomics.load(words, 2) === 0) Atomics.wait(words, 2, 0);
      });
      await queued;
    },
    (state, t) => {
      takeSync(state, t);
      Atomics.store(state.words, 2, 1);
      Atomics.notify(state.words, 2);
    },
    give(3),
  ],
  afterDeath: ({ tokens }, t) => t.record(tokens).give(3),
});

explore('each_waiter_has_its_own_condition', {
  ...base,
  attach: ({ words }) => ({ tokens: new Tokens(words, 'each') }),
  threads: [
    async ({ tokens }, t) => {
      const large = t.record(tokens).take(2);
      await t.record(tokens).take(1);
      t.record(tokens).give(2);
      await large;
    },
    give(1),
  ],
});

explore('polling_waiters_need_no_wake_up', {
  setup: base.setup,
  attach: ({ words }) => ({ words, futex: new Futex(words, 0) }),
  mortal: [0, 1],
  threads: [
    ({ words, futex }) => futex.waitSync(() => Atomics.load(words, 1) || POLL),
    ({ words, futex }) => futex.wait(() => Atomics.load(words, 1) || POLL),
    ({ words }) => Atomics.store(words, 1, 7),
  ],
  check(_, { results, dead }) {
    for (const thread of [0, 1]) if (thread !== dead) assert.equal(results[thread], 7);
  },
});
