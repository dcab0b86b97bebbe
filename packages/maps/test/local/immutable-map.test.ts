import { inspect } from 'node:util';
import { caseInsensitiveHasher, ImmutableMap } from '@syncraft/maps';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const by = (hash) => ({ hash, equals: (a, b) => a === b });

test.each([
  ['the default hash', undefined],
  ['hashes that collide', by((key) => key % 5)],
  ['hashes that differ only at the last level', by((key) => (key % 32) * 2 ** 25)],
])('every version stays equal to its Map, with %s', (_, hasher) => {
  const scripts = fc.array(fc.tuple(fc.nat(9), fc.nat(90)), { maxLength: 250, size: 'max' });
  const property = fc.property(scripts, (script) => {
    const model = new Map();
    let map = new ImmutableMap(null, { hasher });
    const versions = [];
    for (const [op, key] of [...script, ...script.map(([, key]) => [0, key])]) {
      expect([map.has(key), map.get(key), map.size]).toEqual([
        model.has(key),
        model.get(key),
        model.size,
      ]);
      map = op < 4 ? map.delete(key) : map.set(key, op === 4 ? undefined : [op]);
      if (op < 4) model.delete(key);
      else model.set(key, op === 4 ? undefined : [op]);
      if (key % 16 === 0) versions.push([map, new Map(model)]);
    }
    expect([...map]).toEqual([]);
    for (const [version, copy] of versions) {
      expect([new Map(version), [...version].length]).toEqual([copy, copy.size]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test('a write that changes nothing returns the same map', () => {
  const map = new ImmutableMap([['a', NaN]]);
  for (const same of [map.set('a', NaN), map.delete('b'), map.merge(map)]) expect(same).toBe(map);
});

test('versions share their memory', () => {
  const versions = [new ImmutableMap(Array.from({ length: 50_000 }, (_, i) => [i, i]))];
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  for (let i = 0; i < 1000; i++) versions.push(versions[i].set(i, -1));
  globalThis.gc();
  expect((process.memoryUsage().heapUsed - before) / versions.length).toBeLessThan(10_000);
});

test('update and merge keep the hasher, and can delete', () => {
  const map = new ImmutableMap([['a', 1]], { hasher: caseInsensitiveHasher }).update(
    'A',
    (n) => n + 1,
  );
  const merged = map
    .set('b', 1)
    .merge(Object.entries({ A: 3, B: -1, c: 1 }), (x, y) => x + y || undefined);
  expect(Object.fromEntries(merged)).toEqual({ a: 5, c: 1 });
  expect([map.get('A'), map.update('A', () => undefined).size]).toEqual([2, 0]);
});

test('JSON and print', () => {
  const map = ImmutableMap.fromJSON(JSON.parse('[["a",1]]'));
  expect([JSON.stringify(map), inspect(map)]).toEqual([
    '[["a",1]]',
    "ImmutableMap(1) { 'a' => 1 }",
  ]);
});
