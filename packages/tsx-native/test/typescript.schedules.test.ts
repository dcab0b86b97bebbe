import { explore, lockModel } from '@syncraft/testkit/schedules';
import { HLEMutex, LockedContext, NativeSpinMutex, RTMContext } from '@syncraft/tsx-native';

// The scheduler sees only `Atomics` calls, so these run on the TypeScript back end.
process.env.SYNCRAFT_TSX_ADDON = 'off';

for (const [name, Lock] of Object.entries({ HLEMutex, NativeSpinMutex })) {
  explore(`${name}_blocking_meets_async`, {
    setup: () => ({ lock: new Lock({ attempts: 1 }) }),
    model: lockModel(),
    threads: [
      ({ lock }, t) => t.record(lock).lockSync({ timeout: Infinity }).release(),
      async ({ lock }, t) => (await t.record(lock).lock()).release(),
    ],
    check: ({ lock }, t) => t.record(lock).tryLock(),
  });
}

const bankModel = {
  state: { accounts: [5, 0, 0] },
  operations: {
    pay({ accounts }, to) {
      if (accounts[0] < 3) return 0;
      accounts[0] -= 3;
      accounts[to] += 3;
      return 1;
    },
    read: ({ accounts }) => [...accounts],
  },
};

function pay({ bank }, t, to) {
  const batch = bank.batch().transfer(0, to, 3);
  return t.call('pay', [to], () => bank.run(batch, { timeout: Infinity }));
}

const createAccounts = () => new Int32Array(new SharedArrayBuffer(12)).fill(5, 0, 1);

const twoTransfers = {
  model: bankModel,
  threads: [(state, t) => pay(state, t, 1), (state, t) => pay(state, t, 2)],
  check: ({ bank }, t) => t.call('read', [], () => bank.atomic((accounts) => [...accounts])),
};

explore('two_transfers_race_for_one_balance', {
  ...twoTransfers,
  setup: () => ({
    bank: new RTMContext(createAccounts(), { lock: new NativeSpinMutex({ attempts: 1 }) }),
  }),
});

explore('two_transfers_race_under_a_given_lock', {
  ...twoTransfers,
  setup() {
    const lock = new HLEMutex({ attempts: 1 });
    return { context: new LockedContext(createAccounts(), lock).handle, lock };
  },
  attach: ({ context, lock }) => ({ bank: LockedContext.from(context, lock) }),
});
