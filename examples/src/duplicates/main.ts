import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { findDuplicates } from './find.js';
import { clearProgress, formatReport, printable, type Report, showProgress } from './report.js';

const MAX_THREADS = 256;
const USAGE = `Usage: npm start -- [folder] [--threads N] [--json]

Finds files with equal content under a folder, by default the installed dependencies.
  --threads N  hashing threads, 1 to ${MAX_THREADS} (default: one for each core)
  --json       print the result as JSON`;

async function main(): Promise<string> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      threads: { type: 'string', default: String(Math.min(availableParallelism(), MAX_THREADS)) },
      json: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return USAGE;
  const threads = Number(values.threads);
  if (!/^\d+$/.test(values.threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(
      `--threads must be an integer from 1 to ${MAX_THREADS}, got "${values.threads}"`,
    );
  }
  if (positionals.length > 1) throw new TypeError(`Expected one folder, got ${positionals.length}`);
  // npm runs scripts in the project's root, and keeps the user's own folder in INIT_CWD.
  if (positionals.length === 1) process.chdir(process.env.INIT_CWD ?? '.');
  const [folder = 'node_modules'] = positionals;
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new TypeError(`folder must be an existing folder, got "${folder}"`);
  }

  const start = performance.now();
  const tally = await findDuplicates(folder, threads, showProgress).finally(clearProgress);
  const groups = tally.groups();
  const report: Report = {
    folder,
    threads,
    milliseconds: Math.round(performance.now() - start),
    ...tally,
    wastedBytes: groups.reduce((sum, group) => sum + group.wastedBytes, 0),
    groups,
  };
  return values.json ? JSON.stringify(report, null, 2) : formatReport(report);
}

try {
  console.log(await main());
} catch (error) {
  console.error(printable((error as Error).message));
  process.exitCode = 1;
}
