import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { type OutputOptions, type Plugin, rolldown } from 'rolldown';
import { transformSync } from 'rolldown/utils';
import { markDeclarationsPure } from './pure-declarations.js';

/** The files in `src` that users import. Each is built as an ES module and as CommonJS. */
export const IMPORTED_ENTRIES: string[] = ['index', 'internal', 'debug'];

/** The files in `src` that Node runs by itself. Each is built as an ES module only. */
const PROGRAM_ENTRIES = ['install', 'doihavetsx'];

/**
 * What a `ThreadGroup`'s threads run. It has its own copy of what it uses of other packages, so that
 * a thread starts by loading one file. The package must therefore pin the codec's version exactly.
 * The ES module is for bundlers. Threads run the CommonJS build, which Node loads sooner.
 */
const THREAD_ENTRY = 'thread-group-worker';

/**
 * WebKit has no `Symbol.dispose`, so a method of that key would be named "undefined", and a compiled
 * `using` would throw and leave its lock held. The first such method to load defines the symbol, as
 * the one that esbuild and Babel fall back to.
 */
function defineDisposeSymbols(code: string): string {
  return code.replace(
    /\[(Symbol\.(?:dispose|asyncDispose))\](?=\(\) \{|:| = )/g,
    '[$1 ??= Symbol.for("$1")]',
  );
}

const compile: Plugin = {
  name: 'compile',
  transform(source, file) {
    if (!file.endsWith('.ts')) return undefined;
    const { code, errors } = transformSync(file, source, {
      target: 'es2022',
      tsconfig: false,
      typescript: { onlyRemoveTypeImports: true },
    });
    if (errors.length > 0) throw errors[0];
    return { code: markDeclarationsPure(defineDisposeSymbols(code)), moduleType: 'js' };
  },
};

/** Finds a sibling package by its source, as the git route builds with no workspace to link it. */
function siblingSources(folder: string): Plugin {
  return {
    name: 'sibling-sources',
    resolveId(specifier) {
      const [, name, entry = 'index'] = /^@syncraft\/([\w-]+)(?:\/(\w+))?$/.exec(specifier) ?? [];
      return name === undefined ? undefined : join(folder, '..', name, 'src', `${entry}.ts`);
    },
  };
}

/** Leaves an entry's own imports to `file`, which must export all their names. */
function importsFrom(file: string): Plugin {
  return {
    name: 'imports-from',
    resolveId: (_, importer) => (importer ? { id: file, external: true } : undefined),
  };
}

async function bundle(
  folder: string,
  entries: string[],
  output: OutputOptions,
  plugins: Plugin[] = [],
): Promise<void> {
  const isStandalone = entries.includes(THREAD_ENTRY);
  const build = await rolldown({
    cwd: folder,
    input: entries.map((name) => join(folder, `src/${name}.ts`)).filter((file) => existsSync(file)),
    external: (name) => !isStandalone && !name.startsWith('.') && !isAbsolute(name),
    // For Node, CommonJS output gets a stand-in for `import.meta.url`.
    platform: output.format === 'cjs' ? 'node' : 'neutral',
    tsconfig: false,
    plugins: [...plugins, compile],
    makeAbsoluteExternalsRelative: false,
    // The code ships as it was written: a read or a loop that looks dead may be a fence or a pause.
    treeshake: isStandalone,
    optimization: { inlineConst: false },
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
  });
  await build.write({
    dir: join(folder, 'dist'),
    paths: { '@syncraft/core': '@syncraft/core/internal' },
    minify: false,
    minifyInternalExports: false,
    comments: { annotation: true, jsdoc: false },
    ...output,
  });
  await build.close();
}

/**
 * Builds the package in `folder` into a file for each entry, and one for the code that entries
 * share. Loading a file costs Node far more than compiling its text. So all of the core is in its
 * `internal` entry, which its `index` passes on, and the other packages import that file alone.
 */
export async function bundleCode(folder: string): Promise<void> {
  const dist = join(folder, 'dist');
  for (const name of existsSync(dist) ? readdirSync(dist) : []) {
    if (!/\.d\.c?ts$/.test(name)) rmSync(join(dist, name), { recursive: true });
  }
  const esm: OutputOptions = { format: 'esm', chunkFileNames: 'chunk.js' };
  const cjs: OutputOptions = {
    format: 'cjs',
    strict: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'chunk.cjs',
  };
  if (basename(folder) === 'core') {
    await bundle(folder, ['internal'], esm);
    await bundle(folder, ['internal'], cjs);
    await bundle(folder, ['index'], esm, [importsFrom('./internal.js')]);
    await bundle(folder, ['index'], cjs, [importsFrom('./internal.cjs')]);
    return;
  }
  await bundle(folder, [...IMPORTED_ENTRIES, ...PROGRAM_ENTRIES], esm);
  await bundle(folder, IMPORTED_ENTRIES, cjs);
  if (existsSync(join(folder, `src/${THREAD_ENTRY}.ts`))) {
    const plugins = [siblingSources(folder)];
    await bundle(folder, [THREAD_ENTRY], esm, plugins);
    await bundle(folder, [THREAD_ENTRY], { ...cjs, entryFileNames: '[name].node.cjs' }, plugins);
  }
}
