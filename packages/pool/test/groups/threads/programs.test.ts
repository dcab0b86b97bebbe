import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { runProgram } from '@syncraft/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { create, module } from './set-up.js';

const { build } = createRequire(import.meta.resolve('@syncraft/testkit'))('esbuild');
const OPTIONS = { bundle: true, tsconfigRaw: {}, logLevel: 'silent' };
const OUTPUT = 'from a task\nfrom a task\nfrom a task\n1 thrown';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

// An inherited NODE_PATH would let a bundle find the installed package.
async function node(...args) {
  const env = { TSX_TSCONFIG_PATH: here('../../../../../tsconfig.base.json') };
  return (await promisify(execFile)(process.execPath, args, { env, cwd: here('.') })).stdout.trim();
}

function createFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'thread-group-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('an idle group lets the process exit, and no output is lost', async () => {
  expect(await runProgram(new URL('./idle.program.ts', import.meta.url), module.href)).toBe(OUTPUT);
});

test('a TypeScript program counts words into a shared map, under tsx', async () => {
  const folder = createFolder();
  const paths = ['apple pear', 'fig', 'apple fig apple'].map((text, i) => {
    writeFileSync(join(folder, `${i}`), text);
    return join(folder, `${i}`);
  });
  expect(await node('--import', 'tsx', 'word-count/main.ts', ...paths)).toBe('2\n1\n3\n3');
});

test('a TypeScript task module loads with no loader in the flags', async () => {
  const path = join(createFolder(), 'task.mts');
  writeFileSync(path, 'enum Answer { Yes = 7 }\nexport default (): Answer => Answer.Yes');
  expect(await create({ module: here('./enum-task.js') }).run()).toBe(7);
  // Nothing that could compile it is installed there.
  const alone = create({ module: path, workerOptions: { env: {} } });
  await expect(alone.run()).rejects.toThrow(/Compile it, or install tsx or Vite/);
});

test('threads start under --input-type beside a V8 flag', async () => {
  const code = `import { ThreadGroup } from '@syncraft/pool';
    const module = 'data:text/javascript,export default () => globalThis.preloaded';
    console.log(await new ThreadGroup({ module, size: 1 }).run());`;
  const preload = ['--import', 'data:text/javascript,globalThis.preloaded = 9'];
  const flags = ['--max-old-space-size=512', '--input-type=module', ...preload];
  expect(await node(...flags, '-e', code)).toBe('9');
});

test('a bundle finds the worker file beside it, or says what is missing', async () => {
  const [outdir, elsewhere] = [createFolder(), createFolder()];
  // As webpack does, it fixes `import.meta.url` at a source that is not deployed.
  const define = { 'import.meta.url': '"file:///gone/index.js"' };
  const emit = (name, file, folder) =>
    build({ ...OPTIONS, platform: 'node', entryPoints: { [name]: file }, outdir: folder, define });
  await emit('main', here('./idle.program.ts'), outdir);
  await emit('task', here('./thread-tasks.ts'), elsewhere);
  const run = () => node(join(outdir, 'main.js'), join(elsewhere, 'task.js'));
  await expect(run()).rejects.toThrow(/cannot find thread-group-worker.js/);
  const worker = fileURLToPath(import.meta.resolve('@syncraft/pool/thread-group-worker'));
  await emit('thread-group-worker', worker, outdir);
  expect(await run()).toBe(OUTPUT);
});

test('the package bundles for a browser with no shim', async () => {
  const entryPoints = [fileURLToPath(import.meta.resolve('@syncraft/pool'))];
  const browser = { format: 'esm', platform: 'browser', write: false };
  expect((await build({ ...OPTIONS, ...browser, entryPoints })).warnings).toEqual([]);
});
