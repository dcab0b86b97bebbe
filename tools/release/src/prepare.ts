// Builds the root package that `npm install git+…` gets: every package under `syncraft/<name>`.
// npm runs this in a clone that has only the root's dependencies, and no workspace.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import ts from 'typescript';
import { manifestOf, PACKAGES, ROOT } from './packages.js';

const OUT = join(ROOT, 'dist');
const SIBLING = /(?<=(?:from |import\()['"])@syncraft\/([\w-]+)(?:\/(internal))?(?=['"])/g;

/** Each package keeps its own layout, so the files that it finds by relative URL are still there. */
function write(emitted: string, text: string): void {
  const file = relative(OUT, emitted).split(sep).join('/').replace('/src/', '/dist/');
  const linked = text.replace(SIBLING, (_, name: string, entry: string = 'index') =>
    posix.relative(posix.dirname(file), `${name}/dist/${entry}.js`),
  );
  const banner = file.endsWith('/index.d.ts') ? '/// <reference lib="esnext.disposable" />\n' : '';
  mkdirSync(dirname(join(OUT, file)), { recursive: true });
  writeFileSync(join(OUT, file), banner + linked);
}

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(
  { ...config, include: PACKAGES.map((name) => `packages/${name}/src`) },
  ts.sys,
  ROOT,
  { noEmit: false, declaration: true, rootDir: join(ROOT, 'packages'), outDir: OUT },
);

rmSync(OUT, { recursive: true, force: true });
const { emitSkipped, diagnostics } = ts.createProgram(fileNames, options).emit(undefined, write);
if (emitSkipped) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
for (const name of PACKAGES) {
  for (const extra of manifestOf(name).files.filter((file) => file !== 'dist')) {
    cpSync(join(ROOT, 'packages', name, extra), join(OUT, name, extra), { recursive: true });
  }
}
