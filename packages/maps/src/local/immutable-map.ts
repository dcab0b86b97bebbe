import { checkFunction, checkJSON } from '@syncraft/core/internal';
import { initialPairs, toPairs } from '../arguments.js';
import { MapBase } from '../collection.js';
import { type Hasher, type HasherOptions, hasherIn } from '../hashing/hasher.js';
import { canonicalKey, defaultHasher } from '../hashing/hashers.js';
import { Edit, EMPTY, entriesOf, lookUp, type Node } from './trie.js';

const ABSENT = Symbol('absent');
/** Tells the constructor that its caller fills the map in. */
const DERIVED = {};

/**
 * A map that never changes, and so is safe to hold across `await`. A write returns a new map that
 * shares all but a few nodes with this one, or this one if there is no difference. Values are not
 * copied or frozen.
 */
export class ImmutableMap<K, V> extends MapBase<K, V> {
  #hasher: Hasher<K> = defaultHasher;
  #root = EMPTY;
  #size = 0;

  constructor(entries?: Iterable<readonly [K, V]> | null, options: HasherOptions<K> = {}) {
    super();
    if (options === DERIVED) return;
    this.#hasher = hasherIn('ImmutableMap', options) ?? defaultHasher;
    for (const [key, value] of initialPairs(entries)) {
      const edit = new Edit(this.#hasher, key);
      this.#root = edit.set(this.#root, 0, value);
      this.#size += edit.growth;
    }
  }

  /** Opens parsed `toJSON` output. JSON holds no hasher, so pass it again. */
  static fromJSON<K, V>(
    json: readonly (readonly [K, V])[],
    options?: HasherOptions<K>,
  ): ImmutableMap<K, V> {
    return new ImmutableMap(checkJSON(json), options);
  }

  get [Symbol.toStringTag](): string {
    return 'ImmutableMap';
  }

  /** How many entries there are. */
  get size(): number {
    return this.#size;
  }

  /** The key's value, or `undefined`. */
  get(key: K): V | undefined {
    return lookUp(this.#root, this.#hasher, key, undefined) as V | undefined;
  }

  /** Whether the key is there. */
  has(key: K): boolean {
    return lookUp(this.#root, this.#hasher, key, ABSENT) !== ABSENT;
  }

  /** A map in which the key has this value. */
  set(key: K, value: V): ImmutableMap<K, V> {
    const edit = new Edit(this.#hasher, key);
    return this.#derive(edit.set(this.#root, 0, value), edit.growth);
  }

  /** A map without the key. */
  delete(key: K): ImmutableMap<K, V> {
    const edit = new Edit(this.#hasher, key);
    return this.#derive(edit.delete(this.#root, 0), edit.growth);
  }

  /** A map with what `fn` makes of the key's value; `undefined` stands for no entry, both ways. */
  update(key: K, fn: (value: V | undefined, key: K) => V | undefined): ImmutableMap<K, V> {
    const value = checkFunction('fn', fn)(this.get(key), canonicalKey(key, this.#hasher));
    return value === undefined ? this.delete(key) : this.set(key, value);
  }

  /** A map with these entries too. Where a key is already there, `combine` decides, or the given value wins. */
  merge(
    entries: Iterable<readonly [K, V]>,
    combine?: (current: V, incoming: V, key: K) => V | undefined,
  ): ImmutableMap<K, V> {
    if (combine !== undefined) checkFunction('combine', combine);
    return toPairs('entries', entries).reduce<ImmutableMap<K, V>>(
      (map, [key, value]) =>
        combine !== undefined && map.has(key)
          ? map.update(key, (current, stored) => combine(current as V, value, stored))
          : map.set(key, value),
      this,
    );
  }

  /** Yields the entries in an order that differs from run to run. */
  entries(): MapIterator<[K, V]> {
    return entriesOf(this.#root);
  }

  #derive(root: Node, growth: number): ImmutableMap<K, V> {
    if (root === this.#root) return this;
    const map = new ImmutableMap<K, V>(undefined, DERIVED);
    map.#hasher = this.#hasher;
    map.#root = root;
    map.#size = this.#size + growth;
    return map;
  }
}
