import { badNumber, checkNumber, checkObject } from '@syncraft/core/internal';

/** Absorbs the rounding of long chains of double arithmetic, and leaves nine digits that must agree. */
const DEFAULT_RELATIVE = 1e-9;

/** Two floats are close if their difference is within either tolerance. */
export interface Tolerance {
  /** A fixed amount; 0 by default. Set it when comparing with zero, to which nothing is relatively close. */
  absolute?: number | undefined;
  /** A share of the larger magnitude; 1e-9 by default, or 0 if `absolute` is given. */
  relative?: number | undefined;
}

/** Whether two floats are equal within a tolerance. NaN is close to nothing, an infinity only to itself. */
export function isClose(a: number, b: number, tolerance: Tolerance = {}): boolean {
  if (typeof a !== 'number') throw badNumber('a', 'a number', a);
  if (typeof b !== 'number') throw badNumber('b', 'a number', b);
  const { absolute = 0 } = checkObject('tolerance', tolerance);
  const { relative = tolerance.absolute === undefined ? DEFAULT_RELATIVE : 0 } = tolerance;
  checkTolerance('absolute', absolute);
  checkTolerance('relative', relative);
  if (a === b) return true;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return false;
  const gap = Math.abs(a - b);
  return gap <= absolute || gap <= relative * Math.max(Math.abs(a), Math.abs(b));
}

/** 0 if `isClose`, otherwise -1 or 1. Closeness is not transitive, so do not sort by it. Refuses NaN. */
export function compareClose(a: number, b: number, tolerance?: Tolerance): -1 | 0 | 1 {
  if (isClose(checkNumber('a', a), checkNumber('b', b), tolerance)) return 0;
  return a < b ? -1 : 1;
}

function checkTolerance(name: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0)) {
    throw badNumber(name, 'a finite number, 0 or more', value);
  }
}
