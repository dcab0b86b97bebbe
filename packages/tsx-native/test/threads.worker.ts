import {
  capabilities,
  HLEMutex,
  LockedContext,
  NativeSpinMutex,
  RTMContext,
} from '@syncraft/tsx-native';

const attachLock = (handle) => ({ HLEMutex, NativeSpinMutex })[handle.kind].from(handle);

const attach = ({ context, lock }) =>
  lock ? LockedContext.from(context, attachLock(lock)) : RTMContext.from(context);

export function useTypeScript() {
  process.env.SYNCRAFT_TSX_ADDON = 'off';
  return capabilities().backend;
}

export async function count(handle, counter, rounds) {
  const lock = attachLock(handle);
  for (let i = 0; i < rounds; i++) {
    const guard = i % 1000 === 0 ? await lock.lock() : lock.lockSync();
    counter[0] += 1;
    guard.release();
  }
}

export function hold(handle) {
  attachLock(handle).lockSync();
}

/** Moves money between accounts 1 and up, and counts each success in element 0. */
export function trade(handles, rounds, seed) {
  const context = attach(handles);
  const { array } = handles.context;
  const word = array instanceof BigInt64Array ? BigInt : Number;
  const account = (n) => 1 + ((n * 7 + seed) % (array.length - 1));
  const batch = context.batch();
  for (let i = 0; i < 20; i++) {
    batch
      .add(0, word(1))
      .transfer(account(i), account(i * i + 1), word(i))
      .end();
  }
  const totals = new Set();
  let succeeded = 0;
  for (let i = 0; i < rounds; i++) {
    succeeded += context.run(batch);
    totals.add(context.atomic((words) => Number(words.subarray(1).reduce((a, b) => a + b))));
  }
  return { succeeded, totals: [...totals] };
}

export function dieInCallback(handles) {
  attach(handles).atomic(() => process.exit());
}

/** Exits after the first write of a two-write transaction. */
export function dieInTransaction(handles) {
  const context = attach(handles);
  const { store } = Atomics;
  Atomics.store = (words, index, value) =>
    value === 2 ? process.exit() : store(words, index, value);
  context.run(context.batch().add(0, 1).add(1, 1));
}
