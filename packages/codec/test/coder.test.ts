import assert from 'node:assert/strict';
import { attachCoder, createCoder, Memory, Scratch } from '@syncraft/codec/internal';
import { HandleError } from '@syncraft/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyString, bytesOf, roundTrip } from './round-trip.js';

const url = {
  encode: (value) => new TextEncoder().encode(value.href),
  decode: (bytes) => new URL(new TextDecoder().decode(bytes)),
};

describe('a record', () => {
  const spec = { id: 'int32', name: 'string', at: { x: 'float64', tags: 'any' } };
  const value = { id: 1, name: 'n'.repeat(300), at: { x: -0, tags: ['a'] } };

  test('nests, and takes its fields in any order', () => {
    const { id, name, at } = value;
    assert.deepEqual(roundTrip(spec, { id, at: { tags: at.tags, x: at.x }, name }), value);
  });

  test('has a fixed size if all its fields do', () => {
    const sizes = [{}, { a: 'int32', b: { c: 'boolean' } }, spec].map(
      (s) => createCoder('value', s).fixedSize,
    );
    expect(sizes).toEqual([0, 5, -1]);
    assert.deepEqual(roundTrip({ a: {} }, { a: {} }), { a: {} });
  });

  test.each([
    [
      { ...value, extra: 1 },
      'value must have exactly the fields { id, name, at }, got an object with "extra" too',
    ],
    [{ id: 1, at: value.at }, 'got an object without "name"'],
    [{ ...value, at: { x: 1 } }, 'value.at must have exactly the fields { x, tags }'],
    [{ ...value, at: { x: '1', tags: 1 } }, 'value.at.x must be a number, got "1"'],
    [{ ...value, at: { x: 1, tags: [Symbol()] } }, 'value.at.tags[0] must be'],
    [
      Object.assign(new (class User {})(), value),
      'must be a plain object, got an instance of User',
    ],
    [null, 'must be a plain object, got null'],
  ])('refuses %#', (bad, message) => expect(() => roundTrip(spec, bad)).toThrow(message));

  test.each(['__proto__', 'constructor', 'encode', '0'])('may have a field called %s', (key) => {
    const { form } = createCoder('value', { a: 'int32', [key]: { b: 'int32' } });
    const record = { a: 1, [key]: { b: 2 } };
    assert.deepEqual(roundTrip(attachCoder('value', structuredClone(form)).form, record), record);
  });
});

describe('a custom codec', () => {
  test('works alone and as a field, on private bytes', () => {
    const home = new URL('https://example.com/a');
    expect(roundTrip(url, home)).toEqual(home);
    expect(roundTrip({ url, n: 'int32' }, { url: home, n: 1 })).toEqual({ url: home, n: 1 });
    const kept = roundTrip(
      { encode: (bytes) => bytes, decode: (bytes) => bytes },
      Uint8Array.of(1),
    );
    expect([kept[0], kept.buffer instanceof ArrayBuffer]).toEqual([1, true]);
  });

  test('must return bytes', () => {
    expect(() => roundTrip({ ...url, encode: String }, 1)).toThrow(/encode must be a Uint8Array/);
  });
});

