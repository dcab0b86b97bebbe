import {
  assertLinearizable,
  History,
  lockModel,
  mapModel,
  queueModel,
} from '@syncraft/testkit/history';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findViolation } from '../src/history/linearizability.js';
import { fromLiterals, toLiteral } from '../src/history/literal.js';

const call = (thread, start, end, name, args = [], result = undefined) => {
  return { thread, start, end, name, args, result };
};
const fits = (model, calls, stuck = []) => findViolation(model, calls, stuck) === undefined;

test('overlapping calls may take effect in either order, and others may not', () => {
  const history = (firstEnd) => [
    call(0, 0, firstEnd, 'send', ['a']),
    call(1, 2, 3, 'send', ['b']),
    call(1, 5, 6, 'receive', [], 'b'),
  ];
  expect(fits(queueModel(), history(4))).toBe(true);
  expect(fits(queueModel(), history(1))).toBe(false);
});

test('an unfinished call happens once or not at all', () => {
  const history = (...results) => [
    call(0, 0, Infinity, 'send', [1]),
    ...results.map((result, i) => call(1, 1 + 2 * i, 2 + 2 * i, 'tryReceive', [], result)),
  ];
  expect(fits(queueModel(), history(undefined, undefined))).toBe(true);
  expect(fits(queueModel(), history(undefined, 1))).toBe(true);
  expect(fits(queueModel(), history(1, 1))).toBe(false);
});

test('the call of a dead thread cannot happen after its recovery', () => {
  const history = (second) => [
    call(0, 0, Infinity, 'set', ['k', 1]),
    call(7, 1, 2, 'recover', [0]),
    call(1, 3, 4, 'get', ['k'], undefined),
    call(1, 5, 6, 'get', ['k'], second),
  ];
  expect(fits(mapModel(), history(undefined))).toBe(true);
  expect(fits(mapModel(), history(1))).toBe(false);
});

test('the next holder must be told of a death, and nobody may wait for a recovered lock', () => {
  const death = [call(0, 0, 1, 'lock', [], { ownerDied: false }), call(7, 2, 3, 'recover', [0])];
  const next = (ownerDied) => [...death, call(1, 4, 5, 'lock', [], { ownerDied })];
  expect(fits(lockModel(), next(true))).toBe(true);
  expect(fits(lockModel(), next(false))).toBe(false);
  expect(fits(lockModel(), [...death, call(1, 4, Infinity, 'lock')], [1])).toBe(false);
  expect(fits(lockModel(), [death[0], call(1, 4, Infinity, 'lock')], [1])).toBe(true);
});

test('a try that was cut off may have succeeded', () => {
  const death = (name) => [call(0, 0, Infinity, name), call(7, 1, 2, 'recover', [0])];
  expect(
    fits(lockModel(), [...death('tryLock'), call(1, 3, 4, 'lock', [], { ownerDied: true })]),
  ).toBe(true);
  const queue = queueModel({ items: [1], isTryWeak: true });
  expect(fits(queue, [...death('tryReceive'), call(1, 3, 4, 'size', [], 0)])).toBe(true);
});

test('a cancelled call must have had no effect', () => {
  const cancelled = { ...call(0, 0, 1, 'send', [1]), isCancelled: true };
  expect(fits(queueModel(), [cancelled, call(1, 2, 3, 'tryReceive')])).toBe(true);
  expect(fits(queueModel(), [cancelled, call(1, 2, 3, 'tryReceive', [], 1)])).toBe(false);
});

function fitsSomeOrder(calls, map = new Map()) {
  return (
    calls.length === 0 ||
    calls.some((first) => {
      const { name, args, result, start } = first;
      if (calls.some((other) => other.end < start) || map.get(args[0]) !== result) return false;
      const after = name === 'swap' ? new Map([...map, args]) : map;
      return fitsSomeOrder(
        calls.filter((other) => other !== first),
        after,
      );
    })
  );
}

test('the verdict equals that of trying every order', () => {
  const small = fc.integer({ min: 0, max: 1 });
  const one = fc.tuple(
    fc.nat(8),
    fc.boolean(),
    small,
    small,
    fc.option(small, { nil: undefined, freq: 2 }),
  );
  const verdicts = new Set();
  const property = fc.property(fc.array(one, { minLength: 2, maxLength: 6 }), (specs) => {
    const calls = specs.map(([length, writes, key, value, result], i) =>
      call(i, 2 * i, 2 * (i + length) + 1, writes ? 'swap' : 'get', [key, value], result),
    );
    verdicts.add(fitsSomeOrder(calls));
    expect(fits(mapModel(), calls)).toBe(fitsSomeOrder(calls));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(verdicts.size).toBe(2);
});

test('a recorded history is judged, and an empty or unknown one is refused', () => {
  const run = (subject, use) => {
    const history = new History(0, new Int32Array(1));
    use(history.record(subject));
    return () => assertLinearizable(mapModel(), [history.text]);
  };
  const use = (map) => [map.set('a', 1), map.get('a'), map.size];
  expect(run(new Map(), use)()).toBe(3);
  expect(run(new Map([['b', 2]]), use)).toThrow(/size\(\) gave 2/);
  expect(run(new Map(), () => {})).toThrow(/no call/);
  expect(run(new Map(), (map) => map.keys())).toThrow(/no operation "keys"/);
});

test('values come back from their literals exactly', () => {
  const kinds = {
    withBigInt: true,
    withMap: true,
    withSet: true,
    withDate: true,
    withTypedArray: true,
  };
  const property = fc.property(
    fc.anything({ ...kinds, key: fc.constantFrom('a', '"', '') }),
    (value) => {
      expect(fromLiterals(`${toLiteral(value)},`)).toEqual([value]);
    },
  );
  fc.assert(property, { seed: 1 });
});
