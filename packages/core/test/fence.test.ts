import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => void vi.unstubAllGlobals());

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
