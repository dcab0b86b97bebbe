// Builds the root package that `npm install git+…` gets: every package under `syncraft/<name>`.
// npm runs this in a clone that has only the root's dependencies, and no workspace.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCode } from './bundle-code.js';
import { bundleTypes } from './bundle-types.js';
import { manifestOf, PACKAGES, ROOT } from './packages.js';

const OUT = join(ROOT, 'dist');
const SIBLING =
  /(?<=(?:from |import |import\(|require\()['"])@syncraft\/([\w-]+)(?:\/(internal))?(?=['"])/g;

/** Turns the imports of sibling packages into relative ones. */
function linkSiblings(file: string): void {
  const extension = /\.c[jt]s$/.test(file) ? 'cjs' : 'js';
  const linked = readFileSync(file, 'utf8').replace(
    SIBLING,
    (_, name: string, entry: string = 'index') => `../../${name}/dist/${entry}.${extension}`,
  );
  writeFileSync(file, linked);
}

for (const name of PACKAGES) await bundleCode(join(ROOT, 'packages', name));
await bundleTypes();

rmSync(OUT, { recursive: true, force: true });
for (const name of PACKAGES) {
  // Each package keeps its own layout, so the files that it finds by relative URL are still there.
  for (const folder of manifestOf(name).files) {
    cpSync(join(ROOT, 'packages', name, folder), join(OUT, name, folder), { recursive: true });
  }
  const dist = join(OUT, name, 'dist');
  for (const file of readdirSync(dist)) linkSiblings(join(dist, file));
}
