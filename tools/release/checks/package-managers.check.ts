import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { PACKAGES, tarballOf } from '../src/packages.js';
import { createFolder, createProject, toolchain } from './project.js';

/** A registry on loopback that has nothing, and notes what it is asked for. */
async function startEmptyRegistry() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}/`, requests };
}

// `tsx-native` alone has a dependency that does come from the registry.
const NAMES = PACKAGES.filter((name) => name !== 'tsx-native');
const NODE_26 = toolchain('node-26/bin/node');
const YARN_4 = ['node', toolchain('yarn-4/bin/yarn.js')];

test.each([
  ['npm 12', [NODE_26, toolchain('npm/bin/npm-cli.js'), 'install', '--no-audit'], ['node']],
  ['pnpm', ['node', toolchain('pnpm/bin/pnpm.cjs'), 'add'], ['node']],
  ['Yarn 1', ['node', toolchain('yarn/bin/yarn.js'), 'add'], ['node']],
  ['Yarn 4', [...YARN_4, 'add'], [...YARN_4, 'node']],
  ['Bun', [toolchain('bun/bin/bun'), 'add'], ['node']],
])('%s installs the tarballs and asks the registry for none of them', async (_, add, node) => {
  const registry = await startEmptyRegistry();
  const project = createProject();
  const cache = createFolder();
  project.write('yarn.lock', '');
  project.write('.npmrc', `registry=${registry.url}\nupdate-notifier=false\nstore-dir=${cache}\n`);
  project.write('.yarnrc', `registry "${registry.url}"\ndisable-self-update-check true\n`);
  project.write(
    '.yarnrc.yml',
    `npmRegistryServer: "${registry.url}"\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\n`,
  );
  const env = [
    'env',
    ...['npm_config_registry', 'NPM_CONFIG_REGISTRY', 'BUN_CONFIG_REGISTRY'].map(
      (name) => `${name}=${registry.url}`,
    ),
    // Yarn and Bun remember a tarball by its path, and would install an older build.
    ...['YARN_CACHE_FOLDER', 'YARN_GLOBAL_FOLDER', 'BUN_INSTALL_CACHE_DIR'].map(
      (name) => `${name}=${cache}`,
    ),
  ];
  await project.run(...env, ...add, ...NAMES.map(tarballOf));
  expect(registry.requests).toEqual([]);

  project.write('task.js', 'export default (n) => n * 2;');
  project.write(
    'main.js',
    `${NAMES.map((name) => `import '@syncraft/${name}';`).join('')}
    import { TimeoutError } from '@syncraft/core';
    import * as locks from '@syncraft/locks';
    import { ThreadGroup } from '@syncraft/pool';
    const group = new ThreadGroup({ module: new URL('task.js', import.meta.url) });
    console.log(locks.TimeoutError === TimeoutError, await group.run(21));`,
  );
  expect(await project.run(...env, ...node, 'main.js')).toBe('true 42');
});
