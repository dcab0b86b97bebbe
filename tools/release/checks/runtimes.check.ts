import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildPortable, FAMILIES } from './portable/build.js';
import { createFolder, createProject, toolchain } from './project.js';

const EVERYTHING = [...FAMILIES, 'recovery', 'ThreadGroup', 'tsx-native'].join();

const project = createProject({ hasToolchain: true });

beforeAll(async () => {
  await project.unpackTarballs();
  const options = { packages: 'external', platform: 'node' };
  await buildPortable(project, ['threads', 'tasks'], { ...options, splitting: true });
  await project.run('node', 'node_modules/@syncraft/tsx-native/bin/doihavetsx.js', '--build');
});

test.each([
  ['Node 20.19', toolchain('node-20/bin/node')],
  ['Node 22.3', toolchain('node-22/bin/node')],
  ['Node 24', toolchain('node-24/bin/node')],
  ['Node 26', toolchain('node-26/bin/node')],
  ['Bun', toolchain('bun/bin/bun')],
  ['Deno', toolchain('deno/deno'), 'run', '--allow-all'],
  [
    'Node 24 for arm64, under qemu',
    ...['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', toolchain('node-arm64/bin/node')],
  ],
])('real threads on %s', async (_, ...runtime) => {
  expect(await project.run(...runtime, 'threads.js')).toBe(EVERYTHING);
});

test('real threads on Node 22 for Windows, under Wine', async () => {
  // Without the two overrides, Wine offers to download Mono and Gecko.
  const env = [
    'env',
    `WINEPREFIX=${createFolder()}`,
    'WINEDEBUG=-all',
    'WINEDLLOVERRIDES=mscoree,mshtml=',
  ];
  // Node under Wine cannot write to a pipe, and Wine's services would hold one open.
  async function wine(...command) {
    const toFile = '"$@" < /dev/null > wine.log 2>&1 || { cat wine.log; exit 1; }';
    await project.run(...env, 'sh', '-c', toFile, 'sh', 'wine', ...command);
    return readFileSync(join(project.path, 'wine.log'), 'utf8').trim().split('\n').at(-1);
  }
  onTestFinished(() => project.run(...env, 'wineserver', '--wait'));
  await wine('winecfg', '-v', 'win10');
  expect(await wine(toolchain('node-windows/bin/node.exe'), 'threads.js')).toBe(EVERYTHING);
});

test('handles work inside piscina', async () => {
  expect(await project.run('node', 'threads.js', 'piscina')).toBe(FAMILIES.join());
});

test("a ThreadGroup's thread does not load Node's HTTP client, which would slow its start", async () => {
  project.write('loaded-task.js', 'export default () => process.moduleLoadList;');
  project.write(
    'loaded.js',
    `import { ThreadGroup } from '@syncraft/pool';
    const group = new ThreadGroup({ module: new URL('./loaded-task.js', import.meta.url) });
    console.log((await group.run()).join());
    await group.close();`,
  );
  const loaded = await project.run(toolchain('node-24/bin/node'), 'loaded.js');
  expect(loaded).toContain('worker_threads');
  expect(loaded).not.toContain('undici');
});
