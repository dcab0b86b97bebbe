import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';

const CACHE = new URL('../node_modules/.cache/bundles/', import.meta.url);
const bundles = new Map<string, Promise<URL>>();

export interface BundleOptions {
  /** Puts our packages' built files in the bundle too, which lets a thread start sooner. */
  isInlined?: boolean;
}

/** Leaves files out of the bundle, by absolute name, so that workers run them as shipped. */
export function leaveOut(isExternal: (file: string) => boolean): Plugin {
  return {
    name: 'leave-out',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData || kind === 'entry-point') return undefined;
        const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
        if (found.errors.length > 0 || found.external || !isExternal(found.path)) return found;
        const isRequired = bundler.initialOptions.format === 'cjs';
        return { path: isRequired ? found.path : pathToFileURL(found.path).href, external: true };
      });
    },
  };
}

async function compile(module: URL, isInlined: boolean): Promise<URL> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(module)],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // The root tsconfig maps package names to sources, which is for the type checker alone.
    tsconfigRaw: {},
    plugins: [
      leaveOut((file) => (isInlined ? file.includes('node_modules') : !file.endsWith('.ts'))),
    ],
  });
  return saveBundle(outputFiles[0].text, 'mjs');
}

/** Writes compiled code to a file named for its contents. */
export function saveBundle(contents: string, extension: string): URL {
  const file = new URL(`${createHash('sha1').update(contents).digest('hex')}.${extension}`, CACHE);
  // Another test process may be loading the same file.
  const draft = new URL(`${file.href}.${crypto.randomUUID()}`);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, file);
  return file;
}

/** Compiles a TypeScript module to a file that a worker or a child process can load. */
export function bundle(module: URL, { isInlined = false }: BundleOptions = {}): Promise<URL> {
  const key = `${isInlined} ${module.href}`;
  const bundled = bundles.get(key) ?? compile(module, isInlined);
  bundles.set(key, bundled);
  return bundled;
}
