// Each planted fault must be found, and its repaired twin must pass.
import assert from 'node:assert/strict';
import {
  explore,
  exploreBroken,
  lockModel,
  mapModel,
  queueModel,
} from '@syncraft/testkit/schedules';

const setup = () => ({ w: new Int32Array(new SharedArrayBuffer(64)) });
/** Without samples, so that what is found is found by enumeration. */
const enumerated = { samples: 0 };

function twins(name, fault, create) {
  const base = { setup, mortal: false, quick: enumerated, deep: enumerated };
  exploreBroken(`${name} is caught`, fault, { ...base, ...create(true) });
  explore(`${name} repaired`, { ...base, ...create(false) });
}

function raise({ w }) {
  Atomics.store(w, 0, 1);
  Atomics.notify(w, 0);
}

twins('lost_wake_up', /Deadlock: nothing can wake thread 0/, (isBroken) => ({
  threads: [
    ({ w }) => {
      while (Atomics.load(w, 0) === 0) Atomics.wait(w, 0, isBroken ? Atomics.load(w, 0) : 0);
    },
    raise,
  ],
}));

twins('lost_async_wake_up', /Deadlock: nothing can wake thread 0/, (isBroken) => ({
  threads: [
    async ({ w }) => {
      while (Atomics.load(w, 0) === 0) {
        await Atomics.waitAsync(w, 0, isBroken ? Atomics.load(w, 0) : 0).value;
      }
    },
    raise,
  ],
}));

twins('notify_spent_on_abandoned_waiter', /Deadlock: nothing can wake thread 1/, (isBroken) => ({
  threads: [
    ({ w }) => void Atomics.waitAsync(w, 0, 0),
    ({ w }) => {
      while (Atomics.load(w, 0) === 0) Atomics.wait(w, 0, 0);
    },
    ({ w }) => {
      Atomics.store(w, 0, 1);
      Atomics.notify(w, 0, isBroken ? 1 : Infinity);
    },
  ],
}));

for (const wait of ['wait', 'waitAsync']) {
  twins(`no_second_look_after_${wait}`, /woke early.*wakes spuriously/s, (isBroken) => ({
    threads: [
      async ({ w }) => {
        do await Atomics[wait](w, 0, 0).value;
        while (!isBroken && Atomics.load(w, 0) === 0);
        assert.equal(Atomics.load(w, 0), 1, 'woke early');
      },
      raise,
    ],
  }));

  twins(`${wait}_timeout_taken_for_success`, /gave up.*reaches its deadline/s, (isBroken) => ({
    threads: [
      async ({ w }) => {
        while (Atomics.load(w, 0) === 0) {
          const result = Atomics[wait](w, 0, 0, 1000);
          if ((await (result.value ?? result)) === 'timed-out' && isBroken) break;
        }
        assert.equal(Atomics.load(w, 0), 1, 'gave up');
      },
      raise,
    ],
  }));
}

twins('check_then_act', /Not linearizable.*lock\(\) gave.*lock\(\) gave/s, (isBroken) => {
  const take = (w) => {
    if (!isBroken) return Atomics.compareExchange(w, 0, 0, 1) === 0;
    return Atomics.load(w, 0) === 0 && Atomics.store(w, 0, 1) === 1;
  };
  const body = ({ w }, t) => {
    t.call('lock', [], () => {
      while (!take(w)) Atomics.pause();
    });
    t.call('unlock', [], () => void Atomics.store(w, 0, 0));
  };
  return { model: lockModel(), threads: [body, body] };
});

for (const access of ['plain', 'atomic']) {
  twins(
    `publish_before_${access}_write`,
    /Not linearizable.*tryReceive\(\) gave 0/s,
    (isBroken) => {
      const send = (w) => {
        if (isBroken) Atomics.store(w, 0, 1);
        if (access === 'plain') w[1] = 42;
        else Atomics.store(w, 1, 42);
        if (!isBroken) Atomics.store(w, 0, 1);
      };
      return {
        model: queueModel(),
        threads: [
          ({ w }, t) => t.call('send', [42], () => send(w)),
          ({ w }, t) => t.call('tryReceive', [], () => (Atomics.load(w, 0) ? w[1] : undefined)),
        ],
      };
    },
  );
}

