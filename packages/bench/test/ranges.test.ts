import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rangeChart, rangeSections } from '../dist/report/ranges.js';
import { local, runCli, scratchFolder } from './run-cli.js';

const SAVED = local('fixtures/results-v1.json');

const entry = (name, role, ns) => ({
  name,
  role,
  status: 'ok',
  operations: 1,
  samples: [ns],
  metrics: {},
});

/** A run in which ours takes `ours` ns on real data, and two uses of one peer take the others. */
function runOf([ours, port, polled], machine = {}) {
  const run = JSON.parse(readFileSync(SAVED, 'utf8'));
  const rival = port < polled ? 'port' : 'port, polled';
  const measured = Math.min(port, polled) / ours;
  const entries = [
    entry('Ours', 'ours', ours),
    entry('port', 'peer', port),
    entry('port, polled', 'peer', polled),
  ];
  run.cases.push({
    id: 'real-data/send',
    title: 'Sends',
    unit: 'message',
    variants: [{ params: { data: 'lines' }, label: 'Send a <line>', entries }],
    targets: [
      {
        ...{ subject: `Ours: rate against ${rival}, the fastest of 2`, kind: 'target' },
        ...{ bound: 'atLeast', limit: 2, isRatio: true, measured },
        status: measured >= 2 ? 'met' : 'missed',
      },
    ],
  });
  return { ...run, machine: { ...run.machine, node: '20.0.0', ...machine } };
}

// The second run's machine was ten times slower, which must not widen the range.
const RUNS = [
  runOf([10, 30, 40]),
  runOf([100, 200, 150]),
  runOf([20, 90, 80]),
  runOf([10, 5, 6], { bun: '1.5.0' }),
];

const tableOf = (heading) => rangeSections(RUNS).find((one) => one.heading === heading).table;

test('a range holds the ratios within each run, with a column for each runtime', () => {
  expect(tableOf('Main table')).toMatchObject({
    head: ['Work', 'Ours', 'Against', 'Our time on Node 20.0.0', 'Node 20.0.0', 'Bun 1.5.0'],
    rows: [['Send a <line>', 'Ours', 'port', '20 ns', '1.5x to 4x', '0.5x']],
  });
});

test('a target is one row, real data first, whichever peer was the fastest in a run', () => {
  expect(tableOf('Targets').rows[0]).toEqual([
    ...['real-data/send', 'target', 'Ours: rate against the fastest of 2'],
    ...['≥ 2x', '2 of 3', '1.5x to 4x', '0.5x'],
  ]);
});

test('the losses are those of the first runtime', () => {
  const works = tableOf('Where another is faster').rows.map(([work]) => work);
  expect(works).toEqual(['queues/example size=1000']);
});

test('the chart shows the main table, and its labels stay text', () => {
  const chart = rangeChart(RUNS);
  expect(chart).toContain('1.5x to 4x');
  expect(chart).not.toMatch(/<line>|queues\/example|NaN/);
});

test('--merge takes several files, old ones among them, and then a filter', async () => {
  const folder = scratchFolder();
  for (const i of [0, 1]) writeFileSync(join(folder, `${i}.json`), JSON.stringify(RUNS[i]));
  const args = ['--merge', '0.json', '1.json', SAVED, 'real-data', '--markdown', '--svg'];
  const { status, stdout } = await runCli(args, { folder });
  const file = (extension) => readFileSync(join(folder, `bench-report.${extension}`), 'utf8');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^2 runs on Node 20.0.0/);
  expect(file('md')).toContain('| Send a \\<line\\> | Ours | port | 55 ns | 1.5x to 3x |');
  expect(file('md')).not.toContain('queues/example');
  expect(file('svg')).toContain('1.5x to 3x');
});
