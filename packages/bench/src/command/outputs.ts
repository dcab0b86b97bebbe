import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { overviewChart } from '../report/charts/ratios.js';
import { sweepCharts } from '../report/charts/sweep.js';
import type { Comparison } from '../report/comparison.js';
import { htmlReport } from '../report/html.js';
import { markdownRanges, markdownReport } from '../report/markdown.js';
import { rangeChart } from '../report/ranges.js';
import type { Results } from '../results/format.js';
import { messageOf, UsageError } from '../usage-error.js';
import type { Output } from './options.js';

function chart({ cases }: Results): string {
  const svg = (cases.length === 1 && sweepCharts(cases[0])[0]) || overviewChart(cases);
  if (!svg) throw new Error('a chart needs a case with a peer, or a single case with a sweep');
  return `${svg}\n`;
}

export const RENDERERS: Record<Output, (results: Results, comparison?: Comparison) => string> = {
  json: (results) => `${JSON.stringify(results, null, 2)}\n`,
  html: htmlReport,
  markdown: markdownReport,
  svg: chart,
};

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Run before measuring, so that a mistyped path does not cost a whole run. */
export function checkWritable(path: string): void {
  writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    accessSync(existing ? path : `${dirname(path)}/`, constants.W_OK);
  });
}

export function writeOutput(
  output: Output,
  path: string,
  results: Results,
  comparison?: Comparison,
): void {
  writing(path, () => writeFileSync(path, RENDERERS[output](results, comparison)));
}

/** `--merge` allows only these two outputs. */
export function writeRanges(output: Output, path: string, runs: Results[]): void {
  writing(path, () => {
    const content = output === 'svg' ? rangeChart(runs)?.concat('\n') : markdownRanges(runs);
    if (!content) throw new Error('a chart needs a case with a peer');
    writeFileSync(path, content);
  });
}
