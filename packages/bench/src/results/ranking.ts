import type { Role } from '../case.js';
import { type Entry, isMeasured, type Measured } from './format.js';
import { median } from './statistics.js';

/** How many times the other's rate an entry reaches. */
export function speedup(entry: Measured, other: Measured): number {
  return median(other.samples) / median(entry.samples);
}

export function fastest(entries: Entry[], role?: Role): Measured | undefined {
  return entries
    .filter(isMeasured)
    .filter((entry) => role === undefined || entry.role === role)
    .sort((a, b) => speedup(b, a) - 1)[0];
}

/** What a variant's ratios refer to: the fastest peer, or failing that, the floor. */
export function baseline(entries: Entry[]): Measured | undefined {
  return fastest(entries, 'peer') ?? fastest(entries, 'floor') ?? fastest(entries);
}

/** The cases on real data say the most about a real program, so a report leads with them. */
export function realDataFirst<Row extends { id: string }>(rows: Row[]): Row[] {
  const rank = ({ id }: Row) => (id.includes('real-data') ? 0 : 1);
  return rows.toSorted((a, b) => rank(a) - rank(b));
}
