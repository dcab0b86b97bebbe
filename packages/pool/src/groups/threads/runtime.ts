import { mismatch } from '@syncraft/core/internal';

const ENTRY = 'thread-group-worker';

/** Loads a Node module with no `import`, so that a browser bundle of this package needs no shim. */
export const builtin: NodeJS.Process['getBuiltinModule'] = (name: string) => {
  const found = globalThis.process?.getBuiltinModule?.(name);
  if (found) return found as never;
  throw new TypeError(
    `ThreadGroup needs ${name}, which Node 20.19, Bun and Deno have and browsers do not`,
  );
};

/** The URL of the task module. A Windows drive letter is no scheme. */
export function moduleUrl(module: string | URL): string {
  if (module instanceof URL) return module.href;
  if (typeof module !== 'string' || module === '') {
    throw new TypeError(mismatch('module', 'a URL or a path', module));
  }
  return /^[a-z][a-z\d+.-]+:/i.test(module)
    ? module
    : builtin('node:url').pathToFileURL(module).href;
}

/**
 * Finds the file that each thread runs. A bundler moves this code away from it, so the search goes
 * on beside the bundle and the task module, and then among the packages installed for either.
 */
export function findEntry(module: string): string {
  const { fileURLToPath } = builtin('node:url');
  // A CommonJS bundle has no `import.meta.url`.
  const bases = [import.meta.url, module].filter((url) => url?.startsWith('file:'));
  // Built at run time: a bundler would copy a file named in a literal `new URL(…)`, without its imports.
  for (const base of bases) {
    for (const extension of ['js', 'mjs', 'cjs']) {
      const name = `./${ENTRY}.${extension}`;
      const path = fileURLToPath(new URL(name, base));
      if (builtin('node:fs').existsSync(path)) return path;
    }
  }
  for (const base of bases) {
    for (const owner of ['@syncraft/pool', 'syncraft/pool']) {
      try {
        return builtin('node:module').createRequire(base).resolve(`${owner}/${ENTRY}`);
      } catch {
        // Not installed there.
      }
    }
  }
  throw new TypeError(
    `ThreadGroup cannot find ${ENTRY}.js. Keep @syncraft/pool installed, or bundle ` +
      `"@syncraft/pool/${ENTRY}" to a file of that name beside your bundle`,
  );
}

/** A thread inherits the command line, and Node refuses to run a file under `--input-type`. */
export function inheritedOptions(): { execArgv?: string[] } {
  const { execArgv } = process;
  const at = execArgv.findIndex((flag) => flag.startsWith('--input-type'));
  if (at < 0) return {};
  return {
    execArgv: [
      ...execArgv.slice(0, at),
      ...execArgv.slice(at + (execArgv[at].includes('=') ? 1 : 2)),
    ],
  };
}
