import {
  arrayHasher,
  bytesHasher,
  caseInsensitiveHasher,
  defaultHasher,
  fnv1a64,
  fnv1a64Hasher,
  HashMap,
  HashSet,
  recordHasher,
  tupleHasher,
} from '@syncraft/maps';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const bytes = (...items) => Uint8Array.from(items);
const [object, symbol] = [{}, Symbol('s')];

// Each inner list holds keys that are one key.
test.each([
  [
    'defaultHasher',
    defaultHasher,
    [
      [0, -0],
      [NaN, 0 / 0],
      ['0'],
      [0n],
      [0.5],
      [null],
      ['null'],
      [undefined],
      [object, object],
      [{}],
      [symbol, symbol],
      [Symbol('s')],
    ],
  ],
  [
    'caseInsensitiveHasher',
    caseInsensitiveHasher,
    [['Straße', 'STRASSE', 'STRAẞE'], ['ΟΔΟΣ', 'οδος', 'οδοσ'], ['é', 'É'], ['e'], ['']],
  ],
  [
    'bytesHasher',
    bytesHasher,
    [
      [bytes()],
      [bytes(0)],
      [bytes(1, 2), Buffer.from([1, 2]), bytes(0, 1, 2).subarray(1)],
      [bytes(2, 1)],
    ],
  ],
  ['fnv1a64Hasher', fnv1a64Hasher, [['a', 'a'], [bytes(97), bytes(97)], ['\ud800'], ['\ud801']]],
  [
    'arrayHasher',
    arrayHasher(),
    [
      [[]],
      [[undefined]],
      [
        [1, NaN],
        [1, NaN],
      ],
      [['1', NaN]],
      [[NaN, 1]],
    ],
  ],
  [
    'tupleHasher',
    tupleHasher(caseInsensitiveHasher, arrayHasher()),
    [
      [
        ['a', [1]],
        ['A', [1]],
      ],
      [['a', [2]]],
    ],
  ],
  [
    'recordHasher',
    recordHasher({ id: defaultHasher }),
    [[{ id: 1 }, { id: 1, extra: 2 }], [{ id: 2 }]],
  ],
])('%s tells which keys are one', (_, hasher, groups) => {
  expect([...new HashSet(groups.flat(), { hasher })]).toEqual(groups.map(([first]) => first));
  groups.forEach(([first], i) => {
    expect(groups.map((group) => hasher.equals(first, group.at(-1)))).toEqual(
      groups.map((_, j) => i === j),
    );
  });
});

test('similar keys get different hashes', () => {
  for (const [hasher, key] of [
    [arrayHasher(), (i) => [i % 100, Math.floor(i / 100)]],
    [defaultHasher, (i) => i / 8],
    [defaultHasher, (i) => `key${i}`],
    [bytesHasher, (i) => bytes(i, 0, 0, 0, i >> 8)],
  ]) {
    const hashes = new Set(Array.from({ length: 10_000 }, (_, i) => hasher.hash(key(i))));
    expect(hashes.size).toBeGreaterThan(9900);
  }
});

test('fnv1a64 follows its definition', () => {
  expect(['', 'a', 'foobar'].map(fnv1a64)).toEqual([
    0xcbf29ce484222325n,
    0xaf63dc4c8601ec8cn,
    0x85944171f73967e8n,
  ]);
  const step = (hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const property = fc.property(
    fc.uint8Array(),
    (data) => fnv1a64(data) === data.reduce(step, fnv1a64('')),
  );
  fc.assert(property, { seed: 1 });
  expect(fnv1a64('é')).toBe(fnv1a64(bytes(0xc3, 0xa9)));
});

test.each([
  [bytesHasher, [1], /key.*Uint8Array/],
  [caseInsensitiveHasher, 1, /key.*string.*1/],
  [fnv1a64Hasher, 1, /key.*string or a Uint8Array/],
  [arrayHasher(), 'ab', /key.*array.*"ab"/],
  [tupleHasher(defaultHasher), [1, 2], /key.*array of 1/],
  [recordHasher({}), null, /key.*object.*null/],
  [{ hash: () => undefined, equals: Object.is }, 1, /result of hash.*undefined/],
])('a key that does not suit the hasher is refused (%#)', (hasher, key, message) => {
  const map = new HashMap(null, { hasher });
  expect(() => map.set(key, 1)).toThrow(message);
  expect(map.size).toBe(0);
});
