import { checkIterable, mismatch } from '@syncraft/core/internal';

/** A value that `add` can add to. */
export type Amount<V> = V & (number | bigint);

/** What `add` stores. `current` is 0 of the right type if the key is absent. */
export function sumOf<V>(current: unknown, delta: Amount<V>): Amount<V> {
  if (typeof current !== typeof delta) {
    throw new TypeError(mismatch('the value to add to', `a ${typeof delta}, like delta`, current));
  }
  return ((current as number) + (delta as number)) as Amount<V>;
}

/** Checks the argument of `add`, and gives the zero of its type. */
export function zeroFor(delta: unknown): 0 | 0n {
  if (typeof delta === 'number') return 0;
  if (typeof delta === 'bigint') return 0n;
  throw new TypeError(mismatch('delta', 'a number or a bigint', delta));
}

/** Reads all of `entries` before anything is changed. */
export function toPairs<K, V>(name: string, entries: Iterable<readonly [K, V]>): [K, V][] {
  return Array.from(checkIterable(name, entries), (entry, i) => {
    if (Array.isArray(entry) && entry.length === 2) return [entry[0], entry[1]];
    throw new TypeError(mismatch(`${name}[${i}]`, 'a [key, value] pair', entry));
  });
}

/** The first argument of a map's constructor, which may be left out as a `Map`'s may. */
export function initialPairs<K, V>(
  entries: Iterable<readonly [K, V]> | null | undefined,
): [K, V][] {
  return entries === undefined || entries === null ? [] : toPairs('entries', entries);
}
