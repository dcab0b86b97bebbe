import { type CaseResult, variantName } from '../results/format.js';
import type { Comparison } from './comparison.js';
import { absences, type Section, type Table, variantTable, verdictTable } from './tables.js';

function table({ head, rows, textColumns }: Table): string[] {
  if (rows.length === 0) return [];
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i].length)));
  const pad = (cell: string, i: number) => cell[i < textColumns ? 'padEnd' : 'padStart'](widths[i]);
  return [head, ...rows].map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export function caseText({ id, title, unit, variants, targets }: CaseResult): string {
  const lines = [`${id}: ${title}`];
  for (const variant of variants) {
    const measured = table(variantTable(variant, unit));
    const name = variantName(variant.params);
    if (measured.length === 0 && name) lines.push(`  ${name}`);
    lines.push(...measured, ...absences(variant).map((line) => `  ${line}`), '');
  }
  if (targets.length > 0) lines.push(...table(verdictTable(targets)), '');
  return lines.join('\n');
}

export function sectionText({ heading, table: cells }: Section): string {
  return [heading, ...table(cells), ''].join('\n');
}

export function comparisonText(comparison: Comparison): string {
  return [...comparison.notes, ...table(comparison.table), ''].join('\n');
}
