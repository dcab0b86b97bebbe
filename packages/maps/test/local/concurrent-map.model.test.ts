import { ConcurrentMap } from '@syncraft/maps';
import { isDeep } from '@syncraft/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/*
 * Runs random programs of overlapping and nested calls, and checks that each key's history is
 * linearizable: some order of the calls, each at a moment between its start and its end, gives the same
 * results on a plain variable. `undefined` stands for no entry.
 */
const KEYS = [0, 1];
const DEFAULT = 1000;
const IMPOSSIBLE = Symbol('impossible');

/** Does not commute with itself or with `add`, so a wrong order shows. */
const mix = (value, n) => (n % 7 === 0 ? undefined : (value * 31 + n) % 100_003);

/** For each method that acts at once: the call, and the [result, new value] that a model gives. */
const AT_ONCE = {
  get: [(map, key) => map.get(key), (v) => [v, v]],
  has: [(map, key) => map.has(key), (v) => [v !== undefined, v]],
  entries: [(map, key) => new Map(map).get(key), (v) => [v, v]],
  clone: [(map, key) => map.clone().get(key), (v) => [v, v]],
  set: [(map, key, n) => void map.set(key, n), (_, n) => [undefined, n]],
  // Its answer leaves out a result in flight, which it also removes.
  delete: [(map, key) => void map.delete(key), () => []],
  clear: [(map) => map.clear(), () => []],
  getOrInsert: [(map, key, n) => map.getOrInsert(key, n), (v, n) => [v ?? n, v ?? n]],
  getOrInsertDefault: [(map, key) => map.getOrInsertDefault(key), (v = DEFAULT) => [v, v]],
  swap: [(map, key, n) => map.swap(key, n), (v, n) => [v, n]],
  take: [(map, key) => map.take(key), (v) => [v]],
  add: [(map, key, n) => map.add(key, n), (v = DEFAULT, n) => [v + n, v + n]],
  compareAndSwap: [
    (map, key, n) => map.compareAndSwap(key, n, n),
    (v, n) => (v % 2 === n % 2 ? [true, n] : [false, v]),
  ],
  compareAndDelete: [
    (map, key, n) => map.compareAndDelete(key, n),
    (v, n) => (v % 2 === n % 2 ? [true] : [false, v]),
  ],
  merge: [
    (map, key, n) => void map.merge([[key, n]], mix),
    (v, n) => [undefined, v === undefined ? n : mix(v, n)],
  ],
};
const ASYNC = ['update', 'failingUpdate', 'getOrInsertComputed', 'updateAll', 'exclusive'];
const ON_WHOLE_MAP = ['clear', 'updateAll', 'exclusive'];

function programs(depth) {
  const call = fc.record({
    method: fc.oneof(fc.constantFrom(...Object.keys(AT_ONCE)), fc.constantFrom(...ASYNC)),
    key: fc.constantFrom(...KEYS),
    n: fc.integer({ min: 1, max: 999 }),
    ticksBefore: fc.nat(4),
    ticksInside: fc.nat(6),
    isAwaited: fc.boolean(),
    abortAfter: fc.option(fc.nat(8), { freq: 2 }),
    inner: depth === 0 ? fc.constant([]) : programs(depth - 1),
  });
  return fc.array(call, { maxLength: depth === 3 ? 6 : 2, size: 'max' });
}

async function ticks(count) {
  for (let i = 0; i < count; i++) await undefined;
}

class Run {
  history = KEYS.map(() => []);
  calls = [];
  clock = 0;
  overlaps = 0;

  constructor(hasher, nestsKeys) {
    const options = { hasher, defaultValue: () => DEFAULT, equals: (a, b) => a % 2 === b % 2 };
    this.map = new ConcurrentMap([[0, 1]], options);
    // A callback may await a call on another key only where no `exclusive` can be queued in between.
    this.nestsKeys = nestsKeys;
  }

