import { appendFileSync } from 'node:fs';

/** Whether to run the long set. */
export const isDeep = process.env.DEEP === '1';

/** Adds to the totals that `npm run test:deep` prints for the test file at `path`. */
export function reportCounts(path: string, counts: Record<string, number>): void {
  const file = process.env.SYNCRAFT_COUNTS;
  if (file) appendFileSync(file, `${JSON.stringify({ path, counts })}\n`);
}
