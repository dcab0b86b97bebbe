import { caseInsensitiveHasher, HashSet, OrderedSet, SharedSet } from '@syncraft/maps';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';

const values = fc.uniqueArray(fc.nat(7));
const OPERATIONS = {
  union: (a, b) => [...a, ...b.filter((x) => !a.includes(x))],
  intersection: (a, b) =>
    (a.length <= b.length ? a : b).filter((x) => a.includes(x) && b.includes(x)),
  difference: (a, b) => a.filter((x) => !b.includes(x)),
  symmetricDifference: (a, b) => [...a, ...b].filter((x) => a.includes(x) !== b.includes(x)),
  isSubsetOf: (a, b) => a.every((x) => b.includes(x)),
  isSupersetOf: (a, b) => b.every((x) => a.includes(x)),
  isDisjointFrom: (a, b) => !a.some((x) => b.includes(x)),
};

describe.each([
  [HashSet, HashSet, {}],
  [HashSet, HashSet, { hasher: { hash: (n) => n % 2, equals: Object.is } }],
  [OrderedSet, OrderedSet, undefined],
  [SharedSet, Set, { maxBytes: 1 << 20 }],
])('%o', (Type, Result, options) => {
  test('gives the values of a Set, in their order, and changes neither operand', () => {
    const set = Type.fromJSON([], options);
    const property = fc.property(values, values, (own, others) => {
      set.clear();
      for (const value of own) set.add(value);
      const before = [...set];
      for (const other of [new Set(others), new HashSet(others), new Map(others.map((x) => [x]))]) {
        for (const [name, model] of Object.entries(OPERATIONS)) {
          const result = set[name](other);
          expect(result instanceof Result ? [...result] : result).toEqual(model(before, others));
        }
        expect([[...set], [...other.keys()]]).toEqual([before, others]);
      }
    });
    fc.assert(property, { seed: 17, numRuns: 40 });
  });

  test('does not walk a larger operand, and refuses one that is no set', () => {
    const set = Type.fromJSON([1, 2], options);
    const evens = { size: Infinity, has: (n) => n % 2 === 0, keys: vi.fn() };
    expect([[...set.intersection(evens)], set.isSubsetOf(evens)]).toEqual([[2], false]);
    expect(evens.keys).not.toHaveBeenCalled();
    for (const name of Object.keys(OPERATIONS)) {
      for (const bad of [[1], undefined, { ...evens, size: Number.NaN }]) {
        expect(() => set[name](bad)).toThrow(/^other must be a set/);
      }
    }
  });
});

test("a HashSet compares the other's values by its own hasher, and so does the result", () => {
  const set = new HashSet(['a', 'b'], { hasher: caseInsensitiveHasher });
  const other = new Set(['A', 'c', 'C', 'd']);
  expect([...set.symmetricDifference(other)]).toEqual(['b', 'c', 'd']);
  expect(set.intersection(other).has('A')).toBe(true);
  expect(set.isSupersetOf(new Set(['a', 'A', 'B']))).toBe(true);
});
