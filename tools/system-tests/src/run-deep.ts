// `npm run test:deep [-- filter...]`: runs the long set, and prints its counts as Markdown.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';

const ROOT = join(import.meta.dirname, '../../..');
const ALL = ['.schedules.test.', 'tools/system-tests/'];

const EXPLORED = {
  scenarios: 'Scenarios',
  complete: 'Enumerated in full',
  schedules: 'Enumerated schedules',
  samples: 'Sampled schedules',
  deaths: 'Deaths',
  histories: 'Distinct histories',
  steps: 'Atomic steps',
};
const FREE_RUNNING = {
  terminations: '`worker.terminate()` calls',
  holdersTerminated: 'Of those, on the holder of a `SharedMutex`',
  freeRunningCalls: 'Recorded calls judged linearizable',
  soakOperations: 'Soak: operations on 8 threads',
  heapsGrowthKiB: 'Soak: growth of the 8 heaps, KiB',
  mapGrowthKiB: 'Soak: growth of the map, KiB',
  processGrowthKiB: 'Soak: growth of the process, KiB',
};

interface Counted {
  area: string;
  name: string;
  counts: Record<string, number>;
}

function runTests(filters: string[]): { status: number; records: Counted[] } {
  const folder = mkdtempSync(join(tmpdir(), 'syncraft-deep-'));
  const file = join(folder, 'counts.jsonl');
  writeFileSync(file, '');
  const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
  const { status } = spawnSync(process.execPath, [vitest, 'run', ...filters], {
    cwd: ROOT,
    env: { ...process.env, DEEP: '1', SYNCRAFT_COUNTS: file },
    stdio: 'inherit',
  });
  const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  rmSync(folder, { recursive: true });
  const records = lines.map((line) => {
    const { path, counts } = JSON.parse(line);
    const [area, name] = relative(ROOT, path).split(sep);
    return { area, name, counts };
  });
  return { status: status ?? 1, records };
}

function total(records: Counted[], key: string): string {
  return records.reduce((sum, { counts }) => sum + (counts[key] ?? 0), 0).toLocaleString('en-US');
}

function printTable(head: string[], rows: string[][]): void {
  const rule = head.map((_, i) => (i === 0 ? '---' : '---:'));
  if (rows.length === 0) return;
  console.log(`\n${[head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

function printCounts(records: Counted[]): void {
  // The kit's tests of itself say nothing about the packages.
  const explored = records.filter(({ area, counts }) => area === 'packages' && counts.scenarios);
  const row = (label: string, some: Counted[]): string[] => [
    label,
    ...Object.keys(EXPLORED).map((key) => total(some, key)),
  ];
  const rows = [...new Set(explored.map(({ name }) => name))].sort().map((name) =>
    row(
      `\`${name}\``,
      explored.filter((record) => record.name === name),
    ),
  );
  printTable(
    ['Package', ...Object.values(EXPLORED)],
    rows.length > 1 ? [...rows, row('All', explored)] : rows,
  );
  printTable(
    ['Free-running check', 'Count'],
    Object.entries(FREE_RUNNING)
      .filter(([key]) => records.some(({ counts }) => key in counts))
      .map(([key, label]) => [label, total(records, key)]),
  );
}

const filters = process.argv.slice(2);
const { status, records } = runTests(filters.length > 0 ? filters : ALL);
printCounts(records);
if (status !== 0) console.log('\nTests failed, so these counts are partial.');
process.exitCode = status;
