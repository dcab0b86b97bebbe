import { build, type Plugin } from 'esbuild';
import { saveBundle } from '../bundle.js';

const compiled = new Map<string, Promise<URL>>();

/** Our packages' built files go into the bundle, so that running it again gives fresh modules. */
const externalLibraries: Plugin = {
  name: 'external-libraries',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point') return undefined;
      if (path === 'vitest' || path === '@syncraft/testkit') {
        const text = `Workers load this file, so it cannot import ${path}: use node:assert and @syncraft/testkit/schedules`;
        return { errors: [{ text }] };
      }
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      return found.path.includes('node_modules') ? { path: found.path, external: true } : found;
    });
  },
};

async function compile(file: string): Promise<URL> {
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    conditions: ['explorer-worker'],
    tsconfigRaw: {},
    logLevel: 'silent',
    plugins: [externalLibraries],
  });
  const { text } = outputFiles[0];
  // Threads attach to a handle through its class, which they know by its place in this list.
  const classes = [...text.matchAll(/^var ([\w$]+) = class\b/gm)].map((match) => match[1]);
  return saveBundle(`'use strict';${text}\nreturn [${classes.join(', ')}];\n`, 'cjs');
}

/** Turns a test file into the body of a function that declares its scenarios and lists its classes. */
export function compileScenarios(file: string): Promise<URL> {
  const result = compiled.get(file) ?? compile(file);
  compiled.set(file, result);
  return result;
}
