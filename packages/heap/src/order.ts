import {
  badNumber,
  checkBoolean,
  checkFunction,
  checkObject,
  describe,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';

/** As for `Array.prototype.sort`: negative if `a` comes out before `b`, and 0 for a tie. */
export type Comparator<T> = (a: T, b: T) => number;

export interface HeapOptions {
  /** Items that compare equal come out in the order they went in. Off by default, as it is slower. */
  stable?: boolean | undefined;
}

/** An item with its arrival number, which breaks ties. */
export interface Stamped<T> {
  readonly item: T;
  readonly arrival: number;
}

/** Smallest first, by `<`. */
function naturalOrder<T>(a: T, b: T): number {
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
  if ((typeof item === 'number' || isDate(item)) && !Number.isNaN(+item)) return item;
  throw badNumber('item', 'a number, bigint, string or Date, unless compare is given', item);
}

/** Also true for a date of another realm. */
function isDate(item: unknown): item is Date {
  try {
    Date.prototype.getTime.call(item);
    return true;
  } catch {
    return false;
  }
}

/** A change from inside a comparison would move items under the sift that is going on. */
export function reentered(): TypeError {
  return new TypeError('compare must not use the heap that called it');
}

export function isStable(type: string, options: HeapOptions = {}): boolean {
  warnUnknownOptions(type, options, ['stable']);
  const { stable = false } = checkObject('options', options);
  return checkBoolean('stable', stable);
}

export function orderOfStamped<T>(compare: Comparator<T>, stable: boolean): Comparator<Stamped<T>> {
  if (!stable) return (a, b) => compare(a.item, b.item);
  return (a, b) => {
    const order = compare(a.item, b.item);
    // NaN is a tie, as for `sort`: subtracting two infinite priorities gives it.
    return order === 0 || Number.isNaN(order) ? a.arrival - b.arrival : order;
  };
}
