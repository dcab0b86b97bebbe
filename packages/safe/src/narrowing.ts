import { checkFunction, mismatch } from '@syncraft/core/internal';

/** Whether a value is `null` or `undefined`. */
export function isNil(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** Returns the value if the guard accepts it, and throws `TypeError` otherwise. */
export function cast<V, T extends V>(value: V, guard: (value: V) => value is T): T {
  if (checkFunction('guard', guard)(value)) return value as T;
  throw new TypeError(mismatch('value', `accepted by ${guard.name || 'the guard'}`, value));
}

/** Returns the value if the guard accepts it, and `fallback` otherwise. */
export function castOr<V, T extends V, F>(
  value: V,
  guard: (value: V) => value is T,
  fallback: F,
): T | F {
  return checkFunction('guard', guard)(value) ? (value as T) : fallback;
}

/**
 * Whether two arrays or typed arrays have the same length and equal elements. By default elements
 * compare as in `Array.prototype.includes`: NaN equals NaN, and -0 equals 0.
 */
export function arrayEquals<T>(
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  equals: (a: T, b: T) => boolean = isSame,
): boolean {
  checkFunction('equals', equals);
  if (lengthOf('a', a) !== lengthOf('b', b)) return false;
  for (let i = 0; i < a.length; i++) if (!equals(a[i], b[i])) return false;
  return true;
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

function lengthOf(name: string, array: ArrayLike<unknown>): number {
  if (typeof array === 'object' && Number.isInteger(array?.length)) return array.length;
  throw new TypeError(mismatch(name, 'an array or a typed array', array));
}
