import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll } from 'vitest';

export const { build } = createRequire(import.meta.resolve('@syncraft/testkit'))('esbuild');

/** `ThreadGroup` from a bundle of the built files, whose threads load one file and not a hundred. */
export async function bundledThreadGroup() {
  const root = mkdtempSync(join(tmpdir(), 'thread-group-'));
  afterAll(() => rmSync(root, { recursive: true }));
  // Vitest leaves a folder of this name to Node.
  const outdir = join(root, 'dist');
  await build({
    entryPoints: ['@syncraft/pool', '@syncraft/pool/thread-group-worker'].map((name) =>
      fileURLToPath(import.meta.resolve(name)),
    ),
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    format: 'esm',
    platform: 'node',
    tsconfigRaw: {},
  });
  return (await import(pathToFileURL(join(outdir, 'index.mjs')).href)).ThreadGroup;
}
