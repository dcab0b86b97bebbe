import { badNumber, checkFunction, describe, mismatch } from '@syncraft/core/internal';

/** As for `Array.prototype.sort`: negative if `a` comes out before `b`, and 0 for a tie. */
export type Comparator<T> = (a: T, b: T) => number;

/** Smallest first, by `<`. */
export function naturalOrder<T>(a: T, b: T): number {
  if (a < b) return -1;
  if (a > b) return 1;
  if (a <= b) return 0;
  throw new TypeError(mismatch('item', `comparable with ${describe(b)}`, a));
}

export function checkComparator<T>(compare: Comparator<T> | undefined): Comparator<T> {
  return compare === undefined ? naturalOrder : checkFunction('compare', compare);
}

/** Refuses an item that needs a comparator and has none: `<` would call any two objects equal. */
export function checkItem<T>(item: T, compare: Comparator<T>): T {
  if (compare !== naturalOrder || typeof item === 'string' || typeof item === 'bigint') return item;
  if ((typeof item === 'number' || item instanceof Date) && !Number.isNaN(+item)) return item;
  throw badNumber('item', 'a number, bigint, string or Date, unless compare is given', item);
}
