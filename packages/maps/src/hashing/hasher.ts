import { badNumber, checkFunction, checkObject, warnUnknownOptions } from '@syncraft/core/internal';

/** Says which keys are the same. A key must not change while it is in a collection. */
export interface Hasher<T> {
  /** Any number but NaN. Equal keys must give the same one; the fewer others do, the faster. */
  hash(key: T): number;
  /** Whether two keys are one. */
  equals(a: T, b: T): boolean;
}

/** The options of a collection that takes a `Hasher`. */
export interface HasherOptions<T> {
  /** How keys are compared. The default is as in a `Map`. */
  hasher?: Hasher<T> | undefined;
}

export function checkHasher<T>(name: string, hasher: Hasher<T>): Hasher<T> {
  checkFunction(`${name}.hash`, checkObject(name, hasher).hash);
  checkFunction(`${name}.equals`, hasher.equals);
  return hasher;
}

/** Checks the options of the collection called `type`, which has `others` beside `hasher`. */
export function hasherIn<T>(
  type: string,
  options: HasherOptions<T>,
  ...others: string[]
): Hasher<T> | undefined {
  const { hasher } = checkObject('options', options);
  // A hasher passed in place of the options would otherwise be ignored.
  if ('hash' in options) throw new TypeError('options must be { hasher }, got the hasher itself');
  warnUnknownOptions(type, options, ['hasher', ...others]);
  return hasher === undefined ? undefined : checkHasher('hasher', hasher);
}

/** What the hasher gives, checked and folded to 30 bits. */
export function hashWith<T>(hasher: Hasher<T>, key: T): number {
  const hash = hasher.hash(key);
  if (typeof hash !== 'number' || Number.isNaN(hash)) {
    throw badNumber('the result of hash', 'a number other than NaN', hash);
  }
  const word = (hash | 0) === hash ? hash : hash ^ (hash / 2 ** 32) ^ (hash * 2 ** 32);
  return (word ^ (word >>> 30)) & 0x3fff_ffff;
}
