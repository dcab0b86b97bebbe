import type { CaseResult, Results } from '../results/format.js';
import type { Comparison } from './comparison.js';
import { escapeMarkdown as safe } from './escape.js';
import { rangeConditions, rangeSections } from './ranges.js';
import { conditions, tally } from './summary.js';
import { absences, lossTable, type Table, targetTable, variantTable } from './tables.js';

function table({ head, rows, textColumns }: Table): string[] {
  if (rows.length === 0) return [];
  const line = (cells: string[]) => `| ${cells.map(safe).join(' | ')} |`;
  const rule = head.map((_, i) => (i < textColumns ? '---' : '--:'));
  return [[head, rule, ...rows].map(line).join('\n')];
}

function section(heading: string, blocks: string[]): string[] {
  return blocks.length > 0 ? [`## ${heading}`, ...blocks] : [];
}

function caseBlocks({ id, title, unit, variants }: CaseResult): string[] {
  const absent = new Set(variants.flatMap(absences));
  return [
    `### ${safe(id)}`,
    `${safe(title)}.`,
    ...variants.flatMap((variant) => table(variantTable(variant, unit))),
    ...[...absent].map(safe),
  ];
}

/** The tables, from the second heading level down, to go under a page's own introduction. */
export function markdownReport(results: Results, comparison?: Comparison): string {
  const blocks = [
    safe(`${conditions(results)} ${tally(results)}`),
    ...section('Targets', table(targetTable(results.cases))),
    ...section('Where another is faster', table(lossTable(results.cases))),
    ...section(
      'Changes',
      comparison ? [safe(comparison.notes.join(' ')), ...table(comparison.table)] : [],
    ),
    ...section('Cases', results.cases.flatMap(caseBlocks)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** The same for several runs, with a range in place of each ratio. */
export function markdownRanges(runs: Results[]): string {
  const sections = rangeSections(runs).flatMap((one) => section(one.heading, table(one.table)));
  return `${[safe(rangeConditions(runs)), ...sections].join('\n\n')}\n`;
}
