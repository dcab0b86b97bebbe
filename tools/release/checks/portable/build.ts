import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** The scenarios that `runFamilies` reports, in order. */
export const FAMILIES = ['locks', 'atomic', 'queues', 'maps', 'heap', 'pool', 'values', 'using'];

/** Compiles entries of this folder into a project, against the packages installed there. */
export async function buildPortable(project, entries, options = {}) {
  const sources = join(project.path, 'portable');
  cpSync(import.meta.dirname, sources, { recursive: true });
  await build({
    entryPoints: entries.map((name) => join(sources, `${name}.ts`)),
    outdir: project.path,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    ...options,
  });
}
