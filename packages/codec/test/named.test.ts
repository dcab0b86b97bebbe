import assert from 'node:assert/strict';
import { createCoder } from '@syncraft/codec/internal';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { anyString, bytesOf, roundTrip } from './round-trip.js';

afterEach(() => void vi.restoreAllMocks());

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

test.each(['\ufeff', '\ud800', '\udc00\ud800', '😀', 'é', '€', '\0'])(
  '%j survives at either end of any length',
  (odd) => {
    for (const length of [0, 1, 63, 64, 65, 127, 128, 16_384, 200_000]) {
      const text = odd + 'a'.repeat(length) + odd;
      assert.ok(roundTrip('string', text) === text);
      assert.ok(roundTrip('any', odd.repeat(length)) === odd.repeat(length));
    }
  },
);

test('well-formed text is UTF-8', () => {
  const coder = createCoder('value', 'string');
  const property = fc.property(fc.string({ unit: 'binary', size: 'medium' }), (text) => {
    assert.deepEqual(bytesOf(coder, text), [...Buffer.from(text)]);
  });
  fc.assert(property, { seed: 1 });
});

test('shared memory never reaches TextEncoder or TextDecoder, which browsers refuse', () => {
  const decode = vi.spyOn(TextDecoder.prototype, 'decode');
  const encodeInto = vi.spyOn(TextEncoder.prototype, 'encodeInto');
  roundTrip('string', 'a'.repeat(1000));
  expect(decode.mock.calls[0][0].buffer).toBeInstanceOf(ArrayBuffer);
  expect(encodeInto.mock.calls[0][1].buffer).toBeInstanceOf(ArrayBuffer);
});

test('bytes takes a Buffer, and gives a Uint8Array', () => {
  assert.deepEqual(roundTrip('bytes', Buffer.from([1, 2])), Uint8Array.of(1, 2));
});
