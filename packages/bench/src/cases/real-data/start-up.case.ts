import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { defineCase, type Implementation } from '../../index.js';

const PROGRAM = fileURLToPath(new URL('./first-result.js', import.meta.url));

function starting(pool: string): Implementation {
  return {
    setup() {
      let last: { result: number; ms: number };
      return {
        run() {
          last = JSON.parse(execFileSync(process.execPath, [PROGRAM, pool], { encoding: 'utf8' }));
          return last.result;
        },
        elapsed: () => last.ms,
      };
    },
  };
}

export default defineCase({
  title: 'In a new process, from the first import to the first result of a pool of one thread',
  unit: 'start',
  variants: [{ threads: 1 }],
  label: () => 'From the first import to the first result',
  operations: 1,
  expected: () => 1,
  implementations: {
    ThreadGroup: starting('ThreadGroup'),
    piscina: { ...starting('piscina'), package: 'piscina' },
  },
  targets: [
    { of: 'ThreadGroup', vs: 'piscina', timeWithin: 1.2 },
    { of: 'ThreadGroup', vs: 'piscina', timeWithin: 1, aim: true },
  ],
});
