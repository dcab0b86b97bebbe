import {
  bounds,
  boundsByAbs,
  clamp,
  compareClose,
  float32,
  float64,
  int8,
  int16,
  int32,
  int64,
  isClose,
  max,
  maxByAbs,
  min,
  minByAbs,
  safeInteger,
  uint8,
  uint16,
  uint32,
  uint64,
} from '@syncraft/safe';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const TYPES = { int8, int16, int32, int64, uint8, uint16, uint32, uint64, safeInteger };
const RUNS = { seed: 6, numRuns: 300 };
const signed = (bits) => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits) => [0n, 2n ** bits - 1n];
const RANGES = {
  int8: signed(8n),
  int16: signed(16n),
  int32: signed(32n),
  int64: signed(64n),
  uint8: unsigned(8n),
  uint16: unsigned(16n),
  uint32: unsigned(32n),
  uint64: unsigned(64n),
  safeInteger: [1n - 2n ** 53n, 2n ** 53n - 1n],
};
const abs = (a) => (a < 0n ? -a : a);
const floorTo = (a, m) => a - (((a % m) + m) % m);
const ceilTo = (a, m) => -floorTo(-a, m);
const ROUNDED = {
  down: floorTo,
  up: ceilTo,
  'toward-zero': (a, m) => (a < 0n ? ceilTo : floorTo)(a, m),
  'away-from-zero': (a, m) => (a < 0n ? floorTo : ceilTo)(a, m),
};

describe.each(Object.keys(RANGES))('%s', (name) => {
  const type = TYPES[name];
  const [low, high] = RANGES[name];
  const own = name.endsWith('64') ? BigInt : Number;
  const edges = [low, low + 1n, -1n, 0n, 1n, 2n, high - 1n, high].filter((n) => n >= low);
  const value = fc.oneof(fc.constantFrom(...edges), fc.bigInt(low, high), fc.bigInt(0n, 100n));

  function agrees(exact, method, ...args) {
    const limited = exact < low ? low : exact > high ? high : exact;
    expect(type.saturating[method](...args)).toBe(own(limited));
    if (limited === exact) expect(type.checked[method](...args)).toBe(own(exact));
    else expect(() => type.checked[method](...args)).toThrow(RangeError);
  }

  test('agrees with BigInt', () => {
    expect([type.min, type.max]).toEqual([own(low), own(high)]);
    const examples = edges.flatMap((a) => edges.map((b) => [a, b]));
    const property = fc.property(value, value, (a, b) => {
      const args = [own(a), own(b)];
      agrees(a + b, 'add', ...args);
      agrees(a - b, 'subtract', ...args);
      agrees(a * b, 'multiply', ...args);
      if (b !== 0n) agrees(a / b, 'divide', ...args);
      agrees(abs(a), 'abs', args[0]);
      agrees(abs(a - b), 'difference', ...args);
      agrees(a * b, 'from', a * b);
      for (const [rounding, round] of b > 0n ? Object.entries(ROUNDED) : []) {
        agrees(round(a, b), 'roundToMultiple', ...args, rounding);
      }
    });
    fc.assert(property, { ...RUNS, examples });
  });

  test('thousandths agree with the exact decimal of a float', () => {
    const eighths = fc.oneof(fc.integer({ min: -2100, max: 2100 }), fc.maxSafeInteger());
    const property = fc.property(eighths, (n) => agrees(BigInt(n) * 125n, 'toThousandths', n / 8));
    fc.assert(property, RUNS);
    expect(type.saturating.toThousandths(Infinity)).toBe(type.max);
    expect(type.fromThousandths(own(125))).toBe(0.125);
  });

  test('division by zero gives the limit with the sign of the numerator', () => {
    const { divide } = type.saturating;
    expect([divide(own(5), own(0)), divide(own(0), own(0))]).toEqual([type.max, own(0)]);
    if (low < 0n) expect(divide(own(-5), own(0))).toBe(type.min);
    expect(() => type.checked.divide(own(5), own(0))).toThrow(/divides by zero/);
  });

  test('refuses an operand of another type or out of range', () => {
    expect(() => type.saturating.add(own(1), own(high + 1n))).toThrow(RangeError);
    expect(() => type.saturating.add('1', own(1))).toThrow(/^a must be .* got "1"/);
    expect(() => type.checked.abs(own === Number ? 1n : 1)).toThrow(TypeError);
    expect([type.has(type.min), type.has(0.5), type.has(null)]).toEqual([true, false, false]);
  });
});

