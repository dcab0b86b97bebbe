// Runs an ordinary test on a package's instrumented code. test-file.ts sets the environment.
import { defineConfig } from 'vitest/config';
import { instrument } from './instrument.js';

const { load } = instrument(process.env.SYNCRAFT_MUTATED as string);

export default defineConfig({
  plugins: [{ name: 'instrument', enforce: 'pre', load }],
  oxc: { target: 'node20' },
  // With threads there is one process, and ending it leaves nothing running.
  test: { pool: 'threads', bail: 1, testTimeout: 0 },
});