describe('a spec', () => {
  test("defaults to 'any'", () => expect(createCoder('value', undefined).kind).toBe('any'));

  const endless = {};
  endless.next = endless;
  test.each([
    ['int64', /^key must be a codec \("int32", .*got "int64"$/],
    ['custom', /^key must be a codec/],
    [null, /^key must be a codec/],
    [['int32'], /^key must be a codec/],
    [{ id: undefined }, /^key\.id must be a codec/],
    [{ encode() {} }, /^key\.decode must be a function/],
    [endless, /within 32 levels/],
  ])('%o is refused by name', (spec, message) => {
    expect(() => createCoder('key', spec)).toThrow(message);
  });

  test("comes back from a handle, in the handle's field order", () => {
    const coder = createCoder('value', { n: 'int32', url });
    const form = structuredClone(coder.form);
    const value = { n: 1, url: new URL('https://example.com') };
    expect([form, coder.hasCustom]).toEqual([{ n: 'int32', url: 'custom' }, true]);
    expect(bytesOf(attachCoder('value', form, { url, n: 'int32' }), value)).toEqual(
      bytesOf(coder, value),
    );
  });

  test.each([
    ['custom', undefined],
    ['custom', 'any'],
    [{ url: 'custom' }, undefined],
    ['int32', 'uint32'],
    ['any', url],
    [{ a: 'int32' }, { a: 'int32', b: 'int32' }],
    [{ a: 'int32' }, { b: 'int32' }],
    [undefined, undefined],
    ['int128', undefined],
  ])('%o in a handle does not attach with %o', (form, spec) => {
    expect(() => attachCoder('value', form, spec)).toThrow(HandleError);
  });
});

describe('keys', () => {
  const keyBytes = (spec, key) => bytesOf(createCoder('key', spec, { isKey: true }), key);
  const otherNaN = new Float64Array(BigInt64Array.of(-1n).buffer)[0];

  test.each([
    ['int32', -0, 0],
    ['uint32', -0, 0],
    ['float64', -0, 0],
    ['float64', otherNaN, Number.NaN],
    ['any', [-0, otherNaN], [0, Number.NaN]],
    ['any', { a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1 }],
    [
      { a: 'float64', b: 'any' },
      { a: -0, b: { c: 1, d: 2 } },
      { b: { d: 2, c: 1 }, a: 0 },
    ],
  ])('equal %o keys have equal bytes (%#)', (spec, a, b) => {
    expect(keyBytes(spec, a)).toEqual(keyBytes(spec, b));
  });

  test('distinct keys stay distinct', () => {
    const keys = [
      1,
      '1',
      1n,
      [1],
      true,
      0,
      '',
      null,
      undefined,
      [],
      {},
      new Date(1),
      '\ud800',
      '\ufffd',
      ['a', 'b'],
      ['ab'],
      Uint8Array.of(1),
    ];
    expect(new Set(keys.map((key) => keyBytes('any', key).join())).size).toBe(keys.length);
    for (const key of keys) assert.deepEqual(roundTrip('any', key, { isKey: true }), key);
  });

  test.each([new Map(), new Set(), /a/, new Error()])('%o is no key', (key) => {
    expect(() => keyBytes('any', [key])).toThrow(/^key\[0] must be usable as a key/);
  });

  test('values are equal by content, with Object.is at the leaves', () => {
    const coder = createCoder('value', 'any');
    expect(coder.equals({ a: otherNaN, b: new Set([1]) }, { b: new Set([1]), a: Number.NaN })).toBe(
      true,
    );
    expect([coder.equals([0], [-0]), coder.equals({}, { a: undefined })]).toEqual([false, false]);
  });
});

describe('a scratch', () => {
  test('is padded with zeros, whatever it held before', () => {
    const coder = createCoder('key', 'string');
    coder.encode('longer text').release();
    expect([...coder.encode('abcde').bytes.subarray(4, 8)]).toEqual([101, 0, 0, 0]);
  });

  test('survives a getter that encodes with the same coder, and a double release', () => {
    const coder = createCoder('value', 'any');
    const spare = Scratch.take();
    spare.release();
    spare.release();
    const held = coder.encode('held');
    const bytes = coder.encode({
      a: 'first',
      get b() {
        coder.encode('x'.repeat(500)).release();
        return 2;
      },
    });
    expect([held, bytes].map((s) => coder.decode(s, 0, s.length))).toEqual([
      'held',
      { a: 'first', b: 2 },
    ]);
  });

  test('copies any range, touching nothing else, and reads it back in pieces', () => {
    // WTF-8 has no byte 0xff.
    const coder = createCoder('value', 'string', { isKey: true });
    const property = fc.property(anyString, fc.nat(), fc.nat(8), (text, cut, offset) => {
      const bytes = coder.encode(text);
      const { length } = bytes;
      const split = cut % (length + 1);
      const memory = new Memory(new SharedArrayBuffer(length + 16));
      memory.bytes.fill(0xff);
      bytes.copyTo(memory, offset + split, split);
      bytes.copyTo(memory, offset, 0, split);
      assert.equal(memory.bytes.filter((byte) => byte === 0xff).length, 16);
      const copy = Scratch.take();
      copy.append(memory, offset, split);
      copy.append(memory, offset + split, length - split);
      assert.equal(coder.decode(copy, 0, length), text);
      assert.ok(bytes.matches(memory, offset, length));
      memory.bytes[offset + split] ^= 1;
      assert.equal(bytes.matches(memory, offset, length), split === length);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
