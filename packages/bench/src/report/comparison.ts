import {
  type CaseResult,
  isMeasured,
  type Measured,
  matches,
  type Results,
  type VariantResult,
  variantName,
} from '../results/format.js';
import { baseline, speedup } from '../results/ranking.js';
import { median } from '../results/statistics.js';
import { duration, figure, type Table } from './tables.js';

/** A smaller change of rate is never called one: two runs of the same code differ by this much. */
const NOISE = 0.1;

function counterpart(old: Results, { id }: CaseResult, { params }: VariantResult) {
  return old.cases
    .find((result) => result.id === id)
    ?.variants.find((other) => matches(other.params, params) && matches(params, other.params));
}

function measured(variant: VariantResult | undefined, name?: string): Measured | undefined {
  return variant?.entries.filter(isMeasured).find((entry) => entry.name === name);
}

/** A change counts only if the rounds of the two runs do not overlap. */
function change(now: Measured, then: Measured): string {
  const ratio = speedup(now, then);
  const below = (a: Measured, b: Measured) => Math.max(...a.samples) < Math.min(...b.samples);
  if (ratio > 1 + NOISE && below(now, then)) return 'faster';
  if (1 / ratio > 1 + NOISE && below(then, now)) return 'slower';
  return 'within noise';
}

function variantRows(where: string, variant: VariantResult, old?: VariantResult): string[][] {
  const base = baseline(variant.entries);
  const oldBase = measured(old, base?.name);
  return variant.entries.map((now) => {
    const then = measured(old, now.name);
    const before = then ? duration(median(then.samples)) : '';
    if (!isMeasured(now)) return [where, now.name, now.status, before, '', '', ''];
    const after = duration(median(now.samples));
    if (!then) return [where, now.name, 'new', '', after, '', ''];
    // The baseline ran beside it both times, so dividing by it takes the machine out.
    const relative =
      base && oldBase && base !== now
        ? `${figure(speedup(now, then) / speedup(base, oldBase))}x`
        : '';
    const ratio = `${figure(speedup(now, then))}x`;
    return [where, now.name, change(now, then), before, after, ratio, relative];
  });
}

export interface Comparison {
  notes: string[];
  table: Table;
}

export function compare(results: Results, old: Results): Comparison {
  const rows = results.cases.flatMap((result) =>
    result.variants.flatMap((variant) => {
      const where = `${result.id} ${variantName(variant.params)}`.trim();
      return variantRows(where, variant, counterpart(old, result, variant));
    }),
  );
  const notes = [`Compared with the run of ${old.date}.`];
  for (const key of ['cpu', 'cores', 'platform', 'node', 'bun'] as const) {
    if (old.machine[key] === results.machine[key]) continue;
    notes.push(
      `Machine differs in ${key}: ${old.machine[key] ?? 'none'} then, ${results.machine[key] ?? 'none'} now.`,
    );
  }
  if (old.settings.roundMs !== results.settings.roundMs) {
    notes.push(`A round took ${old.settings.roundMs} ms then, ${results.settings.roundMs} ms now.`);
  }
  const absent = old.cases.filter(({ id }) => !results.cases.some((result) => result.id === id));
  if (absent.length > 0) notes.push(`Cases only in that run: ${absent.length}.`);
  const head = ['case', '', 'change', 'then', 'now', 'rate', 'net of baseline'];
  return { notes, table: { head, rows, textColumns: 3 } };
}
