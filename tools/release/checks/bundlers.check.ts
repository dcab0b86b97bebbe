import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../src/packages.js';
import { visit } from './browsers.js';
import { createProject, tool, toolchain } from './project.js';
import { samplesOf } from './samples.js';

const SOURCES = {
  'tasks.js': `
    import { SharedMap, shared } from '@syncraft/maps';
    export const counts = shared('counts', () => new SharedMap({ key: 'string', value: 'int32' }));
    export default (word) => counts.add(word, 21);`,
  'count.js': `
    import { ThreadGroup } from '@syncraft/pool';
    import { counts } from './tasks.js';
    export async function count(options) {
      const group = new ThreadGroup(options);
      await Promise.all([group.run('apple'), group.run('apple')]);
      await group.close();
      console.log(counts.get('apple'));
    }`,
  'worker.js': `
    import { serve } from '@syncraft/pool';
    serve(() => import('./tasks.js'));`,
  'by-worker.js': `
    // webpack 5.114 miscompiles the call below if this says 'node:worker_threads'.
    import { Worker } from 'worker_threads';
    import { count } from './count.js';
    count({ worker: () => new Worker(new URL('./worker.js', import.meta.url)) });`,
  'by-module.js': `
    import { dirname, join } from 'node:path';
    import { count } from './count.js';
    count({ module: join(dirname(process.argv[1]), 'tasks.js') });`,
  'thread-group-worker.js': "import '@syncraft/pool/thread-group-worker';",
};

const BY_MODULE = ['by-module', 'tasks', 'thread-group-worker'];
const BY_WORKER = ['by-worker', 'worker'];

function webpack(project, entries, path, type) {
  const isModule = type === 'module';
  const config = {
    mode: 'production',
    target: 'node20',
    entry: Object.fromEntries(entries.map((name) => [name, `./${name}.js`])),
    experiments: { outputModule: isModule },
    output: {
      path,
      filename: '[name].js',
      module: isModule,
      ...(isModule && { library: { type } }),
    },
    optimization: { minimize: false },
  };
  project.write(
    'webpack.cjs',
    `require('webpack')(${JSON.stringify(config)}, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
    });`,
  );
  return project.run('node', 'webpack.cjs');
}

const filesOf = (entries) => entries.map((name) => `${name}.js`);

function esbuild(project, entries, path) {
  const flags = ['--bundle', '--minify', '--platform=node', '--format=esm', `--outdir=${path}`];
  return project.run(tool('esbuild', join(ROOT, 'tools/release')), ...filesOf(entries), ...flags);
}

function bun(project, entries, path) {
  const flags = ['--target=node', `--outdir=${path}`];
  return project.run(toolchain('bun/bin/bun'), 'build', ...filesOf(entries), ...flags);
}

test.each([
  // webpack finds the worker's file by itself.
  ['webpack', 'worker', webpack, ['by-worker'], 'commonjs'],
  ['webpack', 'module', webpack, BY_MODULE],
  ['esbuild', 'worker', esbuild, BY_WORKER],
  ['esbuild', 'module', esbuild, BY_MODULE],
  ['bun build', 'worker', bun, BY_WORKER],
  ['bun build', 'module', bun, BY_MODULE],
])('a bundle by %s, with the %s option, runs without its sources', async (...row) => {
  const [, , bundle, entries, type = 'module'] = row;
  const project = createProject({ hasToolchain: true });
  await project.unpackTarballs();
  for (const [name, code] of Object.entries(SOURCES)) project.write(name, code);
  const deployed = createProject({ type });
  await bundle(project, entries, deployed.path, type);
  rmSync(project.path, { recursive: true });
  expect(await deployed.run('node', `${entries[0]}.js`)).toBe('42');
});

describe("Vite builds the manual's Web Worker samples", () => {
  /** Builds the `page.ts` of a page of the manual, whose `console.log` then reports to the test. */
  async function buildPage(page) {
    const project = createProject();
    await project.unpackTarballs();
    const samples = samplesOf(readFileSync(join(ROOT, page), 'utf8'));
    const { files } = samples.find(({ entry }) => entry === 'page.ts');
    for (const [name, code] of files) project.write(name, code);
    project.write(
      'main.ts',
      `import './page.js';
      console.log = (...words) => fetch('/report', { method: 'POST', body: JSON.stringify(words) });`,
    );
    project.write('index.html', '<!doctype html><script type="module" src="/main.ts"></script>');
    await project.run('node', toolchain('vite/bin/vite.js'), 'build');
    const dist = join(project.path, 'dist');
    expect(readdirSync(join(dist, 'assets')).join()).toMatch(/worker-.*\.js/);
    return dist;
  }

  test('of a ThreadGroup, which then runs in Chromium', async () => {
    expect(await visit('Chromium', await buildPage('docs/threads.md'), ['/'])).toEqual([[2, 1]]);
  });

  test('of recovery', async () => {
    await buildPage('docs/cancellation.md');
  });
});
