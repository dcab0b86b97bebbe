import type { Hasher } from '../hashing/hasher.js';
import { HashMap } from './hash-map.js';

/** What `Map` and `HashMap` have in common. */
export interface KeyTable<K, V> {
  readonly size: number;
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
  delete(key: K): boolean;
  clear(): void;
  entries(): MapIterator<[K, V]>;
  keys(): MapIterator<K>;
  values(): MapIterator<V>;
}

export function createTable<K, V>(hasher: Hasher<K> | undefined): KeyTable<K, V> {
  return hasher === undefined ? new Map() : new HashMap(undefined, { hasher });
}
