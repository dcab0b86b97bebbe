import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RENDERERS } from '../dist/command/outputs.js';
import { compare } from '../dist/report/comparison.js';
import { escapeTerminal } from '../dist/report/escape.js';
import { duration } from '../dist/report/tables.js';
import { local, runCli, scratchFolder } from './run-cli.js';

const SAVED = local('fixtures/results-v1.json');
const saved = () => JSON.parse(readFileSync(SAVED, 'utf8'));

test('a saved run becomes text, Markdown, a chart and a page', async () => {
  const folder = scratchFolder();
  const args = ['--from', SAVED, '--compare', SAVED, '--markdown', '--svg', '--html'];
  const { status, stdout } = await runCli(args, { folder });
  const file = (extension) => readFileSync(join(folder, `bench-report.${extension}`), 'utf8');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Deque +10 ns +±5% +100 M +2x +120 ns +4.5 µs +8 +0.1%/);
  expect(stdout).toContain('Go skipped: go is not on the PATH');
  expect(file('md')).toContain('| queues/example size=1000 | denque | Deque | 2x |');
  expect(file('svg').match(/<circle/g)).toHaveLength(6);
  expect(file('html').match(/<svg/g)).toHaveLength(2);
  expect(file('html')).toContain('within noise');
  expect(file('html') + file('svg')).not.toMatch(/<script|src=|href="[^#]|NaN|undefined/);
});

test('a comparison tells change from noise, and from the machine', () => {
  const now = saved();
  const [small, medium, large] = now.cases[0].variants;
  small.entries[0].samples = [4, 5, 6];
  medium.entries[0].samples = [10, 20, 21];
  for (const entry of large.entries) entry.samples = entry.samples.map((ns) => ns * 2);
  large.entries.push({ ...large.entries[0], name: 'Newcomer' });
  now.machine.cores = 8;
  const { notes, table } = compare(now, saved());
  expect(table.rows.filter((row) => row[1] !== 'denque').map((row) => row.slice(1))).toEqual([
    ['Deque', 'faster', '10 ns', '5 ns', '2x', '2x'],
    ['Go', 'skipped', '', '', '', ''],
    ['Deque', 'within noise', '10 ns', '20 ns', '0.5x', '0.5x'],
    ['Deque', 'slower', '40 ns', '80 ns', '0.5x', '1x'],
    ['Newcomer', 'new', '', '80 ns', '', ''],
  ]);
  expect(notes).toContain('Machine differs in cores: 2 then, 8 now.');
});

test('names stay text in every output', () => {
  const name = '"><img src=x>|\x1b[2J';
  const words = /Deque|denque|queues\/example|Example CPU|2\.1\.0|item|size|PATH|bytes|2026/g;
  const results = JSON.parse(
    JSON.stringify(saved()).replace(words, JSON.stringify(name).slice(1, -1)),
  );
  for (const output of ['html', 'svg', 'markdown']) {
    const rendered = RENDERERS[output](results, compare(results, results));
    expect(rendered).toContain('img src=x');
    expect(rendered).not.toMatch(/(?<!\\)<img|x\\?>\|/);
    expect(rendered).not.toContain('\x1b');
  }
  expect(escapeTerminal(`${name}\n`)).toBe('"><img src=x>| [2J\n');
});

test('a time that rounds up takes the next unit', () => {
  expect([0.25, 999.4, 999.6, 2.5e9].map(duration)).toEqual(['0.25 ns', '999 ns', '1 µs', '2.5 s']);
});
