import { mismatch } from '@syncraft/core/internal';

/** Checks the argument of a `fromJSON`. Every container here is stored as a plain array. */
export function checkStored<T>(json: readonly T[]): readonly T[] {
  if (Array.isArray(json)) return json;
  throw new TypeError(mismatch('json', 'an array, as toJSON gives', json));
}
