import { mismatch } from '@syncraft/core/internal';

/** Copies the argument of `waitForOneOf`. A string is refused, since it would iterate as letters. */
export function checkCandidates<T>(values: Iterable<T>): T[] {
  if (typeof values !== 'object' || typeof values?.[Symbol.iterator] !== 'function') {
    throw new TypeError(mismatch('values', 'an array or another iterable object', values));
  }
  const candidates = [...values];
  if (candidates.length === 0) throw new RangeError('values must have at least one item, got none');
  return candidates;
}
