import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readResults } from '../dist/results/read.js';
import { local, runCli, scratchFolder } from './run-cli.js';

const BRIEF = ['--round-ms', '1', '--rounds', '2'];

async function measure(args, options?) {
  const { status, stdout, stderr } = await runCli([...args, ...BRIEF, '--json'], options);
  const [result] = JSON.parse(stdout).cases;
  const entries = Object.fromEntries(result.variants[0].entries.map((e) => [e.name, e]));
  return { status, stderr, result, entries };
}

test('implementations take turns, each in its own process', async () => {
  const folder = scratchFolder();
  const { status, entries } = await measure(['turns', '--variant', 'size=1'], { folder });
  const turns = readFileSync(join(folder, 'turns.log'), 'utf8').trim().split('\n');
  expect(turns.slice(-4).map((line) => line[0])).toEqual(['A', 'B', 'B', 'A']);
  expect(new Set(turns.map((line) => line.slice(2))).size).toBe(2);
  expect(entries.A).toMatchObject({ role: 'ours', operations: 7, samples: { length: 2 } });
  expect(entries.absent).toMatchObject({ role: 'peer', status: 'skipped' });
  expect(status).toBe(0);
});

test.runIf(process.platform === 'linux')(
  'only work on one thread is kept on one core',
  async () => {
    const { result } = await measure(['cores']);
    const cores = result.variants.map(({ entries }) => entries[0].metrics.cores);
    expect(cores).toEqual([1, availableParallelism()]);
  },
);

test('--quick keeps the usual variant and those with a target; the files land where typed', async () => {
  const folder = scratchFolder();
  const args = ['turns', '--quick', ...BRIEF, '--json', 'out.json', '--html'];
  const { stdout, stderr } = await runCli(args, { folder });
  const [{ variants, targets }] = readResults(join(folder, 'out.json')).cases;
  expect(variants.map(({ params }) => params.size)).toEqual([1, 3]);
  expect(targets).toMatchObject([{ status: 'met' }]);
  expect(readFileSync(join(folder, 'bench-report.html'), 'utf8')).toContain('Notes who runs when');
  expect(stdout).toMatch(/\d+ cores?,[\s\S]*absent skipped: not-a-package.* is not installed/);
  expect(stderr).toBe('[0/5] good/turns\n');
});

test('threads, mixing, latency, bytes, idle CPU and own figures are all recorded', async () => {
  const { probed } = (await measure(['probes'])).entries;
  expect(probed).toMatchObject({ status: 'ok', note: '100000 items', metrics: { threads: 3 } });
  expect(probed.metrics.p50 / 1e3).toBeCloseTo(1, 1);
  expect(probed.metrics.p99 / 2e6).toBeCloseTo(1, 1);
  expect(Math.abs(probed.metrics.bytes - (16 + 4 + 8))).toBeLessThan(3);
  expect(probed.metrics).toHaveProperty('idleCpu');
});

test("a case's own time, its label and a ratio of its own figures are kept", async () => {
  const { entries, result } = await measure(['own-time', '--variant', 'size=1']);
  expect(entries.ours.samples).toEqual([2e6, 2e6]);
  expect(result.variants[0].label).toBe('One call');
  expect(result.targets).toMatchObject([
    { measured: 4, status: 'met' },
    { subject: 'ours (size=1): queue against theirs', measured: 1.5, status: 'missed' },
  ]);
});

