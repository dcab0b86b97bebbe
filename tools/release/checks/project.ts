import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { ROOT, tarballOf } from '../src/packages.js';

/** A user's shell has none of the settings that npm and pnpm hand to scripts. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|execpath|command|config_(user_agent|ignore_scripts|local_prefix|loglevel|frozen))|INIT_CWD|NODE_PATH)/.test(
        name,
      ),
  ),
);

export const tool = (name, from = ROOT) => join(from, 'node_modules/.bin', name);

export async function run(cwd, command, ...args) {
  try {
    const options = { cwd, env: USER_ENV, maxBuffer: 2 ** 26, timeout: 500_000 };
    return (await promisify(execFile)(command, args, options)).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A plain npm project outside the checkout. */
export function createProject() {
  const path = mkdtempSync(join(tmpdir(), 'syncraft-'));
  folders.push(path);
  const project = {
    path,
    run: (...command) => run(path, ...command),
    write(name, text) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), text);
    },
    install: (...specs) =>
      project.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specs),
    installTarballs: (names, ...others) => project.install(...names.map(tarballOf), ...others),
    typecheck(files, moduleResolution = 'nodenext', more = {}) {
      const module = moduleResolution === 'bundler' ? 'esnext' : 'nodenext';
      const typeRoots = [join(ROOT, 'node_modules/@types')];
      const compilerOptions = {
        strict: true,
        noEmit: true,
        target: 'es2023',
        module,
        moduleResolution,
        typeRoots,
        types: ['node'],
        ...more,
      };
      project.write('tsconfig.json', JSON.stringify({ compilerOptions, include: files }));
      return project.run(tool('tsc'));
    },
  };
  project.write('package.json', '{ "private": true, "type": "module" }');
  return project;
}
