import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { capabilities } from '@syncraft/tsx-native';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { main } from '../dist/doihavetsx.js';
import { canCompile, hasCommand } from './compiler.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tsx-native-'));
afterAll(() => rmSync(folder, { recursive: true }));

function node(args, env) {
  return spawnSync(process.execPath, args, { env: { ...process.env, ...env }, encoding: 'utf8' });
}

const COMMAND = path('../bin/doihavetsx.js');

test('doihavetsx prints the capabilities', () => {
  expect(JSON.parse(node([COMMAND, '--json']).stdout)).toEqual(capabilities());
  const [log, error] = ['log', 'error'].map((name) => vi.spyOn(console, name).mockReturnValue());
  onTestFinished(() => vi.restoreAllMocks());
  expect([main([]), main(['--what'])]).toEqual([0, 1]);
  expect(log.mock.calls[0][0]).toContain(`Back end  ${capabilities().backend}, because`);
  expect(error.mock.calls[0][0]).toContain('--what');
});

test('installing succeeds without a compiler, and building on request says why it cannot', () => {
  const env = { CC: 'no-such-compiler' };
  const installed = node([path('../dist/install.js')], env);
  expect(installed.status).toBe(0);
  expect(installed.stderr).toContain('will run in TypeScript');
  expect(node([COMMAND, '--build'], env).status).toBe(1);
});

test.runIf(canCompile)('an addon that fails to load leaves the TypeScript back end', () => {
  const broken = join(folder, 'broken.node');
  writeFileSync(broken, 'not a library');
  const { backend, reason } = JSON.parse(
    node([COMMAND, '--json'], { SYNCRAFT_TSX_ADDON: broken }).stdout,
  );
  expect([backend, reason]).toEqual(['typescript', expect.stringContaining('failed to load')]);
});

test('another architecture gets the TypeScript back end', () => {
  const arm = 'data:text/javascript,Object.defineProperty(process,"arch",{value:"arm64"})';
  expect(node(['--import', arm, COMMAND]).stdout).toContain(
    'typescript, because the addon needs x86-64',
  );
  expect(node(['--import', arm, path('../dist/install.js')]).status).toBe(0);
});

test.runIf(canCompile && hasCommand('valgrind'))('a real XBEGIN that aborts falls back', () => {
  const program = join(folder, 'real-xbegin');
  execFileSync('cc', ['-O2', '-mrtm', '-o', program, path('./real-xbegin.c')]);
  expect(String(execFileSync('valgrind', ['-q', '--tool=none', program]))).toBe('persistent 1 0 5');
});
