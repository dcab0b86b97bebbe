import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { bundle } from '@syncraft/testkit';
import { expect, test } from 'vitest';

test('a stack overflow at any depth of a scoped call leaves nothing held', async () => {
  const program = fileURLToPath(await bundle(new URL('./overflow.program.ts', import.meta.url)));
  // Node prints a report for each promise that is rejected at the end of the stack.
  const { stdout } = await promisify(execFile)(process.execPath, [program], { maxBuffer: 2 ** 26 });
  expect(JSON.parse(stdout)).toEqual([]);
});
