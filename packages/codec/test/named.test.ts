import assert from 'node:assert/strict';
import { copyBytes, createCoder, Memory } from '@syncraft/codec/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyString, roundTrip } from './round-trip.js';

test.each([
  ['int32', fc.integer(), 4],
  ['uint32', fc.integer({ min: 0, max: 2 ** 32 - 1 }), 4],
  ['float64', fc.oneof(fc.double(), fc.constantFrom(-0, Number.NaN)), 8],
  ['bigint64', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), 8],
  ['boolean', fc.boolean(), 1],
  ['string', anyString, -1],
  ['bytes', fc.uint8Array({ maxLength: 400, size: 'max' }), -1],
])('%s comes back exactly, alone and as a field', (spec, values, fixedSize) => {
  expect(createCoder('value', spec)).toMatchObject({ kind: spec, form: spec, fixedSize });
  const property = fc.property(values, values, (a, b) => {
    assert.deepEqual(roundTrip(spec, a), a);
    assert.deepEqual(roundTrip({ a: spec, b: spec }, { a, b }), { a, b });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['int32', [0.5, 2 ** 31, -(2 ** 31) - 1, Number.NaN, Infinity, -0], ['1', 1n, null, Object(1)]],
  ['uint32', [-1, 2 ** 32, 0.5, -0], [true]],
  ['float64', [], ['1', 1n, undefined]],
  ['bigint64', [2n ** 63n, -(2n ** 63n) - 1n], [1, '1']],
  ['boolean', [], [0, 'true', null]],
  ['string', [], [1, null, Object('a')]],
  ['bytes', [], [[1], 'a', new Int8Array(1), new ArrayBuffer(1)]],
])('%s coerces nothing', (spec, outOfRange, wrongType) => {
  for (const [values, type] of [
    [outOfRange, RangeError],
    [wrongType, TypeError],
  ]) {
    for (const value of values) {
      expect(() => roundTrip(spec, value)).toThrow(type);
      expect(() => roundTrip(spec, value)).toThrow(/^value must be .*, got /);
    }
  }
});

test('bytes takes a Buffer, and gives a Uint8Array', () => {
  assert.deepEqual(roundTrip('bytes', Buffer.from([1, 2])), Uint8Array.of(1, 2));
});

test.each([3, 128, 129, 257, 2048, 2049, 70_000])(
  '%i bytes are copied at any alignment',
  (length) => {
    const coder = createCoder('value', 'bytes');
    const all = Uint8Array.from({ length: length + 8 }, (_, i) => i % 251);
    for (const [start, offset] of [
      [0, 0],
      [0, 3],
      [5, 8],
      [5, 13],
    ]) {
      const value = all.subarray(start, start + length);
      const expected = new Uint8Array(length + 16).fill(0xff);
      expected.set(value, offset);
      const memory = new Memory(new SharedArrayBuffer(length + 16));
      memory.bytes.fill(0xff);
      expect(coder.directSize(value)).toBe(length > 64 ? length : -1);
      coder.writeDirect(value, memory, offset, length);
      assert.deepEqual(memory.bytes.slice(), expected);
      copyBytes(memory, offset, memory, offset + 1, length);
      const copy = coder.decode(memory, offset + 1, length);
      assert.deepEqual([copy, copy.buffer.byteLength], [value, length]);
    }
  },
);

test('a direct write trusts no length that could change', () => {
  const coder = createCoder('value', 'bytes');
  const lying = Object.defineProperty(new Uint8Array(100), 'length', { value: 70 });
  const growing = new Uint8Array(new SharedArrayBuffer(100, { maxByteLength: 200 }));
  expect([lying, growing, 'text'].map((value) => coder.directSize(value))).toEqual([100, -1, -1]);
});

test('a large scratch is not reused while it is held', () => {
  const coder = createCoder('value', 'bytes');
  const [a, b, c] = [1, 2, 3].map((byte) => new Uint8Array(2 ** 21).fill(byte));
  coder.encode(a).release();
  const held = [coder.encode(b), coder.encode(c)];
  assert.deepEqual(
    held.map((bytes) => coder.decode(bytes, 0, bytes.length)),
    [b, c],
  );
});
