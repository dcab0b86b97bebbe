import { build, type Plugin } from 'esbuild';
import { leaveOut, saveBundle } from '../bundle.js';

const compiled = new Map<string, Promise<URL>>();

/** A top-level class, as a test declares it or as our build wraps it. */
const CLASS = /^var ([\w$]+) = (?:\/\* @__PURE__ \*\/ \(\(\) => \(\{\s*[\w$]+: )?class\b/gm;

const refuseTestRunner: Plugin = {
  name: 'refuse-test-runner',
  setup(bundler) {
    bundler.onResolve({ filter: /^(vitest|@syncraft\/testkit)$/ }, ({ path }) => {
      const text = `Workers load this file, so it cannot import ${path}: use node:assert and @syncraft/testkit/schedules`;
      return { errors: [{ text }] };
    });
  },
};

/** `compileScenarios` with further plugins, and no cache. */
export async function compile(file: string, plugins: Plugin[] = []): Promise<URL> {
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
    // Our packages' built files go in, so that running the bundle again gives fresh modules.
    plugins: [...plugins, refuseTestRunner, leaveOut((path) => path.includes('node_modules'))],
  });
  const { text } = outputFiles[0];
  // Threads attach to a handle through its class, which they know by its place in this list.
  const classes = [...text.matchAll(CLASS)].map((match) => match[1]);
  return saveBundle(`'use strict';${text}\nreturn [${classes.join(', ')}];\n`, 'cjs');
}

/** Turns a test file into the body of a function that declares its scenarios and lists its classes. */
export function compileScenarios(file: string): Promise<URL> {
  const result = compiled.get(file) ?? compile(file);
  compiled.set(file, result);
  return result;
}
