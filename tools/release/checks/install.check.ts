import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES, ROOT, tarballOf, withSiblings } from '../src/packages.js';
import { COMPILERS, createFolder, createProject, run, tool, toolchain } from './project.js';

const RELEASE = join(ROOT, 'tools/release');

const loadBothWays = (specifier) => `
  const required = require('${specifier}');
  import('${specifier}').then((imported) => {
    const names = Object.keys(imported);
    console.log(names.length > 0 && names.every((name) => imported[name] === required[name]));
  });`;

// The codec package exports only types.
const hasValues = (name) => name !== 'codec';

describe.each(PACKAGES)('the tarball of %s', (name) => {
  test('loads with only the siblings it needs, through import and require', async () => {
    const project = createProject();
    await project.unpackTarballs(withSiblings(name));
    project.write('load.cjs', loadBothWays(`@syncraft/${name}`));
    expect(await project.run('node', 'load.cjs')).toBe(String(hasValues(name)));
  });

  test('passes publint and arethetypeswrong', async () => {
    await run(ROOT, tool('publint', RELEASE), 'run', '--strict', tarballOf(name));
    // Only a thread runs the worker entry, and always as an ES module.
    const skipped = ['--exclude-entrypoints', 'thread-group-worker'];
    await run(ROOT, tool('attw', RELEASE), tarballOf(name), '--no-definitely-typed', ...skipped);
  });

  test('is a few modules', async () => {
    const files = (await run(ROOT, 'tar', '-tzf', tarballOf(name))).split('\n');
    expect(files.filter((file) => /dist\/.*\.js$/.test(file)).length).toBeLessThanOrEqual(6);
  });
});

/** npm 12 refuses a git dependency unless it is told otherwise, and runs no install script. */
function installFromGit(project) {
  const npm = [toolchain('node-26/bin/node'), toolchain('npm/bin/npm-cli.js')];
  const flags = ['--allow-git=root', '--no-audit', '--no-fund', '--prefer-offline'];
  return project.run(...npm, 'install', ...flags, `git+${pathToFileURL(ROOT)}`);
}

