import { availableParallelism, cpus } from 'node:os';
import { compare } from '../report/comparison.js';
import { escapeTerminal } from '../report/escape.js';
import { rangeConditions, rangeSections } from '../report/ranges.js';
import { conditions, tally } from '../report/summary.js';
import { caseText, comparisonText, sectionText } from '../report/text.js';
import { type CaseResult, FORMAT, type Results, VERSION, variantName } from '../results/format.js';
import { readResults } from '../results/read.js';
import { judge } from '../results/targets.js';
import { measureVariant } from '../run/runner.js';
import { findRuntime, type Runtime } from '../run/runtime.js';
import { UsageError } from '../usage-error.js';
import { chooseCases, chooseRuns, listing, type PlannedCase } from './choose.js';
import { HELP, type Options, parseOptions } from './options.js';
import { checkWritable, RENDERERS, writeOutput, writeRanges } from './outputs.js';
import { Progress } from './progress.js';

/** The tables go to standard error when standard output carries the JSON. */
function print(options: Options, text: string): void {
  process[options.printsJson ? 'stderr' : 'stdout'].write(`${escapeTerminal(text)}\n`);
}

function emptyResults({ run, selection }: Options, { node, bun }: Runtime): Results {
  return {
    format: FORMAT,
    version: VERSION,
    date: new Date().toISOString(),
    machine: {
      cpu: cpus()[0]?.model.trim() ?? 'unknown CPU',
      cores: availableParallelism(),
      platform: `${process.platform} ${process.arch}`,
      node,
      bun,
    },
    settings: { rounds: run.rounds, roundMs: run.roundMs, quick: selection.quick },
    cases: [],
  };
}

function conclude(options: Options, results: Results, old: Results | undefined): void {
  const comparison = old && compare(results, old);
  if (comparison) print(options, comparisonText(comparison));
  print(options, tally(results));
  if (options.printsJson) process.stdout.write(RENDERERS.json(results));
  for (const [output, path] of options.files) {
    writeOutput(output, path, results, comparison);
    print(options, `Wrote ${path}`);
  }
}

async function measureCase(
  { id, url, definition, plannedVariants, targets, variants: declared, hasThreads }: PlannedCase,
  options: Options,
  { execPath, bun }: Runtime,
  progress: Progress,
): Promise<CaseResult> {
  // A short warm-up cannot wait for a compiler that spinning threads keep off the cores.
  const flags =
    options.selection.quick && hasThreads && !bun ? ['--no-concurrent-recompilation'] : [];
  const run = { ...options.run, execPath, nodeArgs: [...flags, ...options.run.nodeArgs] };
  const variants = [];
  for (const variant of plannedVariants) {
    progress.begin(id, variantName(variant.params));
    const { params, entries } = await measureVariant(url, variant, run);
    progress.advance(entries.length);
    if (entries.some(({ status }) => status === 'failed')) process.exitCode = 1;
    variants.push({ params, label: definition.label?.(params), entries });
  }
  const { title, unit } = definition;
  return { id, title, unit, variants, targets: judge(targets, variants, declared) };
}

async function measure(options: Options, planned: PlannedCase[], old?: Results): Promise<void> {
  const runtime = findRuntime(options.runtime);
  const results = emptyResults(options, runtime);
  const progress = new Progress(
    planned.flatMap(({ plannedVariants }) =>
      plannedVariants.flatMap((variant) => variant.implementations),
    ).length,
  );
  const stop = (status: number) => () => {
    progress.clear();
    print(options, 'Interrupted.');
    try {
      if (results.cases.length > 0) conclude(options, results, old);
    } finally {
      process.exit(status);
    }
  };
  process.on('SIGINT', stop(130)).on('SIGTERM', stop(143));
  print(options, `${conditions(results)}\n`);
  for (const one of planned) {
    const result = await measureCase(one, options, runtime, progress);
    results.cases.push(result);
    print(options, caseText(result));
  }
  conclude(options, results, old);
}

function reportRanges(options: Options): void {
  const runs = chooseRuns(options.merge.map(readResults), options);
  print(
    options,
    [`${rangeConditions(runs)}\n`, ...rangeSections(runs).map(sectionText)].join('\n'),
  );
  for (const [output, path] of options.files) {
    writeRanges(output, path, runs);
    print(options, `Wrote ${path}`);
  }
}

async function perform(options: Options, casesFolder: string): Promise<void> {
  if (options.help) return print(options, HELP);
  for (const path of options.files.values()) checkWritable(path);
  if (options.merge.length > 0) return reportRanges(options);
  const old = options.compare ? readResults(options.compare) : undefined;
  if (options.from) {
    const [results] = chooseRuns([readResults(options.from)], options);
    print(options, [`${conditions(results)}\n`, ...results.cases.map(caseText)].join('\n'));
    return conclude(options, results, old);
  }
  const planned = await chooseCases(casesFolder, options);
  if (options.list) return print(options, planned.map(listing).join('\n'));
  return measure(options, planned, old);
}

/** Runs the command line of this process on the cases under a folder. */
export async function main(casesFolder: string): Promise<void> {
  // A reader such as `head` has seen enough.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
  try {
    // `npm run` moves to the package's root, and notes where it was called.
    const isScript = process.env.npm_lifecycle_event === 'bench';
    const folder = (isScript && process.env.INIT_CWD) || process.cwd();
    process.chdir(folder);
    await perform(parseOptions(process.argv.slice(2), folder), casesFolder);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(escapeTerminal(error.message));
    process.exitCode = 2;
  }
}
