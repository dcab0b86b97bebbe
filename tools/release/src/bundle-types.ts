import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { IMPORTED_ENTRIES } from './bundle-code.js';
import { PACKAGES, ROOT } from './packages.js';
import { nameTypedConstructors } from './typed-constructors.js';

const ENTRIES = [...IMPORTED_ENTRIES, 'thread-group-worker'];

const TSC = join(
  dirname(createRequire(import.meta.url).resolve('@typescript/native/package.json')),
  'bin/tsc',
);

/**
 * The declarations are CommonJS, which both kinds of module can import, and each `.d.ts` only
 * re-exports them. So `import` and `require` give the same types, as they give the same classes.
 */
async function bundlePackage(emitted: string, dist: string): Promise<void> {
  const entries = ENTRIES.filter((name) => existsSync(join(emitted, `${name}.d.ts`)));
  const build = await rollup({
    input: Object.fromEntries(entries.map((name) => [name, join(emitted, `${name}.d.ts`)])),
    external: (name) => !name.startsWith('.') && !isAbsolute(name),
    treeshake: { moduleSideEffects: false },
    plugins: [
      { name: 'typed-constructors', transform: nameTypedConstructors },
      dts({ respectExternal: true }),
    ],
    onwarn({ code, message }) {
      if (code === 'UNRESOLVED_IMPORT' || code === 'MISSING_EXPORT') throw new Error(message);
    },
  });
  mkdirSync(dist, { recursive: true });
  for (const name of readdirSync(dist)) if (/\.d\.c?ts$/.test(name)) rmSync(join(dist, name));
  await build.write({
    dir: dist,
    entryFileNames: '[name].d.cts',
    chunkFileNames: 'chunk.d.cts',
    minifyInternalExports: false,
    banner: '/// <reference lib="esnext.disposable" />',
    // An entry that exports nothing must still count as a module.
    footer: ({ exports }) => (exports.length === 0 ? 'export {};' : ''),
  });
  for (const name of entries) {
    writeFileSync(join(dist, `${name}.d.ts`), `export * from './${name}.cjs';\n`);
  }
}

/** Writes the declarations of every published package, from one run of the compiler. */
export async function bundleTypes(): Promise<void> {
  const emitted = mkdtempSync(join(tmpdir(), 'syncraft-types-'));
  try {
    const project = join(ROOT, 'tools/release/tsconfig.types.json');
    execFileSync(process.execPath, [TSC, '-p', project, '--outDir', emitted], { stdio: [0, 2, 2] });
    for (const name of PACKAGES) {
      await bundlePackage(join(emitted, name, 'src'), join(ROOT, 'packages', name, 'dist'));
    }
  } finally {
    rmSync(emitted, { recursive: true });
  }
}
