import { once } from 'node:events';
import { startThread } from '@syncraft/testkit';
import {
  CapacityError,
  HLEMutex,
  LockedContext,
  LockStateError,
  NativeSpinMutex,
  RTMContext,
  recoverOnExit,
  TimeoutError,
} from '@syncraft/tsx-native';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WORKER } from './lock.contract.js';

export function shared(Type, values) {
  const array = new Type(new SharedArrayBuffer(values.length * Type.BYTES_PER_ELEMENT));
  array.set(values.map(Type === BigInt64Array ? BigInt : Number));
  return array;
}

export const CONTEXTS = {
  LockedContext(array) {
    const lock = new HLEMutex();
    const context = new LockedContext(array, lock);
    return { context, lock, handles: { context: context.handle, lock: lock.handle } };
  },
  RTMContext(array) {
    const lock = new NativeSpinMutex();
    const context = new RTMContext(array, { lock });
    return { context, lock, handles: { context: context.handle } };
  },
};

/** A transaction on unbounded integers: the new state, or undefined if it fails. */
function model(before, steps, bits) {
  const state = [...before];
  for (const { method, a, b, x, y } of steps) {
    if (method === 'add') state[a] = BigInt.asIntN(bits, state[a] + x);
    if (method === 'store') state[a] = x;
    if (method === 'compare' && state[a] !== x) return undefined;
    if (method === 'compareAndSwap') {
      if (state[a] !== x || state[b] !== y) return undefined;
      [state[a], state[b]] = [y, x];
    }
    if (method === 'transfer') {
      const amount = x < 0n ? ~x : x;
      if (state[a] < amount) return undefined;
      state[a] -= amount;
      state[b] += amount;
      if (state[b] >= 2n ** BigInt(bits - 1)) return undefined;
    }
  }
  return state;
}

export function matchesModel(create, Type) {
  const bits = 8 * Type.BYTES_PER_ELEMENT;
  const word = bits === 64 ? BigInt : Number;
  const limit = 2n ** BigInt(bits - 1);
  const value = fc.constantFrom(0n, 0n, 1n, 1n, 2n, -1n, limit - 1n, -limit);
  const method = fc.constantFrom('add', 'store', 'compare', 'transfer', 'compareAndSwap');
  const step = fc.record({ method, a: fc.nat(2), b: fc.nat(2), x: value, y: value });
  const transactions = fc.array(fc.array(step, { minLength: 1, maxLength: 3 }));
  const property = fc.property(fc.tuple(value, value, value), transactions, (initial, planned) => {
    const array = shared(Type, initial);
    const context = create(array);
    const batch = context.batch();
    let state = initial;
    const outcomes = planned.map((steps) => {
      batch.end();
      for (const { method, a, b, x, y } of steps) {
        const swaps = [
          [a, word(x), word(y)],
          [b, word(y), word(x)],
        ];
        if (method === 'transfer') batch.transfer(a, b, word(x < 0n ? ~x : x));
        else if (method === 'compareAndSwap') batch.compareAndSwap(swaps);
        else batch[method](a, word(x));
      }
      const next = model(state, steps, bits);
      state = next ?? state;
      return next !== undefined;
    });
    expect(context.run(batch)).toBe(outcomes.filter(Boolean).length);
    expect(planned.map((_, i) => batch.succeeded(i))).toEqual(outcomes);
    expect(Array.from(array, BigInt)).toEqual([...state]);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
}

export function contextContract(names = Object.keys(CONTEXTS)) {
  describe.each(names)('%s', (name) => {
    const create = CONTEXTS[name];

    test.each([Int32Array, BigInt64Array])('batches on %o match a model', (Type) => {
      matchesModel((array) => create(array).context, Type);
    });

    test.each([
      ['dieInTransaction', false],
      ['dieInCallback', true],
    ])('after %s the array is whole', async (death, told) => {
      const array = shared(Int32Array, [0, 0]);
      const { context, handles } = create(array);
      const thread = await startThread(WORKER);
      await thread.call('useTypeScript');
      recoverOnExit(thread.worker, context);
      thread.call(death, handles);
      await once(thread.worker, 'exit');
      expect([...array]).toEqual(told ? [0, 0] : [1, 0]);
      context.run(context.batch().add(0, 10));
      expect(context.atomic((words, ownerDied) => [...words, ownerDied])).toEqual([10, 0, told]);
      expect(context.atomic((_, ownerDied) => ownerDied)).toBe(false);
    });

    test('a call that times out or nests has no effect', async () => {
      const array = shared(Int32Array, [0]);
      const { context, lock } = create(array);
      const batch = context.batch().add(0, 1);
      expect(() => context.atomic(() => context.run(batch))).toThrow(LockStateError);
      await (await startThread(WORKER)).call('hold', lock.handle);
      expect(() => context.run(batch, { timeout: 1 })).toThrow(TimeoutError);
      expect(() => context.atomic(() => array[0]++, { timeout: 1 })).toThrow(TimeoutError);
      // With no timeout, the main thread still returns to its event loop. This lock skips the wait.
      const hurried = new LockedContext(array, { lockSync: () => lock.lockSync({ timeout: 0 }) });
      expect(() => hurried.run(hurried.batch().add(0, 1))).toThrow(/Context.run .*call recover/);
      expect(() => hurried.atomic(() => array[0]++)).toThrow(TimeoutError);
      expect([array[0], batch.succeeded(0)]).toEqual([0, false]);
    });

    test('bad input is refused by name, and leaves the batch as it was', () => {
      const array = shared(Int32Array, [0, 0]);
      const { context } = create(array);
      const batch = context.batch().add(0, 1);
      expect(() => batch.add(2, 1)).toThrow('index must be an integer from 0 to 1, got 2');
      expect(() => batch.store(0, 2 ** 31)).toThrow(RangeError);
      expect(() => batch.compare(0, 1n)).toThrow(/expected must be.*got 1n/);
      expect(() => batch.transfer(0, 1, -1)).toThrow(/amount.*got -1/);
      expect(() =>
        batch.compareAndSwap([
          [0, 9, 9],
          [1, 0],
        ]),
      ).toThrow(/value of words\[1\]/);
      expect(() => batch.compareAndSwap(Array(128).fill([0, 9, 9]))).toThrow(CapacityError);
      expect(() => context.run(create(shared(Int32Array, [0])).context.batch())).toThrow(TypeError);
      expect(() => context.atomic(async () => {})).toThrow(/synchronous/);
      expect(() => context.atomic(() => Promise.resolve())).toThrow(/returned a promise/);
      expect(() => create(new Int32Array(1))).toThrow(/SharedArrayBuffer/);
      expect(() => create(shared(Float64Array, [0]))).toThrow(/got an instance of Float64Array/);
      expect([context.run(batch), context.run(batch), ...array]).toEqual([1, 1, 2, 0]);
      batch.clear();
      for (let i = 0; i < 256; i++) batch.add(1, 1);
      expect([context.run(batch), batch.size, ...array]).toEqual([1, 1, 2, 256]);
    });
  });
}
