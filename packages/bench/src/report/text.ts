import { type CaseResult, variantName } from '../results/format.js';
import { absences, type Table, variantTable, verdictTable } from './tables.js';

export function textTable({ head, rows, textColumns }: Table): string[] {
  if (rows.length === 0) return [];
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i].length)));
  const pad = (cell: string, i: number) => cell[i < textColumns ? 'padEnd' : 'padStart'](widths[i]);
  return [head, ...rows].map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export function caseText({ id, title, unit, variants, targets }: CaseResult): string {
  const lines = [`${id}: ${title}`];
  for (const variant of variants) {
    const table = variantTable(variant, unit);
    const name = variantName(variant.params);
    if (table.rows.length > 0) table.head[0] = name && `[${name}]`;
    else if (name) lines.push(`  [${name}]`);
    lines.push(...textTable(table), ...absences(variant).map((line) => `  ${line}`), '');
  }
  if (targets.length > 0) lines.push(...textTable(verdictTable(targets)), '');
  return lines.join('\n');
}
