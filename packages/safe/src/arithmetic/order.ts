import { badNumber, describe, mismatch } from '@syncraft/core/internal';

/** `number` or `bigint`, without the literal types of the arguments. */
type Widened<T> = T extends number ? number : bigint;

function check<T>(name: string, value: T, like: unknown = value): T {
  const isNumeric =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value));
  if (!isNumeric) throw badNumber(name, 'a bigint, or a number other than NaN', value);
  if (typeof value !== typeof like) throw new TypeError(mismatch(name, `a ${typeof like}`, value));
  return value;
}

function isOrdered<T extends number | bigint>(a: T, b: T): boolean {
  return check('a', a) <= check('b', b, a);
}

/** Of two values that differ only in sign, the negative one is first. */
function isOrderedByAbs<T extends number | bigint>(a: T, b: T): boolean {
  const sizeOfA = check('a', a) < 0 ? -a : a;
  const sizeOfB = check('b', b, a) < 0 ? -b : b;
  return sizeOfA === sizeOfB ? a <= b : sizeOfA < sizeOfB;
}

/** The lesser of two numbers, or of two bigints. */
export function min<T extends number | bigint>(a: T, b: T): Widened<T>;
export function min<T extends number | bigint>(a: T, b: T): T {
  return isOrdered(a, b) ? a : b;
}

/** The greater of two numbers, or of two bigints. */
export function max<T extends number | bigint>(a: T, b: T): Widened<T>;
export function max<T extends number | bigint>(a: T, b: T): T {
  return isOrdered(a, b) ? b : a;
}

/** Both values, the lesser first. */
export function bounds<T extends number | bigint>(a: T, b: T): [low: Widened<T>, high: Widened<T>];
export function bounds<T extends number | bigint>(a: T, b: T): [T, T] {
  return isOrdered(a, b) ? [a, b] : [b, a];
}

/** The value nearer to zero, with its sign. On a tie, the negative one. */
export function minByAbs<T extends number | bigint>(a: T, b: T): Widened<T>;
export function minByAbs<T extends number | bigint>(a: T, b: T): T {
  return isOrderedByAbs(a, b) ? a : b;
}

/** The value farther from zero, with its sign. On a tie, the positive one. */
export function maxByAbs<T extends number | bigint>(a: T, b: T): Widened<T>;
export function maxByAbs<T extends number | bigint>(a: T, b: T): T {
  return isOrderedByAbs(a, b) ? b : a;
}

/** `[minByAbs(a, b), maxByAbs(a, b)]`. */
export function boundsByAbs<T extends number | bigint>(
  a: T,
  b: T,
): [near: Widened<T>, far: Widened<T>];
export function boundsByAbs<T extends number | bigint>(a: T, b: T): [T, T] {
  return isOrderedByAbs(a, b) ? [a, b] : [b, a];
}

/** The nearest value from `low` to `high`. An end that is `undefined` is open. */
export function clamp<T extends number | bigint>(
  value: T,
  low: T | undefined,
  high?: T,
): Widened<T>;
export function clamp<T extends number | bigint>(value: T, low: T | undefined, high?: T): T {
  check('value', value);
  if (low !== undefined) check('low', low, value);
  if (high !== undefined) check('high', high, value);
  if (low !== undefined && high !== undefined && low > high) {
    throw new RangeError(mismatch('high', `at least low, which is ${describe(low)}`, high));
  }
  if (low !== undefined && value < low) return low;
  return high !== undefined && value > high ? high : value;
}
