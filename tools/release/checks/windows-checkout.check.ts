import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../src/packages.js';
import { createFolder, run, tool } from './project.js';

test('a checkout by Git for Windows, which prefers CRLF, passes the lint step', async () => {
  const folder = createFolder();
  await run(folder, 'git', 'clone', '-q', '--config', 'core.autocrlf=true', ROOT, '.');
  expect(await run(folder, 'git', 'ls-files', '--eol')).not.toContain('w/crlf');
  await run(
    folder,
    tool('biome'),
    'format',
    '--config-path',
    join(folder, 'biome.json'),
    'packages/core',
  );
});

test('no script needs a POSIX shell', async () => {
  const manifests = (await run(ROOT, 'git', 'ls-files', '*package.json')).split('\n');
  const scripts = manifests.flatMap((file) =>
    Object.values(JSON.parse(readFileSync(join(ROOT, file), 'utf8')).scripts ?? {}),
  );
  expect(scripts.length).toBeGreaterThan(manifests.length);
  const posix = /(^|&& )(\w+=|(rm|cp|mv|export|env) )|\/dev\/|\$[({\w]|^[^"]*'/;
  expect(scripts.filter((script) => posix.test(script))).toEqual([]);
});
