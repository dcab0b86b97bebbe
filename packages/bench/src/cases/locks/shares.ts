import { type Context, sum } from '../../index.js';

/** The `after` of a race for `n` operations: it reports how evenly the threads shared them, and sums them. */
export function tallyShares(report: Context['report']): (made: unknown, n: number) => number {
  return (made, n) => {
    const shares = made as number[];
    // 1 if all threads made equally many.
    if (shares.length > 1) report('least share', (Math.min(...shares) * shares.length) / n);
    return sum(shares);
  };
}
