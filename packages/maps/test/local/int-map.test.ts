import { IntMap } from '@syncraft/maps';
import { expect, test } from 'vitest';

test.each([0.5, 2 ** 53, NaN, Infinity, '1', 1n, undefined])('the key %s is refused', (key) => {
  const map = new IntMap([[1, 'one']]);
  for (const method of ['get', 'has', 'set', 'delete']) {
    expect(() => map[method](key, 0)).toThrow(/key must be a safe integer/);
  }
  expect([...map]).toEqual([[1, 'one']]);
});

test.each([1, 2 ** 16, 2 ** 32, -(2 ** 32) - 1])(
  'keys %d apart survive growing and shrinking',
  (gap) => {
    const map = new IntMap();
    const count = 10_000;
    for (let i = 0; i < count; i++) map.set(i * gap, i);
    const copy = new IntMap(map);
    for (let i = 0; i < count; i++) if (i % 100 !== 0) copy.delete(i * gap);
    expect([map.size, copy.size]).toEqual([count, count / 100]);
    for (let i = 0; i < count; i += 100) expect(copy.get(i * gap)).toBe(i);
  },
);

test.each([-0, 0.5, NaN, 2 ** 31, -(2 ** 31), '1', 1n, true, null, undefined, [1]])(
  'the value %s comes back exactly from among small integers',
  (value) => {
    for (const key of [7, 1000]) {
      const pairs = Array.from({ length: 50 }, (_, i) => [i, -i - 1]);
      const map = new IntMap(pairs).set(key, value);
      expect(new Map(map)).toStrictEqual(new Map(pairs).set(key, value));
      expect([map.get(key), map.get(50)]).toStrictEqual([value, undefined]);
      map.clear();
      expect([...map.set(1, 2).set(1, value)]).toStrictEqual([[1, value]]);
    }
  },
);