test('thousandths round to the nearest, and bad arguments are named', () => {
  expect([1.234, 1.005, -0.0625, 0.0004, -0.0004].map(int32.checked.toThousandths)).toEqual([
    1234, 1005, -63, 0, 0,
  ]);
  expect(() => int32.saturating.toThousandths(Number.NaN)).toThrow(/value.*NaN/);
  expect(() => int64.fromThousandths(int64.max)).toThrow(RangeError);
  expect(() => int8.checked.roundToMultiple(5, 0, 'up')).toThrow(/multiple must be positive/);
  expect(() => int8.checked.roundToMultiple(5, 2, 'near')).toThrow(/rounding must be one of/);
  expect(() => uint8.saturating.from(1.5)).toThrow(/an integer, got 1.5/);
  expect(() => uint8.checked.add(200, 100)).toThrow('uint8 add(200, 100) does not fit in 0 to 255');
});

test.each([
  ['float32', float32, fc.float, Math.fround],
  ['float64', float64, fc.double, Number],
])('%s is IEEE arithmetic that stays finite', (_, type, arbitrary, round) => {
  const value = arbitrary({ noNaN: true, noDefaultInfinity: true });
  const property = fc.property(value, value, (a, b) => {
    const results = { add: a + b, subtract: a - b, multiply: a * b, difference: Math.abs(a - b) };
    for (const [method, exact] of Object.entries(
      b === 0 ? results : { ...results, divide: a / b },
    )) {
      const ieee = round(exact);
      const fits = Number.isFinite(ieee);
      expect(type.saturating[method](a, b)).toBe(fits ? ieee : Math.sign(ieee) * type.max);
      if (fits) expect(type.checked[method](a, b)).toBe(ieee);
      else expect(() => type.checked[method](a, b)).toThrow(RangeError);
    }
  });
  fc.assert(property, RUNS);
  expect([1, -1, 0].map((a) => type.saturating.divide(a, -0))).toEqual([type.max, type.min, 0]);
  expect(round(type.max)).toBe(type.max);
  for (const bad of [Number.NaN, Infinity])
    expect(() => type.saturating.add(bad, 1)).toThrow(RangeError);
});

test('ordering helpers take numbers and bigints', () => {
  expect([min(2, -3), max(2n, -3n), minByAbs(2, -3), maxByAbs(2n, -3n)]).toEqual([-3, 2n, 2, -3n]);
  expect([bounds(2, -3), boundsByAbs(-3, 2), boundsByAbs(3n, -3n)]).toEqual([
    [-3, 2],
    [2, -3],
    [-3n, 3n],
  ]);
  expect([clamp(5, 1, 3), clamp(0n, 1n, 3n), clamp(2, 1, 3)]).toEqual([3, 1n, 2]);
  expect([clamp(-9, 1), clamp(9, 1), clamp(9, undefined, 3), clamp(-9, undefined, 3)]).toEqual([
    1, 9, 3, -9,
  ]);
  expect(() => clamp(1, 3, 2)).toThrow(/high must be at least low/);
  expect(() => clamp(Number.NaN, 0, 1)).toThrow(RangeError);
  expect(() => min(1, 2n)).toThrow('b must be a number, got 2n');
});

test('floats compare within an absolute or a relative tolerance', () => {
  expect([
    isClose(0.1 + 0.2, 0.3),
    isClose(1e-20, 0),
    isClose(1e-20, 0, { absolute: 1e-12 }),
  ]).toEqual([true, false, true]);
  expect([isClose(100, 101, { relative: 0.01 }), isClose(100, 102, { relative: 0.01 })]).toEqual([
    true,
    false,
  ]);
  expect(isClose(1e12, 1e12 + 1, { absolute: 0.5 })).toBe(false);
  expect([
    isClose(Infinity, Infinity),
    isClose(Infinity, 1e308),
    isClose(Number.NaN, Number.NaN),
  ]).toEqual([true, false, false]);
  expect([compareClose(0.1 + 0.2, 0.3), compareClose(1, 2), compareClose(2, 1)]).toEqual([
    0, -1, 1,
  ]);
  expect(() => isClose(1, 1, { relative: -1 })).toThrow(/relative.*-1/);
});
