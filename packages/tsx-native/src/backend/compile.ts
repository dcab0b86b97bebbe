import { spawnSync } from 'node:child_process';
import { mkdirSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { packageFile } from '../package-file.js';

/** Found on demand: in a CommonJS bundle this throws, which must only cost the addon. */
export function addonPath(): string {
  return packageFile(`build/${process.platform}-${process.arch}.node`);
}

/** Why this machine cannot have the addon, if it cannot. */
export function unsupportedReason(): string | undefined {
  if (process.arch !== 'x64') return `the addon needs x86-64, and this is ${process.arch}`;
  if (process.platform === 'win32') return 'the addon does not build on Windows';
  return undefined;
}

/**
 * Builds the addon with `$CC` or `cc`, and throws if that fails. One C file needs neither node-gyp's
 * Python nor its download of headers.
 */
export function compileAddon(output: string = addonPath(), extraFlags: string[] = []): void {
  const unsupported = unsupportedReason();
  if (unsupported) throw new Error(unsupported);
  const headers: { include_dir: string } = createRequire(import.meta.url)('node-api-headers');
  const [compiler, ...compilerFlags] = (process.env.CC?.trim() || 'cc').split(/\s+/);
  // A running process may have the old file mapped, so it is replaced and never rewritten.
  const draft = `${output}.${process.pid}`;
  mkdirSync(dirname(output), { recursive: true });
  const flags = [
    ...compilerFlags,
    ...['-std=gnu11', '-O2', '-mrtm', '-fPIC', '-shared', '-fno-strict-aliasing'],
    ...(process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : []),
    ...extraFlags,
    ...['-I', headers.include_dir, '-o', draft],
    packageFile('native/addon.c'),
  ];
  const { status, error, stderr } = spawnSync(compiler, flags, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${compiler} failed: ${error?.message ?? stderr.trim()}`);
  renameSync(draft, output);
}