twins('lost_update', /Not linearizable.*add\("n", 1\) gave 1/s, (isBroken) => {
  const add = (w) =>
    isBroken ? Atomics.store(w, 0, Atomics.load(w, 0) + 1) : Atomics.add(w, 0, 1) + 1;
  const body = ({ w }, t) => t.call('add', ['n', 1], () => add(w));
  return { model: mapModel(), threads: [body, body] };
});

twins('spin_on_a_flag_nobody_sets', /Livelock: thread 0/, (isBroken) => ({
  threads: [
    ({ w }) => {
      while (Atomics.load(w, 0) === 0);
    },
    ({ w }) => Atomics.store(w, isBroken ? 1 : 0, 1),
  ],
}));

twins('rejection_nobody_handles', /Thread 0 threw Error: stray/, (isBroken) => ({
  threads: [async () => void (isBroken && Promise.reject(new Error('stray')))],
}));

twins('owner_noted_after_taking', /Deadlock.*DIES/s, (isBroken) => {
  const body = ({ w }, t) => {
    t.call('lock', [], () => {
      for (;;) {
        const holder = Atomics.compareExchange(w, 0, 0, isBroken ? -1 : t.index + 1);
        if (holder === 0) break;
        Atomics.wait(w, 0, holder);
      }
      Atomics.store(w, 0, t.index + 1);
    });
    t.call('unlock', [], () => void [Atomics.store(w, 0, 0), Atomics.notify(w, 0)]);
  };
  return {
    mortal: undefined,
    model: lockModel(),
    threads: [body, body],
    afterDeath({ w }, { dead }) {
      Atomics.compareExchange(w, 0, dead + 1, 0);
      Atomics.notify(w, 0);
    },
  };
});

twins('value_torn_by_death', /torn.*DIES/s, (isBroken) => ({
  mortal: [0],
  threads: [
    ({ w }) => {
      const at = isBroken ? 2 : 4;
      Atomics.store(w, at, 7);
      Atomics.store(w, at + 1, 7);
      Atomics.store(w, 0, at - 2);
    },
  ],
  check: ({ w }) => assert.equal(w[2 + w[0]], w[3 + w[0]], 'torn'),
}));

twins('send_acknowledged_before_it_is_done', /Deadlock.*send\(5\) gave/s, (isBroken) => ({
  mortal: [0],
  model: queueModel(),
  threads: [
    ({ w }, t) => {
      t.call('send', [5], () => void (isBroken || Atomics.store(w, 0, 5)));
      if (isBroken) Atomics.store(w, 0, 5);
      Atomics.notify(w, 0);
    },
    ({ w }, t) =>
      t.call('receive', [], () => {
        while (Atomics.load(w, 0) === 0) Atomics.wait(w, 0, 0);
        return w[0];
      }),
  ],
  afterDeath: ({ w }) => Atomics.notify(w, 0),
}));

twins('waiter_dies_with_the_only_wake_up', /Deadlock.*DIES/s, (isBroken) => {
  const relay = ({ w }) => {
    while (Atomics.load(w, 0) === 0) Atomics.wait(w, 0, 0);
    Atomics.notify(w, 0, 1);
  };
  return {
    mortal: [0],
    threads: [relay, relay, ({ w }) => [Atomics.store(w, 0, 1), Atomics.notify(w, 0, 1)]],
    afterDeath: ({ w }) => isBroken || Atomics.notify(w, 0),
  };
});

// The model alone would excuse the sleeper, as the send may not have happened.
twins('sender_dies_before_its_notify', /Lost wake-up.*DIES/s, (isBroken) => ({
  mortal: [0],
  model: queueModel(),
  threads: [
    (state, t) => t.call('send', [1], () => raise(state)),
    ({ w }, t) =>
      t.call('receive', [], () => {
        while (Atomics.load(w, 0) === 0) Atomics.wait(w, 0, 0);
        return 1;
      }),
  ],
  afterDeath: ({ w }) => isBroken || Atomics.notify(w, 0),
}));

// Inside either call the model allows both answers, so only a death between the two shows this.
twins('next_holder_not_told_of_a_death', /Not linearizable.*ownerDied.*DIES/s, (isBroken) => {
  const hold = ({ w }, t) => {
    t.call('lock', [], () => ({ ownerDied: Atomics.exchange(w, 0, 1) === 1 && !isBroken }));
    t.call('unlock', [], () => void Atomics.store(w, 0, 0));
  };
  return { mortal: [0], model: lockModel(), threads: [hold], check: hold };
});
