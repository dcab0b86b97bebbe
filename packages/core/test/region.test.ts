import { CapacityError, HandleError } from '@syncraft/core';
import { attachRegion, createRegion } from '@syncraft/core/internal';
import { expect, onTestFinished, test, vi } from 'vitest';

const LAYOUT = { kind: 'SharedThing', version: 2 };
const handle = createRegion(LAYOUT, 64);

test('a cloned handle attaches to the same memory', () => {
  new Uint8Array(attachRegion(LAYOUT, structuredClone(handle)).buffer)[63] = 7;
  expect(new Uint8Array(handle.buffer)[63]).toBe(7);
});

test.each([
  ['nothing', undefined, /handle must be.*undefined/],
  ['JSON', JSON.parse(JSON.stringify(handle)), /structured clone/],
  ['unshared memory', { ...handle, buffer: new ArrayBuffer(64) }, /structured clone/],
  ['another kind', createRegion({ ...LAYOUT, kind: 'Other' }, 64), /"SharedThing", got "Other"/],
  ['another version', createRegion({ ...LAYOUT, version: 1 }, 64), /version 2, got 1/],
  ['a relabelled kind', { ...createRegion({ ...LAYOUT, kind: 'X' }, 64), ...LAYOUT }, /memory/],
  ['a relabelled version', { ...createRegion({ ...LAYOUT, version: 1 }, 64), ...LAYOUT }, /memory/],
  ['too little memory', { ...handle, buffer: new SharedArrayBuffer(2) }, /memory/],
])('%s is refused', (_, bad, message) => {
  expect(() => attachRegion(LAYOUT, bad)).toThrow(HandleError);
  expect(() => attachRegion(LAYOUT, bad)).toThrow(message);
});

test('memory that cannot be had is a CapacityError', () => {
  expect(() => createRegion(LAYOUT, 2 ** 52)).toThrow(CapacityError);
});

test('missing shared memory names the cure', () => {
  vi.stubGlobal('SharedArrayBuffer', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => createRegion(LAYOUT, 64)).toThrow(/Cross-Origin-Embedder-Policy/);
});

test('memory that must grow is refused by name where the engine cannot grow it', () => {
  class Fixed extends SharedArrayBuffer {
    constructor(byteLength) {
      super(byteLength);
    }
  }
  vi.stubGlobal('SharedArrayBuffer', Fixed);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => createRegion(LAYOUT, 64, 128)).toThrow(/SharedThing needs a growable/);
  expect(createRegion(LAYOUT, 64, 64).buffer.byteLength).toBe(64);
});