test.runIf(process.platform !== 'win32')('--runtime measures on the runtime named', async () => {
  // It claims to be Bun, and to live at a path that notes each start.
  const folder = scratchFolder();
  const script = `#!/bin/sh
    if [ "$1" = -e ]; then echo '{"execPath":"${folder}/other","node":"24.0.0","bun":"1.5.0"}'; exit; fi
    echo started >> starts.log; exec "${process.execPath}" "$@"`;
  writeFileSync(join(folder, 'other'), script, { mode: 0o755 });
  const args = ['own-time', '--variant', 'size=1', '--runtime', './other', '--json', 'out.json'];
  const { stdout } = await runCli([...args, ...BRIEF], { folder });
  expect(stdout).toContain('Bun 1.5.0');
  expect(readResults(join(folder, 'out.json')).machine.bun).toBe('1.5.0');
  expect(readFileSync(join(folder, 'starts.log'), 'utf8')).toBe('started\nstarted\n');
  const refused = await runCli(['own-time', '--runtime', './missing']);
  expect(refused.stderr).toMatch(/^--runtime must be Node or Bun.* got ".\/missing"/);
  expect(refused.status).toBe(2);
});

test('a fixed cost longer than a round does not leave the round at one operation', async () => {
  const { entries } = await measure(['fixed-cost']);
  // Either would do on a machine so loaded that the other's timings mean nothing.
  expect(Math.max(entries['at first'].operations, entries.always.operations)).toBeGreaterThan(1);
});

test('each kind of failure is named, and spares the others', async () => {
  const { status, entries, result } = await measure(['faults', '--variant', 'hangs=false']);
  expect(entries).toMatchObject({
    sound: { status: 'ok' },
    wrong: { status: 'failed', reason: 'Wrong outcome for n = 3: expected 3, got 2' },
    exits: { status: 'failed', reason: 'The process ended with code 3' },
    declines: { status: 'skipped', reason: 'not today' },
    thread: { status: 'failed', reason: expect.stringContaining('thrown in a thread') },
  });
  expect(result.targets).toMatchObject([{ status: 'unmeasured' }]);
  expect(status).toBe(1);
});

test('a hang ends at the timeout', async () => {
  const { entries } = await measure(['faults', '--only', 'hangs', '--timeout', '1']);
  expect(entries.hangs).toMatchObject({
    status: 'failed',
    reason: 'No answer in 1 s (see --timeout)',
  });
});

test("a user's file joins its case, as a peer, under the same check", async () => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'my file.mjs'),
    `export const echo = () => (n) => n;
     export default [
       { case: 'good/turns', name: 'mine', async setup({ spawn }) {
         const threads = await spawn(echo, 1, null);
         return { run: async (n) => (await threads.run(n))[0] };
       } },
       { case: 'good/turns', name: 'mine, lazy', setup: () => ({ run: () => 0 }) },
     ];`,
  );
  const args = ['--add', 'my file.mjs', '--only', 'mine', '--variant', 'size=2'];
  const { entries } = await measure(args, { folder });
  expect(entries).toMatchObject({
    mine: { role: 'peer', status: 'ok' },
    'mine, lazy': { status: 'failed' },
  });
});

test("the project's own cases all load, with targets that name what exists", async () => {
  const { status, stdout, stderr } = await runCli(['--list'], { cli: '../dist/cli.js' });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('core/lock-word');
});

test("the README's added implementation passes its case's check", async () => {
  const folder = scratchFolder();
  const [source] = /(?<=```js\n)\/\/ mine.mjs[^`]+/.exec(
    readFileSync(local('../README.md'), 'utf8'),
  );
  writeFileSync(join(folder, 'mine.mjs'), source);
  const args = ['--add', 'mine.mjs', '--only', 'my ', '--variant', 'mixed=false'];
  const { entries } = await measure(args, { folder, cli: '../dist/cli.js' });
  expect(Object.values(entries)).toMatchObject([{ status: 'ok' }]);
});

test('Go is skipped where it is not on the PATH', async () => {
  const args = [
    'shared-map-threads',
    '--only',
    'Go',
    '--variant',
    'threads=1',
    '--variant',
    'reads=100',
  ];
  const { status, entries } = await measure(args, { cli: '../dist/cli.js', env: { PATH: '' } });
  expect(entries['Go sync.Map']).toMatchObject({
    status: 'skipped',
    reason: 'go is not on the PATH',
  });
  expect(status).toBe(0);
});
