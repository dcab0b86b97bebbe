import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test.each([
  ['pipeline.js', 'Checked 19998 numbers: 2262 primes, the largest 19997'],
  ['shortest-paths.js', '26 min  harbour > market > school > mill > tower > orchard'],
  ['redis-lock/main.js', 'Balance: 50'],
])('%s prints its result', (name, lastLine) => {
  const program = fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
  expect(
    String(execFileSync(process.execPath, [program]))
      .trim()
      .split('\n')
      .at(-1),
  ).toBe(lastLine);
});
