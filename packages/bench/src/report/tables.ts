import {
  type CaseResult,
  type Entry,
  isMeasured,
  type VariantResult,
  type Verdict,
  variantName,
} from '../results/format.js';
import { baseline, fastest, speedup } from '../results/ranking.js';
import { median, spread } from '../results/statistics.js';

/** Cells of plain text. Each output escapes them in its own way. */
export interface Table {
  head: string[];
  rows: string[][];
  /** How many leading columns hold words; the rest hold numbers. */
  textColumns: number;
}

export interface Section {
  heading: string;
  table: Table;
}

/** Three significant digits, never in exponent form. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

/** From the lowest value to the highest. Runs differ by too much for a third digit to mean anything. */
export function span(values: number[], suffix: string): string {
  if (values.length === 0) return '';
  const ends = [Math.min(...values), Math.max(...values)];
  return [...new Set(ends.map((end) => figure(Number(end.toPrecision(2))) + suffix))].join(' to ');
}

function scaled(value: number, units: string[]): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return figure(rounded / 1000 ** power) + units[power];
}

export const duration = (ns: number): string => scaled(ns, [' ns', ' µs', ' ms', ' s']);
export const rate = (perSecond: number): string => scaled(perSecond, ['', ' k', ' M', ' G']);

const METRICS = new Map<string, [heading: string, show: (value: number) => string]>([
  ['p50', ['p50', duration]],
  ['p99', ['p99', duration]],
  ['bytes', ['bytes/item', figure]],
  ['idleCpu', ['idle CPU', (percent) => `${percent.toFixed(1)}%`]],
]);

export function label({ name, role, note }: Entry): string {
  const remarks = [role === 'floor' ? 'floor' : '', note].filter(Boolean);
  return remarks.length > 0 ? `${name} (${remarks.join(', ')})` : name;
}

/** The measured implementations. */
export function variantTable({ params, entries }: VariantResult, unit: string): Table {
  const measured = entries.filter(isMeasured);
  const base = baseline(entries);
  if (!base) return { head: [], rows: [], textColumns: 0 };
  const metrics = [...new Set(measured.flatMap((entry) => Object.keys(entry.metrics)))];
  const headings = metrics.map((metric) => METRICS.get(metric)?.[0] ?? metric);
  return {
    head: [
      variantName(params),
      `time/${unit}`,
      'spread',
      'a second',
      `rate vs ${base.name}`,
      ...headings,
    ],
    textColumns: 1,
    rows: measured.map((entry) => [
      label(entry),
      duration(median(entry.samples)),
      entry.samples.length > 1 ? `±${(spread(entry.samples) * 100).toFixed(0)}%` : '',
      rate(1e9 / median(entry.samples)),
      `${figure(speedup(entry, base))}x`,
      ...metrics.map((metric) =>
        Object.hasOwn(entry.metrics, metric)
          ? (METRICS.get(metric)?.[1] ?? figure)(entry.metrics[metric])
          : '',
      ),
    ]),
  };
}

/** One line for each implementation that was skipped or failed. */
export function absences({ entries }: VariantResult): string[] {
  return entries.flatMap((entry) =>
    isMeasured(entry) ? [] : `${entry.name} ${entry.status}: ${entry.reason}`,
  );
}

/** The variants in which a peer or a reference is faster than the fastest of ours. */
export function lossTable(cases: CaseResult[]): Table {
  const rows = cases.flatMap(({ id, variants }) =>
    variants.flatMap(({ params, entries }) => {
      const ours = fastest(entries, 'ours');
      return [fastest(entries, 'peer'), fastest(entries, 'reference')].flatMap((rival) => {
        if (!ours || !rival || speedup(rival, ours) <= 1) return [];
        const where = `${id} ${variantName(params)}`.trim();
        return [[where, rival.name, ours.name, `${figure(speedup(rival, ours))}x`]];
      });
    }),
  );
  return { head: ['case', 'faster', 'than', 'by'], textColumns: 3, rows };
}

/** The verdicts of several cases, each with its case in front. */
export function targetTable(cases: CaseResult[]): Table {
  const { head, textColumns } = verdictTable([]);
  const rows = cases.flatMap(({ id, targets }) =>
    verdictTable(targets).rows.map((r) => [id, ...r]),
  );
  return { head: ['case', ...head], textColumns: textColumns + 1, rows };
}

export function wanted({ bound, limit, isRatio }: Verdict): string {
  return `${bound === 'atLeast' ? '≥' : '≤'} ${figure(limit)}${isRatio ? 'x' : ''}`;
}

export function verdictTable(verdicts: Verdict[]): Table {
  return {
    head: ['', '', 'outcome', 'wanted', 'measured'],
    textColumns: 3,
    rows: verdicts.map((verdict) => {
      const { subject, kind, isRatio, measured, status } = verdict;
      const shown = measured === undefined ? '' : figure(measured) + (isRatio ? 'x' : '');
      return [kind, subject, status, wanted(verdict), shown];
    }),
  };
}
