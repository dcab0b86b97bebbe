import assert from 'node:assert/strict';
import { createCoder, Memory } from '@syncraft/codec/internal';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { anyString, bytesOf, roundTrip } from './round-trip.js';

const STYLES = [{ prefer: 'size' }, { prefer: 'speed' }, { isKey: true }];
const ODD = ['\ufeff', '\ud800', '\udc00\ud800', '😀', 'é', 'ÿ', 'я', '€', '\0'];

/** Runs of ASCII with other text between them, from dense to sparse. */
const mixedText = fc
  .array(fc.tuple(fc.oneof(fc.nat(30), fc.nat(900)), fc.oneof(anyString, fc.constantFrom(...ODD))))
  .map((runs) => runs.map(([length, text]) => 'a'.repeat(length) + text).join(''));

/** A lone surrogate takes three bytes both in WTF-8 and as U+FFFD. */
const utf8Length = (text) => Buffer.byteLength(text);

test.each(ODD)('%j survives at either end of any length', (odd) => {
  for (const length of [0, 1, 8, 9, 30, 31, 127, 128, 255, 4095, 4096, 16_384, 270_000]) {
    for (const style of STYLES) {
      const text = odd + 'a'.repeat(length) + odd;
      assert.ok(roundTrip('string', text, style) === text);
      assert.ok(roundTrip('any', `a${odd.repeat(length)}`, style) === `a${odd.repeat(length)}`);
    }
  }
});

test('mixed text comes back exactly, within the size that its style allows', () => {
  const property = fc.property(mixedText, (text) => {
    const [compact, fast, key] = STYLES.map((style) => {
      assert.equal(roundTrip('string', text, style), text);
      return createCoder('value', 'string', style).encode(text).length;
    });
    assert.ok(key === utf8Length(text) && compact <= key && fast <= 2 * key + 2);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a well-formed key is UTF-8', () => {
  const coder = createCoder('key', 'string', { isKey: true });
  const property = fc.property(mixedText, (text) => {
    const key = text.toWellFormed();
    assert.deepEqual(bytesOf(coder, key), [...Buffer.from(key)]);
  });
  fc.assert(property, { seed: 1 });
});

test('a direct write fills just the bytes that it asked for', () => {
  const coder = createCoder('value', 'string', { prefer: 'speed' });
  const property = fc.property(mixedText, fc.nat(3), (start, offset) => {
    const text = start.padEnd(33);
    const size = coder.directSize(text);
    const memory = new Memory(new SharedArrayBuffer(offset + size + 1));
    memory.bytes.fill(7);
    coder.writeDirect(text, memory, offset, size);
    assert.equal(coder.decode(memory, offset, size), text);
    assert.deepEqual(
      [...memory.bytes.subarray(0, offset), memory.bytes.at(-1)],
      Array(offset + 1).fill(7),
    );
  });
  fc.assert(property, { seed: 1 });
});

describe.each([
  ['a browser', []],
  ['an audio worklet', ['TextEncoder', 'TextDecoder']],
])('with the globals of %s', (_, missing) => {
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });

  test('text agrees with the native code, and no web API sees shared memory', async () => {
    vi.resetModules();
    vi.doMock('@syncraft/core/internal', async (original) => ({
      ...(await original()),
      builtinModule: () => undefined,
    }));
    const portable = await import('../src/internal.js');
    const decode = vi.spyOn(TextDecoder.prototype, 'decode');
    const encodeInto = vi.spyOn(TextEncoder.prototype, 'encodeInto');
    for (const name of missing) vi.stubGlobal(name, undefined);
    const property = fc.property(mixedText, fc.constantFrom(...STYLES), (text, style) => {
      const coders = [createCoder, portable.createCoder].map((make) =>
        make('text', 'string', style),
      );
      for (const writer of coders) {
        const bytes = writer.encode(text);
        const memory = new Memory(new SharedArrayBuffer(bytes.length));
        bytes.copyTo(memory, 0);
        for (const reader of coders) assert.equal(reader.decode(memory, 0, bytes.length), text);
      }
    });
    fc.assert(property, { seed: 1 });
    const views = [
      ...decode.mock.calls.map(([v]) => v),
      ...encodeInto.mock.calls.map(([, v]) => v),
    ];
    expect(views.length > 0).toBe(missing.length === 0);
    expect(views.every(({ buffer }) => buffer instanceof ArrayBuffer)).toBe(true);
  });
});
