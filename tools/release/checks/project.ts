import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { PACKAGES, ROOT, tarballOf } from '../src/packages.js';

/** A user's shell has none of the settings that npm and pnpm hand to scripts. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|execpath|command|config_(user_agent|ignore_scripts|local_prefix|loglevel|frozen))|INIT_CWD|NODE_PATH|NODE_ENV|VITEST)/.test(
        name,
      ),
  ),
);

/** No tool or runtime may look for updates or report its use. */
const QUIET_ENV = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_UPDATE_NOTIFIER: '1' };

const TOOLCHAIN = join(ROOT, 'tools/release/toolchain/node_modules');

export const tool = (name, from = ROOT) => join(from, 'node_modules/.bin', name);

/** A file of a package in `tools/release/toolchain`. */
export const toolchain = (file) => join(TOOLCHAIN, file);

/** Gives what a command prints. It fails if the command does, or seems to hang. */
export async function run(cwd, command, ...args) {
  try {
    const env = { ...USER_ENV, ...QUIET_ENV, NO_COLOR: '1' };
    const options = { cwd, env, maxBuffer: 2 ** 26, timeout: 400_000 };
    return (await promisify(execFile)(command, args, options)).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});

/** An empty folder outside the checkout, which is removed after the file's tests. */
export function createFolder() {
  const path = mkdtempSync(join(tmpdir(), 'syncraft-'));
  folders.push(path);
  return path;
}

/** The compiler's script, in the oldest and the newest TypeScript that the types work in. */
export const COMPILERS = {
  oldest: toolchain('typescript/bin/tsc'),
  newest: join(ROOT, 'node_modules/@typescript/native/bin/tsc'),
};

/** A plain npm project outside the checkout. With `hasToolchain` it can import those packages. */
export function createProject({ type = 'module', hasToolchain = false } = {}) {
  const parent = createFolder();
  if (hasToolchain) symlinkSync(TOOLCHAIN, join(parent, 'node_modules'));
  const path = join(parent, 'project');
  const project = {
    path,
    run: (...command) => run(path, ...command),
    write(name, text) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), text);
    },
    install: (...specs) =>
      project.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specs),
    installTarballs: (names) => project.install(...names.map(tarballOf)),
    /** Puts the packed files where an install would, in a fraction of the time. */
    async unpackTarballs(names = PACKAGES) {
      for (const name of names) {
        const folder = join(path, 'node_modules/@syncraft', name);
        mkdirSync(folder, { recursive: true });
        await run(folder, 'tar', '-xzf', tarballOf(name), '--strip-components=1');
      }
    },
    typecheck(files, options = {}, compiler = COMPILERS.newest) {
      const compilerOptions = {
        strict: true,
        noEmit: true,
        target: 'es2023',
        module: 'nodenext',
        typeRoots: [join(ROOT, 'node_modules/@types')],
        types: ['node'],
        ...options,
      };
      project.write('tsconfig.json', JSON.stringify({ compilerOptions, include: files }));
      return project.run('node', compiler);
    },
  };
  project.write('package.json', JSON.stringify({ private: true, type }));
  return project;
}
