import type { Worker } from 'node:worker_threads';
import { builtinModule, checkObject, mismatch, warnOnce } from '@syncraft/core/internal';
import type { ThreadWorkerOptions } from './options.js';
import { ownUrl } from './own-url.js';

const ENTRY = 'thread-group-worker';
/** The first is the package's own build, which starts fastest. A bundler may have made any other. */
const EXTENSIONS = ['node.cjs', 'js', 'mjs', 'cjs'];

const builtin = ((name) => {
  const found = builtinModule(name);
  if (found) return found;
  throw new TypeError(
    "ThreadGroup's module option needs Node, Bun or Deno. In a browser, use its worker option",
  );
}) as <Id extends Parameters<typeof builtinModule>[0]>(
  name: Id,
) => NonNullable<ReturnType<typeof builtinModule<Id>>>;

/** The URL of the task module. A Windows drive letter is no scheme. */
export function moduleUrl(module: unknown): string {
  // A DOM shim has a URL class of its own.
  const text = typeof module === 'object' ? (module as URL | null)?.href : module;
  if (typeof text !== 'string' || text === '') {
    throw new TypeError(mismatch('module', 'a URL or a path', module));
  }
  return /^[a-z][a-z\d+.-]+:/i.test(text) ? text : builtin('node:url').pathToFileURL(text).href;
}

/** What starts the threads of a group that was given a `module`. */
export function nodeWorkers(module: string, options: ThreadWorkerOptions = {}): () => Worker {
  const { Worker } = builtin('node:worker_threads');
  if (checkObject('workerOptions', options).resourceLimits && process.versions.bun) {
    warnOnce('Bun ignores workerOptions.resourceLimits, so these threads have no memory limit');
  }
  const entry = findEntry(module);
  return () => new Worker(hasInputType() ? importing(entry) : entry, options);
}

/**
 * A thread inherits `--input-type`, under which Node refuses to run a file. The flag cannot be taken
 * out, since Node would then refuse any V8 flag among the rest. But the file can be imported.
 */
function hasInputType(): boolean {
  return [...process.execArgv, process.env.NODE_OPTIONS].some((flag) =>
    flag?.includes('--input-type'),
  );
}

function importing(path: string): URL {
  const { pathToFileURL, URL } = builtin('node:url');
  const source = `import ${JSON.stringify(pathToFileURL(path).href)}`;
  return new URL(`data:text/javascript,${encodeURIComponent(source)}`) as URL;
}

/**
 * Finds the file that each thread runs. A bundler moves this code away from it, so the search goes
 * on beside the bundle and the task module, and then among the packages installed for either.
 */
function findEntry(module: string): string {
  const { fileURLToPath, URL } = builtin('node:url');
  const bases: string[] = [];
  for (const find of [ownUrl, runningFile, () => module]) {
    const base = find();
    if (!base?.startsWith('file:')) continue;
    bases.push(base);
    for (const extension of EXTENSIONS) {
      // Built at run time, as a bundler would copy a file named in a literal without its imports.
      const path = fileURLToPath(new URL(`./${ENTRY}.${extension}`, base));
      if (builtin('node:fs').existsSync(path)) return path;
    }
  }
  for (const base of bases) {
    for (const owner of ['@syncraft/pool', 'syncraft/pool']) {
      try {
        return builtin('node:module').createRequire(base).resolve(`${owner}/${ENTRY}`);
      } catch {
        // It is not installed there.
      }
    }
  }
  throw new TypeError(
    `ThreadGroup cannot find ${ENTRY}.js. Keep @syncraft/pool installed, use the worker option, ` +
      `or bundle "@syncraft/pool/${ENTRY}" to a file of that name beside your bundle`,
  );
}

/** Where this code runs from, by the stack. webpack fixes `import.meta.url` when it builds. */
function runningFile(): string | undefined {
  const format = Error.prepareStackTrace;
  if (!Reflect.set(Error, 'prepareStackTrace', (_: Error, calls: unknown) => calls)) return;
  const calls = new Error().stack as unknown as NodeJS.CallSite[] | undefined;
  Error.prepareStackTrace = format;
  const file = calls?.[0]?.getFileName?.();
  return file ? moduleUrl(file) : undefined;
}