  /** `scope` is a map, and how many of its update callbacks and exclusive sections are running. */
  async play(program, scope, mayAwait) {
    for (const call of program) {
      if (call.ticksBefore > 2) await ticks(call.ticksBefore);
      if (call.method in AT_ONCE) {
        const [make, model] = AT_ONCE[call.method];
        const start = this.clock++;
        const result = make(scope.map, call.key, call.n);
        this.record(call, start, (v) => {
          const [expected, next] = model(v, call.n);
          return expected === result ? next : IMPOSSIBLE;
        });
      } else if (!(this.nestsKeys && ON_WHOLE_MAP.includes(call.method))) {
        const done = this.start(call, scope);
        this.calls.push(done);
        if (call.isAwaited && mayAwait(call)) await done;
      }
    }
  }

  async start(call, scope) {
    const { method, key, n, abortAfter } = call;
    const { map } = scope;
    const controller = new AbortController();
    if (abortAfter !== null) void ticks(abortAfter).then(() => controller.abort('cancelled'));
    const options = { signal: controller.signal };
    let inner = call.inner;
    const callback = async (result) => {
      if (scope.exclusives > 0 && method !== 'updateAll') this.overlaps++;
      const once = inner;
      inner = [];
      await this.play(once, scope, (nested) => this.nestsKeys && nested.key > key);
      await ticks(call.ticksInside);
      return method === 'failingUpdate' ? Promise.reject('failed') : result;
    };
    const start = this.clock++;
    try {
      if (method === 'exclusive') {
        await map.exclusive(async (view) => {
          if (scope.exclusives++ > 0) this.overlaps++;
          await this.play(inner, { map: view, exclusives: 0 }, () => true);
          scope.exclusives--;
        }, options);
      } else if (method === 'updateAll') {
        await map.updateAll((value) => callback(mix(value, n)), options);
        this.record(call, start, (v) => (v === undefined ? v : mix(v, n)));
      } else if (method === 'getOrInsertComputed') {
        const result = await map.getOrInsertComputed(key, () => callback(-n), options);
        this.record(call, start, (v) =>
          result === v || (v === undefined && result < 0) ? result : IMPOSSIBLE,
        );
      } else {
        const result = await map.update(key, (value) => callback(mix(value, n)), options);
        this.record(call, start, (v = DEFAULT) => (mix(v, n) === result ? result : IMPOSSIBLE));
      }
    } catch (error) {
      if (error !== 'cancelled' && error !== 'failed') throw error;
    }
  }

  record({ method, key }, start, step) {
    const entry = { start, end: this.clock++, step };
    for (const each of ON_WHOLE_MAP.includes(method) ? KEYS : [key]) this.history[each].push(entry);
  }
}

function isLinearizable(history, initial, final) {
  const tried = new Set();
  const search = (left, value) => {
    if (left.length === 0) return value === final;
    const state = `${left.map(({ start }) => start)} ${value}`;
    if (tried.has(state)) return false;
    tried.add(state);
    const firstEnd = Math.min(...left.map(({ end }) => end));
    return left.some((call) => {
      const next = call.start < firstEnd ? call.step(value) : IMPOSSIBLE;
      return (
        next !== IMPOSSIBLE &&
        search(
          left.filter((other) => other !== call),
          next,
        )
      );
    });
  };
  return search(history, initial);
}

test('every method, however they overlap and nest, acts as it would on a plain map', async () => {
  const hashers = fc.constantFrom(undefined, { hash: () => 0, equals: Object.is });
  const property = fc.asyncProperty(
    programs(3),
    hashers,
    fc.boolean(),
    async (program, ...rest) => {
      const run = new Run(...rest);
      const all = (async () => {
        await run.play(program, { map: run.map, exclusives: 0 }, () => true);
        // An abandoned computation goes on making calls after its callers have left.
        await ticks(200);
        for (const call of run.calls) await call;
        return 'ended';
      })();
      // Only microtasks are involved, so whatever outlasts them is stuck.
      expect(await Promise.race([all, new Promise(setImmediate)])).toBe('ended');
      expect(run.overlaps).toBe(0);
      for (const key of KEYS) {
        expect(isLinearizable(run.history[key], [1][key], run.map.get(key))).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 15, numRuns: isDeep ? 30_000 : 1500 });
}, 120_000);