describe.each([
  ['tarballs', '@syncraft/', (project) => project.installTarballs(PACKAGES)],
  ['git, by npm 12', 'syncraft/', installFromGit],
])('installed from %s', (_, prefix, install) => {
  const project = createProject();

  beforeAll(async () => {
    await install(project);
    const finder = join(ROOT, 'examples/src/duplicates');
    for (const file of readdirSync(finder)) {
      const source = readFileSync(join(finder, file), 'utf8');
      project.write(`src/${file}`, source.replaceAll("'@syncraft/", `'${prefix}`));
    }
    const everything = PACKAGES.map((name, i) => `export * as p${i} from '${prefix}${name}';`);
    everything.push(`export * as debug from '${prefix}locks/debug';`);
    project.write('types/everything.ts', everything.join('\n'));
    project.write('types/everything.cts', everything.join('\n'));
    project.write(
      'types/mixed.ts',
      `import { Mutex } from '${prefix}locks';
      import { p${PACKAGES.indexOf('locks')} as required } from './everything.cjs';
      export const mutex: Mutex = new required.Mutex();`,
    );
  });

  test('the duplicate finder compiles under nodenext, and runs', async () => {
    await project.typecheck(['src'], { noEmit: false, rootDir: 'src', outDir: 'out' });
    for (const [name, text] of Object.entries({ a: 'same', b: 'other', c: 'same' })) {
      project.write(`files/${name}`, text);
    }
    const { groups } = JSON.parse(await project.run('node', 'out/main.js', 'files', '--json'));
    expect(groups).toMatchObject([{ paths: ['files/a', 'files/c'], wastedBytes: 4 }]);
  });

  test.each([
    ['oldest', 'commonjs', 'node10', 'types/everything.ts'],
    ['oldest', 'node16', 'node16', 'types'],
    ['newest', 'commonjs', 'bundler', 'types/everything.ts'],
    ['newest', 'esnext', 'bundler', 'types/everything.ts'],
    ['newest', 'nodenext', 'nodenext', 'types'],
  ])(
    'the %s TypeScript reads the types as %s by %s, with no Node types',
    async (age, module, moduleResolution, files) => {
      const options = { module, moduleResolution, types: [], target: 'es2022' };
      await project.typecheck([files], { ...options, skipDefaultLibCheck: true }, COMPILERS[age]);
    },
  );

  test.each([
    ['Node', 'node'],
    ['Node 26', toolchain('node-26/bin/node')],
    ['Bun', toolchain('bun/bin/bun')],
    ['Deno', toolchain('deno/deno'), 'run', '--allow-all'],
  ])('on %s, import and require give the same classes', async (_, ...runtime) => {
    const names = PACKAGES.filter(hasValues);
    project.write('load.cjs', names.map((name) => `{${loadBothWays(prefix + name)}}`).join('\n'));
    expect(await project.run(...runtime, 'load.cjs')).toBe(names.map(() => 'true').join('\n'));
  });

  test('the CommonJS files export the same names, and each class has its own', async () => {
    project.write(
      'names.cjs',
      `const assert = require('node:assert');
      for (const name of ${JSON.stringify(PACKAGES.map((name) => prefix + name))}) {
        const file = require.resolve(name);
        const imported = require(file);
        const required = require(file.replace(/js$/, 'cjs'));
        assert.deepEqual(Object.keys(required).sort(), Object.keys(imported));
        for (const [key, value] of [...Object.entries(imported), ...Object.entries(required)]) {
          if (typeof value === 'function' && /^[A-Z]/.test(key)) assert.equal(value.name, key);
        }
      }
      console.log('same');`,
    );
    expect(await project.run('node', 'names.cjs')).toBe('same');
  });

  test('a thread group finds its worker, and doihavetsx builds its addon', async () => {
    project.write('task.js', 'export default (n) => n * 2;');
    project.write(
      'group.js',
      `import { ThreadGroup } from '${prefix}pool';
      console.log(await new ThreadGroup({ module: new URL('task.js', import.meta.url) }).run(21));`,
    );
    expect(await project.run('node', 'group.js')).toBe('42');
    const report = await project.run(tool('doihavetsx', project.path), '--build', '--json');
    expect(JSON.parse(report).backend).not.toBe('typescript');
  });

  const bundle = (contents) => bundleForBrowser(contents, project.path);

  test.each([
    ['Mutex', 'locks'],
    ['Heap', 'heap'],
    ['Deque', 'queues'],
  ])('%s alone bundles to at most 3.5 KB gzipped', async (type, name) => {
    const { length } = gzipSync(await bundle(`export { ${type} } from '${prefix}${name}';`));
    console.log(`${type}: ${length} bytes gzipped`);
    expect(length).toBeLessThanOrEqual(3500);
  });

  test('all but tsx-native bundle for a browser with no shims', async () => {
    const names = PACKAGES.filter((name) => name !== 'tsx-native');
    const contents = names.map((name, i) => `export * as p${i} from '${prefix}${name}';`).join('');
    expect(await bundle(contents)).toContain('SharedChannel');
  });

  test('a bundler keeps the entries that are imported for their effect', async () => {
    for (const entry of ['locks/debug', 'pool/thread-group-worker']) {
      expect((await bundle(`import '${prefix}${entry}';`)).length).toBeGreaterThan(1000);
    }
  });
});

async function bundleForBrowser(contents, resolveDir, external = []) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    platform: 'browser',
    external,
  });
  return outputFiles[0].text;
}

test.each(PACKAGES)('loading %s does nothing that a bundler has to keep', async (name) => {
  // Away from its manifest, whose `sideEffects` would let the bundler drop it unread.
  const folder = createFolder();
  cpSync(join(ROOT, 'packages', name, 'dist'), folder, { recursive: true });
  const entries = ['index.js', 'internal.js'].filter((file) => readdirSync(folder).includes(file));
  const imports = entries.map((file) => `import './${file}';`).join('');
  const kept = await bundleForBrowser(imports, folder, ['@syncraft/*', 'node:*']);
  expect(kept.replace(/import[^;]*;/g, '').trim()).toBe('');
});

test('the git route also works in the npm that came with Node', async () => {
  const project = createProject();
  project.write('.npmrc', 'allow-git=root');
  await project.install(`git+${pathToFileURL(ROOT)}`);
  project.write('load.cjs', loadBothWays('syncraft/pool'));
  expect(await project.run('node', 'load.cjs')).toBe('true');
});

test('without a compiler, tsx-native installs and runs in TypeScript', async () => {
  const project = createProject();
  const install = ['npm', 'install', '--no-audit', '--prefer-offline'];
  const tarballs = withSiblings('tsx-native').map(tarballOf);
  await project.run('env', 'CC=no-such-compiler', ...install, ...tarballs);
  expect(await project.run(tool('doihavetsx', project.path))).toContain(
    'typescript, because the addon is not built',
  );
});
