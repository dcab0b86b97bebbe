import assert from 'node:assert/strict';
import { createCoder, tryEncodeClone } from '@syncraft/codec/internal';
import { runProgram } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyString, roundTrip } from './round-trip.js';

const any = createCoder('value', 'any');
const decode = (bytes) => any.decode(bytes, 0, bytes.length);

/** Few names, so that shapes repeat, and enough strings to fill several chunks. */
const name = fc.oneof(
  fc.constantFrom('a', 'id', '', '\0', 'é', '名前', '0', '__proto__'),
  anyString,
);
const { document } = fc.letrec((tie) => ({
  document: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(anyString, fc.integer(), fc.string({ minLength: 240, maxLength: 270, size: 'max' })),
    fc.array(tie('document'), { maxLength: 12 }),
    fc.array(fc.tuple(name, tie('document')), { maxLength: 4 }).map(Object.fromEntries),
    tie('document').map((row) => [row, row, row]),
  ),
}));

test('documents come back exactly, within the size that their style allows', () => {
  const property = fc.property(document, (value) => {
    const [compact, fast, key] = [{}, { prefer: 'speed' }, { isKey: true }].map((style) => {
      const copy = roundTrip('any', value, style);
      assert.deepEqual(copy, value);
      if (!style.isKey) assert.equal(JSON.stringify(copy), JSON.stringify(value));
      return createCoder('value', 'any', style).encode(value).length;
    });
    assert.ok(compact <= key && fast <= 2 * key + 2, `${compact}, ${fast} and ${key} bytes`);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('like rows spell their names once', () => {
  const rows = Array.from({ length: 100 }, () => ({ aRatherLongName: 1 }));
  expect(any.encode(rows).length).toBeLessThan(400);
});

test('a surrogate pair that two strings split stays split', () => {
  const value = { padding: 'a'.repeat(30), parts: ['x\ud83d', '\ude00y'] };
  for (const prefer of ['size', 'speed'])
    assert.deepEqual(roundTrip('any', value, { prefer }), value);
});

test('a message stays readable after the tables have turned over, also within itself', () => {
  const early = any.encode({ first: 1, second: 2 });
  const many = Array.from({ length: 17_000 }, (_, i) => ({ [`${i} `.repeat(1 + (i % 9))]: i }));
  const value = [...many, many[0], many.at(-1)];
  assert.equal(JSON.stringify(decode(any.encode(value))), JSON.stringify(value));
  assert.deepEqual(decode(early), { first: 1, second: 2 });
});

test('shapes that share a hash stay apart', () => {
  // The writer hashes each name's length and last character, and the reader the ends and the middle.
  const names = Array.from({ length: 30 }, (_, i) => `start${i + 10}${'-'.repeat(30)}`);
  const value = [...names, ...names].map((name, i) => ({ [name]: i }));
  for (const row of value) assert.deepEqual(decode(any.encode(row)), row);
  assert.deepEqual(decode(any.encode(value)), value);
});

test.each([10, 11, 12, 128, 129, 512, 513])(
  'rows of %i mixed fields come back exactly',
  (count) => {
    const fields = [-0, Number.NaN, 223, 224, -1, 0.5, null, true, false, undefined, [1], 2n];
    const texts = [0, 1, 127, 128, 256, 257].map((length) => 'é'.repeat(length));
    const all = [...fields, ...texts];
    const rows = all.map((_, row) =>
      Object.fromEntries(Array.from({ length: count }, (_, i) => [`f${i}`, all[(row + i) % 18]])),
    );
    for (const prefer of ['size', 'speed'])
      assert.deepEqual(roundTrip('any', rows, { prefer }), rows);
  },
);

test('a getter may encode the same shapes, and add and delete fields', () => {
  const text = 'long enough to be joined with others';
  const meddler = {
    get a() {
      assert.deepEqual(decode(any.encode([{ other: 1 }, { text }])), [{ other: 1 }, { text }]);
      Reflect.deleteProperty(this, 'b');
      this.d = 4;
      return 1;
    },
    b: 2,
    c: 3,
  };
  assert.deepEqual(roundTrip('any', [{ text }, meddler, { text }]), [
    { text },
    { a: 1, c: 3, d: 4 },
    { text },
  ]);
});

test('a field may share its name with a setter or a frozen property of Object.prototype', () => {
  const value = { locked: 1 };
  Object.defineProperty(Object.prototype, 'locked', { value: 0, configurable: true });
  let copies: object[];
  try {
    copies = [
      roundTrip('any', value),
      roundTrip('any', value, { isKey: true }),
      roundTrip({ locked: 'int32' }, value),
    ];
  } finally {
    Reflect.deleteProperty(Object.prototype, 'locked');
  }
  assert.deepEqual(copies, [value, value, value]);
});

test('new names fill no table without bound, and a kept field pins little', async () => {
  const stdout = await runProgram(new URL('./memory.program.ts', import.meta.url));
  const { tableBytes, bytesPerField } = JSON.parse(stdout);
  expect(tableBytes).toBeLessThan(4 * 2 ** 20);
  expect(bytesPerField).toBeLessThan(5000);
});

describe('tryEncodeClone', () => {
  const shared = {};
  const cycle = {};
  cycle.self = cycle;
  const bytes = new Uint8Array(4);

  test.each([
    [undefined],
    [[-0, 1n << 70n, null, '\ud800']],
    [{ at: new Date(5), list: [{ a: 1 }, { a: 2 }], [Symbol('dropped')]: 1 }],
    [Float64Array.of(1, 2)],
  ])('carries %o as a clone does', (value) => {
    assert.deepEqual(decode(tryEncodeClone(value, 1000)), structuredClone(value));
  });

  test('carries a proxy of plain data', () => {
    expect(decode(tryEncodeClone(new Proxy({ a: [1] }, {}), 1000))).toEqual({ a: [1] });
  });

  test.each([
    ['an object that appears twice', [shared, shared]],
    ['a cycle', cycle],
    [
      'a getter that throws',
      Object.defineProperty({}, 'a', { get: assert.fail, enumerable: true }),
    ],
    ['one twice among many', [shared, ...Array.from({ length: 40 }, () => ({})), shared]],
    ['a date with a field', Object.assign(new Date(5), { note: 1 })],
    ['a function', { run() {} }],
    ['an instance', new (class Point {})()],
    ['no prototype', Object.create(null)],
    ['a hole', new Array(1)],
    ['a named property', Object.assign([1], { note: 1 })],
    ['a Buffer', Buffer.alloc(4)],
    ['part of a buffer', bytes.subarray(1)],
    ['two views of a buffer', [bytes, new Int8Array(bytes.buffer)]],
    ['a shared buffer', new Uint8Array(new SharedArrayBuffer(4))],
    ['a resizable buffer', new Uint8Array(new ArrayBuffer(4, { maxByteLength: 8 }))],
    ['too many characters', 'a'.repeat(1000)],
    ['too many bytes', 'я'.repeat(600)],
  ])('declines %s', (_, value) => expect(tryEncodeClone(value, 1000)).toBeUndefined());
});
