import { type CaseResult, type Results, variantName } from '../results/format.js';
import { Catalog, type LoadedCase } from '../run/catalog.js';
import { containsAny, isSelected, type PlannedVariant, plan } from '../run/plan.js';
import { UsageError } from '../usage-error.js';
import type { Options } from './options.js';

export interface PlannedCase extends LoadedCase {
  plannedVariants: PlannedVariant[];
}

function filterIds(ids: string[], filters: string[]): string[] {
  const idle = filters.find((filter) => !ids.some((id) => containsAny(id, [filter])));
  if (idle === undefined) return ids.filter((id) => containsAny(id, filters));
  const families = [...new Set(ids.map((id) => id.split('/')[0]))].join(', ');
  throw new UsageError(`No case matches "${idle}". The families are ${families}; see --list.`);
}

function nothingLeft({ selection: { variants, only } }: Options): UsageError {
  const flags = [
    ...[...variants].map(([name, values]) => `--variant ${name}=${values.join(',')}`),
    ...only.map((name) => `--only ${name}`),
  ];
  if (flags.length === 0) return new UsageError('There are no results to report');
  return new UsageError(`Nothing in the chosen cases matches ${flags.join(' ')}. See --list.`);
}

/** What the options ask to be measured. */
export async function chooseCases(folder: string, options: Options): Promise<PlannedCase[]> {
  const catalog = await Catalog.open(folder);
  const extended: string[] = [];
  for (const path of options.add) extended.push(...(await catalog.add(path)));
  const ids =
    options.filters.length === 0 && extended.length > 0
      ? catalog.ids.filter((id) => extended.includes(id))
      : filterIds(catalog.ids, options.filters);
  const planned = [];
  for (const id of ids) {
    const loaded = await catalog.load(id);
    const plannedVariants = plan(loaded, options.selection);
    if (plannedVariants.length > 0) planned.push({ ...loaded, plannedVariants });
  }
  if (planned.length === 0) throw nothingLeft(options);
  return planned;
}

/** The parts of saved runs that the options ask for. Their verdicts stay as they were judged. */
export function chooseRuns(saved: Results[], options: Options): Results[] {
  const { selection } = options;
  const ids = filterIds(
    saved.flatMap(({ cases }) => cases.map(({ id }) => id)),
    options.filters,
  );
  const narrow = (result: CaseResult): CaseResult => ({
    ...result,
    variants: result.variants
      .filter(({ params }) => isSelected(params, selection))
      .map((variant) => ({
        ...variant,
        entries: variant.entries.filter(({ name }) => containsAny(name, selection.only)),
      }))
      .filter(({ entries }) => entries.length > 0),
  });
  const runs = saved
    .map((run) => ({
      ...run,
      cases: run.cases
        .filter(({ id }) => ids.includes(id))
        .map(narrow)
        .filter(({ variants }) => variants.length > 0),
    }))
    .filter(({ cases }) => cases.length > 0);
  if (runs.length === 0) throw nothingLeft(options);
  return runs;
}

export function listing({ id, definition, plannedVariants }: PlannedCase): string {
  const variants = plannedVariants.map(({ params }) => variantName(params)).filter(Boolean);
  const names = new Set(
    plannedVariants.flatMap(({ implementations }) => implementations.map(({ name }) => name)),
  );
  const lines = [`${id}: ${definition.title}`, `  implementations: ${[...names].join(' | ')}`];
  if (variants.length > 0) lines.push(`  variants: ${variants.join(' | ')}`);
  return lines.join('\n');
}
