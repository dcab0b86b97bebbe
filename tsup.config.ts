import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';

const ENTRY_POINTS = ['src/index.ts', 'src/internal.ts', 'src/thread-group-worker.ts'];

// Declarations take ten times as long as code, so they are a task of their own.
const types = process.env.BUILD === 'types';

// Every package builds with this file, from its own folder.
export default defineConfig({
  // One output file for each source file, so that a bundler drops whole modules. It also keeps
  // `const`, which V8 folds, where a bundle would have `var`.
  entry: ['src/**/*.ts', '!src/**/*.d.ts'],
  bundle: false,
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  removeNodeProtocol: false,
  clean: types ? false : ['!**/*.d.ts'],
  tsconfig: fileURLToPath(new URL('tsconfig.base.json', import.meta.url)),
  dts: types && {
    only: true,
    entry: ENTRY_POINTS.filter((file) => existsSync(file)),
    banner: '/// <reference lib="esnext.disposable" />',
    compilerOptions: { ignoreDeprecations: '6.0' },
  },
});
