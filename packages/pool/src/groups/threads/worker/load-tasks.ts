import { builtinModule, checkFunction, isThenable, mismatch } from '@syncraft/core/internal';
import type { Task } from './task-runner.js';

const TYPESCRIPT = /\.[cm]?tsx?$/;
/** In the flags of a program that tsx runs, as in `--import tsx` or a path to its loader. */
const TSX_FLAG = /(^|[=/\\])tsx([/\\]|$)/;
/** How Node refuses TypeScript, or the `.js` by which one TypeScript file imports another. */
const NEEDS_COMPILER = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_MODULE_NOT_FOUND',
];

/** The functions that a module exports, by name. */
export async function findTasks(
  exports: unknown,
  source: string,
  teardown: string | undefined,
): Promise<Map<string, Task>> {
  const named: Record<string, unknown> = { ...(exports as object) };
  if (isThenable(named.default)) named.default = await named.default;
  // A module compiled to CommonJS has its exports one level down.
  const inner = Object(named.default);
  if (typeof named.default === 'object') {
    Object.assign(named, inner, { ...named, default: (await inner.default) ?? named.default });
  } else if (named['module.exports'] === inner || !('default' in inner)) {
    Object.assign(named, { ...inner }, { ...named });
  }
  delete named['module.exports'];
  const functions = Object.entries(named).filter(([, value]) => typeof value === 'function');
  if (functions.length === 0) checkFunction(`the default export of ${source}`, named.default);
  if (teardown !== undefined && typeof named[teardown] !== 'function') {
    throw new TypeError(mismatch('teardown', `a function that ${source} exports`, teardown));
  }
  return new Map(functions as [string, Task][]);
}

/**
 * Imports the task module. The tools that run TypeScript in the main thread do not reach a worker,
 * so where Node cannot load the file, the project's own tsx or Vite compiles it.
 */
export async function importModule(url: string): Promise<unknown> {
  const { versions, execArgv } = process;
  if (!url.startsWith('file:') || versions.bun || versions.deno) return load(url);
  const tsxFlag = execArgv.find((flag) => TSX_FLAG.test(flag));
  if (tsxFlag !== undefined) (await importTsx([...pathsIn(tsxFlag), url]))?.register();
  try {
    return await load(url);
  } catch (error) {
    const source = findSource(url);
    const { code } = Object(error);
    if (tsxFlag || source === undefined || !NEEDS_COMPILER.includes(code)) throw error;
    return compile(source, error);
  }
}

function load(url: string): Promise<Record<string, unknown>> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url);
}

/** The TypeScript file that a URL names, by its own extension or by the one it compiles to. */
function findSource(url: string): string | undefined {
  const path = builtinModule('node:url')?.fileURLToPath(url) as string;
  const source = TYPESCRIPT.test(path) ? path : path.replace(/js$/, 'ts');
  const exists = (file: string) => builtinModule('node:fs')?.existsSync(file);
  return TYPESCRIPT.test(source) && exists(source) && (source === path || !exists(path))
    ? source
    : undefined;
}

async function compile(source: string, failure: unknown): Promise<unknown> {
  const url = toUrl(source);
  const tsx = await importTsx([url]);
  if (tsx !== undefined) return tsx.tsImport(url, url);
  const vitest = resolveFrom([url], 'vitest/package.json');
  const vite = resolveFrom(vitest ? [vitest, url] : [url], 'vite');
  const { runnerImport } = vite === undefined ? {} : await load(toUrl(vite));
  if (typeof runnerImport === 'function') {
    return (await runnerImport(source, { logLevel: 'silent' })).module;
  }
  throw new TypeError(
    `Node could not load ${source}. Compile it, or install tsx or Vite 6.1 or later to do so`,
    { cause: failure },
  );
}

function toUrl(path: string): string {
  return builtinModule('node:url')?.pathToFileURL(path).href as string;
}

/** A flag such as `--import=file:///…/tsx/dist/loader.mjs` leads to a tsx that is installed elsewhere. */
function pathsIn(flag: string): string[] {
  return [flag.replace(/^--[\w-]+=/, ''), `${process.cwd()}/`];
}

function resolveFrom(bases: string[], name: string): string | undefined {
  for (const base of bases) {
    try {
      return builtinModule('node:module')?.createRequire(base).resolve(name);
    } catch {
      // It is not installed there.
    }
  }
  return undefined;
}

interface Tsx {
  register(): void;
  tsImport(url: string, parent: string): Promise<unknown>;
}

async function importTsx(bases: string[]): Promise<Tsx | undefined> {
  // What `require` finds is the CommonJS twin, which cannot find its own loader.
  const path = resolveFrom(bases, 'tsx/esm/api')?.replace(/\.cjs$/, '.mjs');
  return path === undefined ? undefined : ((await load(toUrl(path))) as unknown as Tsx);
}
