// The tables and the chart of several runs, with each ratio from its lowest to its highest.
import { type Results, runtimeName } from '../results/format.js';
import {
  type ByRuntime,
  type RatioRange,
  ratioRanges,
  runtimesOf,
  subjectOf,
  verdictRanges,
} from '../results/ranges.js';
import { fastest } from '../results/ranking.js';
import { median } from '../results/statistics.js';
import { meets } from '../results/targets.js';
import { ratioChart } from './charts/ratios.js';
import { count } from './summary.js';
import { duration, type Section, span, type Table, wanted } from './tables.js';

/** Ways of using one peer share its name up to a comma, as `MessagePort, polled` does. */
function names(all: Set<string>): string {
  return [...new Set([...all].map((name) => name.split(',')[0]))].join(' or ');
}

function cells(values: ByRuntime, runtimes: string[], suffix = 'x'): string[] {
  return runtimes.map((runtime) => span(values.get(runtime) ?? [], suffix));
}

/** A runtime on which none of the rows ran gets no column. */
function ratioTable(ranges: RatioRange[], all: string[]): Table {
  const runtimes = all.filter((runtime) => ranges.some(({ ratios }) => ratios.has(runtime)));
  return {
    head: ['Work', 'Ours', 'Against', `Our time on ${runtimes[0]}`, ...runtimes],
    textColumns: 3,
    rows: ranges.map(({ id, label, ours, rivals, times, ratios }) => {
      const own = times.get(runtimes[0]);
      const time = own ? duration(median(own)) : '';
      return [label ?? id, names(ours), names(rivals), time, ...cells(ratios, runtimes)];
    }),
  };
}

/** Where even the fastest of ours was slower in most runs on the first runtime. */
function losses(runs: Results[], runtime: string): RatioRange[] {
  return (['peer', 'reference'] as const)
    .flatMap((role) => ratioRanges(runs, (entries) => fastest(entries, 'ours'), role))
    .filter(({ ratios }) => median(ratios.get(runtime) ?? [1]) < 1);
}

function verdictTable(runs: Results[], runtimes: string[]): Table {
  return {
    head: ['Case', '', '', 'Wanted', `Met on ${runtimes[0]}`, ...runtimes],
    textColumns: 3,
    rows: verdictRanges(runs).map(({ id, verdict, measured }) => {
      const first = measured.get(runtimes[0]) ?? [];
      const met = first.filter((value) => meets(verdict, value)).length;
      const values = cells(measured, runtimes, verdict.isRatio ? 'x' : '');
      const tally = `${met} of ${first.length}`;
      return [id, verdict.kind, verdict.subject, wanted(verdict), tally, ...values];
    }),
  };
}

/** How many runs there were, and where. */
export function rangeConditions(runs: Results[]): string {
  const places = runs.map(({ machine, settings }) => {
    const { cpu, cores, platform } = machine;
    const caution = settings.quick ? '; quick, so the figures are rough' : '';
    return `${runtimeName(machine)} (${cpu}, ${count(cores, 'core')}, ${platform}${caution})`;
  });
  const tallies = [...new Set(places)].map(
    (place) => `${count(places.filter((other) => other === place).length, 'run')} on ${place}`,
  );
  return `${tallies.join('; ')}. Each range is our rate over the rival's, from the lowest run to the highest.`;
}

export function rangeSections(runs: Results[]): Section[] {
  const runtimes = runtimesOf(runs);
  const ranges = ratioRanges(runs, subjectOf, 'peer');
  const labelled = ranges.filter(({ label }) => label !== undefined);
  const others = ranges.filter(({ label }) => label === undefined);
  return [
    { heading: 'Main table', table: ratioTable(labelled, runtimes) },
    { heading: 'Where another is faster', table: ratioTable(losses(runs, runtimes[0]), runtimes) },
    { heading: 'Other cases with a peer', table: ratioTable(others, runtimes) },
    { heading: 'Targets', table: verdictTable(runs, runtimes) },
  ].filter(({ table }) => table.rows.length > 0);
}

/** The main table on the first runtime, or every variant if none of them has a label. */
export function rangeChart(runs: Results[]): string | undefined {
  const [runtime] = runtimesOf(runs);
  const ranges = ratioRanges(runs, subjectOf, 'peer').filter(({ ratios }) => ratios.has(runtime));
  const labelled = ranges.filter(({ label }) => label !== undefined);
  return ratioChart(
    `Rate against the fastest peer on ${runtime}, from the lowest run to the highest`,
    (labelled.length > 0 ? labelled : ranges).map(({ id, label, ours, rivals, ratios }) => ({
      name: label ?? id,
      detail: `${names(ours)} vs ${names(rivals)}`,
      ratios: ratios.get(runtime) as number[],
    })),
  );
}
