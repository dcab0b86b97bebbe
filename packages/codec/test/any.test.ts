import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { CapacityError } from '@syncraft/core';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { anyString, roundTrip } from './round-trip.js';

const carry = (value, prefer?) => roundTrip('any', value, { prefer });

function nest(depth) {
  return depth === 0 ? 0 : [nest(depth - 1)];
}

test('any data comes back exactly, in order', () => {
  const data = fc.anything({
    key: anyString,
    values: [
      anyString,
      fc.double(),
      fc.integer(),
      fc.nat(300),
      fc.bigInt(),
      fc.boolean(),
      fc.constantFrom(null, undefined),
      fc.date({ noInvalidDate: true }),
    ],
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 3,
  });
  const property = fc.property(data, fc.constantFrom('size', 'speed'), (value, prefer) => {
    const copy = carry(value, prefer);
    assert.deepEqual(copy, value);
    assert.equal(fc.stringify(copy), fc.stringify(value));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each([
  ['edge numbers', [-0, Number.NaN, -Infinity, 5e-324, 223, 224, -1, 2 ** 31, -(2 ** 31), 2 ** 53]],
  [
    'edge bigints',
    [0n, 2n ** 63n - 1n, 2n ** 63n, -(2n ** 63n), -(2n ** 63n) - 1n, -(7n ** 20_000n)],
  ],
  ['holes', Object.assign(new Array(4), { 1: undefined })],
  ['a __proto__ field', JSON.parse('{"__proto__":{"isAdmin":true},"constructor":1,"":2}')],
  ['many fields', Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`k${i}`, i]))],
  ['names with the same bytes in another encoding', [{ 'Ã©': 1 }, { é: 2 }, { 'Ã©': 3 }]],
  ['a Buffer', Buffer.from('pooled')],
  ['part of a buffer', new Float64Array([1, -0, 3]).subarray(1)],
  ['an ArrayBuffer', Uint8Array.of(1, 2).buffer],
  ['a DataView', new DataView(Uint8Array.of(1, 2, 3).buffer, 1)],
  ['64-bit arrays', [BigInt64Array.of(-1n), BigUint64Array.of(1n), new Uint8ClampedArray(0)]],
  ['a view of shared memory', new Int32Array(new SharedArrayBuffer(400)).fill(-2)],
  ['a RegExp', Object.assign(/a\/[b]/giu, { lastIndex: 2 })],
  ['256 levels', nest(256)],
])('carries %s', (_, value) => assert.deepEqual(carry(value), value));

test('carries an invalid Date', () => {
  expect(carry(new Date(Number.NaN)).getTime()).toBe(Number.NaN);
});

test('carries built-in errors with their own properties', () => {
  const error = Object.assign(new AggregateError([new URIError()], 'all', { cause: 1 }), {
    code: 'E',
  });
  const copy = carry(error);
  assert.deepEqual(copy, error);
  for (const key of ['stack', 'message', 'cause', 'errors', 'code']) {
    assert.deepEqual(copy[key], error[key]);
  }
  expect([Object.keys(copy), Object.hasOwn(copy.errors[0], 'message')]).toEqual([['code'], false]);
});

test("carries another realm's data", () => {
  const source = '({ list: [new Date(1), new Map([[1, new Set([2])]]), Uint8Array.of(3)] })';
  assert.deepEqual(carry(runInNewContext(source)), {
    list: [new Date(1), new Map([[1, new Set([2])]]), Uint8Array.of(3)],
  });
});

test('carries a Date that fake timers made', () => {
  vi.useFakeTimers({ now: 5 });
  onTestFinished(() => void vi.useRealTimers());
  expect(carry(new Date()).getTime()).toBe(5);
});

test('a resizable buffer stays resizable, also under a view', () => {
  const buffer = new ArrayBuffer(8, { maxByteLength: 16 });
  new Uint8Array(buffer).set([1, 2, 3]);
  const copies = carry([buffer, new Uint16Array(buffer), new DataView(buffer, 2, 4)]);
  const [whole, tracking, fixed] = copies;
  expect([[...new Uint8Array(whole, 0, 3)], tracking[0], fixed.getUint8(0)]).toEqual([
    [1, 2, 3],
    0x201,
    3,
  ]);
  const buffers = [whole, tracking.buffer, fixed.buffer];
  expect(buffers.map(({ maxByteLength }) => maxByteLength)).toEqual([16, 16, 14]);
  for (const each of buffers) each.resize(12);
  expect(copies.map(({ byteLength }) => byteLength)).toEqual([12, 12, 4]);
});

test('an object that appears twice comes back as two copies', () => {
  const shared = { n: 1 };
  const [a, b] = carry([shared, shared]);
  expect([a, b, a === b]).toEqual([shared, shared, false]);
});

test('leaves out what an object only inherits', () => {
  Object.assign(Object.prototype, { polluted: 1 });
  let copies: object[];
  try {
    copies = [carry({ a: 1 }), roundTrip({ a: 'int32' }, { a: 1 })];
  } finally {
    Reflect.deleteProperty(Object.prototype, 'polluted');
  }
  assert.deepEqual(copies, [{ a: 1 }, { a: 1 }]);
});

test.each([
  [() => {}, 'a function'],
  [Symbol('s'), 'Symbol(s)'],
  [new (class Point {})(), 'an instance of Point'],
  [new (class Stack extends Array {})(), 'an instance of Stack'],
  [new (class Cache extends Map {})(), 'an instance of Cache'],
  [new (class Oops extends Error {})(), 'an instance of Oops'],
  [Object.create({ inherited: 1 }), 'an object'],
  [Object(1), 'an instance of Number'],
  [new WeakMap(), 'an instance of WeakMap'],
  [new URL('https://example.com'), 'an instance of URL'],
  [Promise.resolve(), 'an instance of Promise'],
  [new SharedArrayBuffer(1), 'an instance of SharedArrayBuffer'],
])('refuses %o, and says where it is', (bad, found) => {
  const attempt = () => carry({ 'a b': [0, new Map([[1, { deep: bad }]])] });
  expect(attempt).toThrow(TypeError);
  expect(attempt).toThrow('value["a b"][1].values()[0].deep must be');
  expect(attempt).toThrow(`got ${found}`);
});

test.each([
  [{ [Symbol('tag')]: 1 }, 'keyed by strings alone, got Symbol(tag)'],
  ['abc'.match(/b/), 'without named properties, got "index"'],
  ...[new Array(2), new Date(), new Map(), new Set(), /a/].map((value) => [
    Object.assign(value, { note: 1 }),
    'without named properties, got "note"',
  ]),
])('refuses %o, which would lose a property', (bad, message) => {
  expect(() => carry({ bad })).toThrow(new TypeError(`value.bad must be ${message}`));
});

test('refuses a cycle, too much nesting and too many bytes', () => {
  const parent = { children: [{}] };
  parent.children[0].parent = parent;
  expect(() => carry(parent)).toThrow(
    new TypeError('value must have no cycle, got one: value.children[0].parent is value'),
  );
  expect(() => carry(nest(257))).toThrow(
    new RangeError('value must nest at most 256 levels deep, got more'),
  );
  expect(() => carry(new Array(2 ** 32 - 1))).toThrow(CapacityError);
});

test('passes on what a getter throws', () => {
  const error = new Error('oops');
  expect(() =>
    carry([
      {
        get a() {
          throw error;
        },
      },
    ]),
  ).toThrow(error);
});
