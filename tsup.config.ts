import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';

// The benchmark and the examples build with this file, each from its own folder. They start their
// own files as threads and processes, so each source file gives one output file.
export default defineConfig({
  entry: ['src/**/*.ts', '!src/**/*.d.ts'],
  bundle: false,
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  removeNodeProtocol: false,
  clean: true,
  tsconfig: fileURLToPath(new URL('tsconfig.base.json', import.meta.url)),
});
