// Merges several runs: each ratio is taken within one run, and then collected over the runs.
import type { Role } from '../case.js';
import {
  type Entry,
  isMeasured,
  type Measured,
  type Results,
  runtimeName,
  type Verdict,
  variantName,
} from './format.js';
import { fastest, realDataFirst, speedup } from './ranking.js';
import { median } from './statistics.js';

/** One value for each run, under the name of the runtime that it was measured on. */
export type ByRuntime = Map<string, number[]>;

export interface RatioRange {
  /** The case and the variant. */
  id: string;
  /** The work in words, if the case gave it a label. */
  label?: string;
  /** Which implementation is the fastest can differ from run to run. */
  ours: Set<string>;
  rivals: Set<string>;
  /** Our ns for each operation. */
  times: ByRuntime;
  /** Our rate over the rival's. */
  ratios: ByRuntime;
}

export interface VerdictRange {
  id: string;
  verdict: Verdict;
  measured: ByRuntime;
}

function append(values: ByRuntime, run: Results, value: number): void {
  const runtime = runtimeName(run.machine);
  values.set(runtime, [...(values.get(runtime) ?? []), value]);
}

/** The runtimes, in the order of the files. */
export function runtimesOf(runs: Results[]): string[] {
  return [...new Set(runs.map(({ machine }) => runtimeName(machine)))];
}

/** The implementation that a case is about: the first of ours. */
export function subjectOf(entries: Entry[]): Measured | undefined {
  const first = entries.find(({ role }) => role === 'ours');
  return isMeasured(first) ? first : undefined;
}

/** For each variant that has both, our implementation that `pick` chooses against the fastest rival. */
export function ratioRanges(
  runs: Results[],
  pick: (entries: Entry[]) => Measured | undefined,
  role: Role,
): RatioRange[] {
  const ranges = new Map<string, RatioRange>();
  for (const run of runs) {
    for (const result of run.cases) {
      for (const { params, label, entries } of result.variants) {
        const [ours, rival] = [pick(entries), fastest(entries, role)];
        if (!ours || !rival) continue;
        const id = `${result.id} ${variantName(params)}`.trim();
        const range: RatioRange = ranges.get(id) ?? {
          id,
          ours: new Set(),
          rivals: new Set(),
          times: new Map(),
          ratios: new Map(),
        };
        ranges.set(id, range);
        range.label ??= label;
        range.ours.add(ours.name);
        range.rivals.add(rival.name);
        append(range.times, run, median(ours.samples));
        append(range.ratios, run, speedup(ours, rival));
      }
    }
  }
  return realDataFirst([...ranges.values()]);
}

/** What each target and aim measured in each run. */
export function verdictRanges(runs: Results[]): VerdictRange[] {
  const ranges = new Map<string, VerdictRange>();
  for (const run of runs) {
    for (const { id, targets } of run.cases) {
      for (const found of targets) {
        if (found.measured === undefined) continue;
        const subject = found.subject.replace(/ against .*, (the fastest of \d+)$/, ' against $1');
        const key = JSON.stringify([id, subject, found.kind, found.limit]);
        const range = ranges.get(key) ?? {
          id,
          verdict: { ...found, subject },
          measured: new Map(),
        };
        ranges.set(key, range);
        append(range.measured, run, found.measured);
      }
    }
  }
  return realDataFirst([...ranges.values()]);
}
