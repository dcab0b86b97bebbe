import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES, ROOT, tarballOf, withSiblings } from '../src/packages.js';
import { createProject, run, tool } from './project.js';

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
  test('installs with only the siblings it needs, and loads through import and require', async () => {
    const project = createProject();
    await project.installTarballs(withSiblings(name));
    const installed = readdirSync(join(project.path, 'node_modules/@syncraft'));
    expect(installed.sort()).toEqual(withSiblings(name).sort());
    project.write('load.cjs', loadBothWays(`@syncraft/${name}`));
    expect(await project.run('node', 'load.cjs')).toBe(String(hasValues(name)));
  });

  test('passes publint and arethetypeswrong', async () => {
    await run(ROOT, tool('publint', RELEASE), 'run', '--strict', tarballOf(name));
    await run(ROOT, tool('attw', RELEASE), '--profile', 'esm-only', tarballOf(name));
  });
});

describe.each([
  ['tarballs', '@syncraft/', (project) => project.installTarballs(PACKAGES)],
  ['git', 'syncraft/', (project) => project.install(`git+${pathToFileURL(ROOT)}`)],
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
    project.write('src/everything.ts', everything.join('\n'));
  });

  test('the duplicate finder compiles under nodenext, and runs', async () => {
    await project.typecheck(['src'], 'nodenext', { noEmit: false, rootDir: 'src', outDir: 'out' });
    for (const [name, text] of Object.entries({ a: 'same', b: 'other', c: 'same' })) {
      project.write(`files/${name}`, text);
    }
    const { groups } = JSON.parse(await project.run('node', 'out/main.js', 'files', '--json'));
    expect(groups).toMatchObject([{ paths: ['files/a', 'files/c'], wastedBytes: 4 }]);
  });

  test('the types work under bundler resolution, with no Node types', async () => {
    await project.typecheck(['src/everything.ts'], 'bundler', { types: [], target: 'es2022' });
  });

  test('every package loads through import and require', async () => {
    const names = PACKAGES.filter(hasValues);
    project.write('load.cjs', names.map((name) => `{${loadBothWays(prefix + name)}}`).join('\n'));
    expect(await project.run('node', 'load.cjs')).toBe(names.map(() => 'true').join('\n'));
  });

  test('a thread group finds its worker, and doihavetsx its addon', async () => {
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

  async function bundleForBrowser(contents) {
    const stdin = { contents, resolveDir: project.path };
    const options = {
      bundle: true,
      minify: true,
      write: false,
      format: 'esm',
      platform: 'browser',
    };
    return (await build({ stdin, ...options })).outputFiles[0].contents;
  }

  test.each([
    ['Mutex', 'locks'],
    ['Heap', 'heap'],
    ['Deque', 'queues'],
  ])('%s alone bundles to at most 3.5 KB gzipped', async (type, name) => {
    const { length } = gzipSync(
      await bundleForBrowser(`export { ${type} } from '${prefix}${name}';`),
    );
    console.log(`${type}: ${length} bytes gzipped`);
    expect(length).toBeLessThanOrEqual(3500);
  });

  test('all but tsx-native bundle for a browser with no shims', async () => {
    const names = PACKAGES.filter((name) => name !== 'tsx-native');
    const contents = names.map((name, i) => `export * as p${i} from '${prefix}${name}';`).join('');
    expect(Buffer.from(await bundleForBrowser(contents)).toString()).toContain('SharedChannel');
  });
});

test('without a compiler, tsx-native installs and runs in TypeScript', async () => {
  const project = createProject();
  const tarballs = withSiblings('tsx-native').map(tarballOf);
  await project.run(
    'env',
    'CC=no-such-compiler',
    'npm',
    'install',
    '--prefer-offline',
    ...tarballs,
  );
  expect(await project.run(tool('doihavetsx', project.path))).toContain(
    'typescript, because the addon is not built',
  );
});
