import { isBytes } from '@syncraft/codec/internal';
import { checkObject, mismatch } from '@syncraft/core/internal';
import { checkHasher, type Hasher, hashWith } from './hasher.js';
import { finishHash, mixWord } from './mix.js';
import { hashString, hashValue, isSameKey, MULTIPLIER, SEED } from './value-hash.js';

/** Compares as a `Map` does: primitives by value, objects by identity. */
export const defaultHasher: Hasher<unknown> = { hash: hashValue, equals: isSameKey };

/** The key as it is stored and shown to callbacks. Where keys compare as in a `Map`, -0 is 0. */
export function canonicalKey<K>(key: K, hasher: Hasher<K> | undefined): K {
  return key === 0 && (hasher === undefined || hasher === defaultHasher) ? (0 as K) : key;
}

/** Lower case first, so that `ẞ` and `ß` both become `SS`. */
function foldCase(key: string): string {
  if (typeof key !== 'string') throw new TypeError(mismatch('key', 'a string', key));
  return key.toLowerCase().toUpperCase();
}

/** Strings, ignoring case in every script and in no locale. It does not normalize accents. */
export const caseInsensitiveHasher: Hasher<string> = {
  hash: (key) => hashString(foldCase(key)),
  equals: (a, b) => a === b || foldCase(a) === foldCase(b),
};

/** A `Uint8Array` or `Buffer`, by its bytes. */
export const bytesHasher: Hasher<Uint8Array> = {
  hash(key) {
    if (!isBytes(key)) throw new TypeError(mismatch('key', 'a Uint8Array', key));
    let state = SEED;
    let word = 0;
    for (let i = 0; i < key.length; i++) {
      word = (word << 8) | key[i];
      if ((i & 3) === 3) state = mixWord(state, word, MULTIPLIER);
    }
    return finishHash(mixWord(state, word, MULTIPLIER), key.length);
  },
  equals(a, b) {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
    return true;
  },
};

function listHasher(hasherAt: (index: number) => Hasher<unknown>, length?: number) {
  const expected = length === undefined ? 'an array' : `an array of ${length} items`;
  return {
    hash(key: readonly unknown[]): number {
      if (!Array.isArray(key) || key.length !== (length ?? key.length)) {
        throw new TypeError(mismatch('key', expected, key));
      }
      let state = SEED;
      for (let i = 0; i < key.length; i++) {
        state = mixWord(state, hashWith(hasherAt(i), key[i]), MULTIPLIER);
      }
      return finishHash(state, key.length);
    },
    equals(a: readonly unknown[], b: readonly unknown[]): boolean {
      if (a.length !== b.length) return false;
      for (let i = 0; i < a.length; i++) if (!hasherAt(i).equals(a[i], b[i])) return false;
      return true;
    },
  };
}

/** Arrays of any length, item by item. With the default, it suits tuples of primitives such as `[x, y]`. */
export function arrayHasher<T>(item: Hasher<T> = defaultHasher): Hasher<readonly T[]> {
  checkHasher('item', item);
  return listHasher(() => item);
}

/** Arrays of a fixed length, with a hasher for each position. */
export function tupleHasher<T extends readonly unknown[]>(
  ...items: { [I in keyof T]: Hasher<T[I]> }
): Hasher<Readonly<T>> {
  const hashers = items.map((item, i) => checkHasher(`items[${i}]`, item));
  return listHasher((i) => hashers[i], hashers.length);
}

/** Objects, by the named fields alone, with a hasher for each. */
export function recordHasher<T extends object>(
  fields: { [F in keyof T]: Hasher<T[F]> },
): Hasher<T> {
  const names = Object.keys(checkObject('fields', fields)) as (keyof T & string)[];
  const hashers = names.map((name) => checkHasher(`fields.${name}`, fields[name]));
  const list = listHasher((i) => hashers[i]);
  const toList = (key: T): unknown[] => names.map((name) => key[name]);
  return {
    hash: (key) => list.hash(toList(checkObject('key', key))),
    equals: (a, b) => list.equals(toList(a), toList(b)),
  };
}
