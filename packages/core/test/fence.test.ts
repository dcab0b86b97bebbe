import { SharedMap } from '@syncraft/maps';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

/** The real process, with some fields changed. */
const like = (fields) => new Proxy(process, { get: (real, key) => fields[key] ?? real[key] });

test.each([
  ['Node on x64', true, like({ arch: 'x64' })],
  ['Node on arm64', false, like({ arch: 'arm64' })],
  ['a browser shim', false, like({ arch: 'x64', [Symbol.toStringTag]: 'Object' })],
  ['a WebContainer', false, like({ arch: 'x64', versions: { webcontainer: '1' } })],
  ['Bun', false, like({ arch: 'x64', versions: { bun: '1' } })],
])('%s may leave out fences: %s', async (_, expected, host) => {
  vi.resetModules();
  vi.stubGlobal('process', host);
  expect((await import('../src/sync/fence.js')).IS_ORDERED).toBe(expected);
});

test('a loop that polls a key keeps making atomic loads, which no compiler may lift out', () => {
  const map = new SharedMap({ key: 'int32', value: 'int32' }).set(1, 1);
  const load = vi.spyOn(Atomics, 'load');
  for (let round = 0; round < 2; round++) {
    load.mockClear();
    for (let i = 0; i < 10_000 && load.mock.calls.length === 0; i++) map.get(1);
    expect(load).toHaveBeenCalled();
  }
});
