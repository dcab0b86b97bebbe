import { checkFunction, checkJSON } from '@syncraft/core/internal';
import { initialPairs } from '../arguments.js';
import { MapBase } from '../collection.js';
import { type Hasher, type HasherOptions, hasherIn, hashWith } from '../hashing/hasher.js';
import { canonicalKey, defaultHasher } from '../hashing/hashers.js';

interface Entry<K, V> {
  readonly key: K;
  value: V;
  /** Another entry with the same hash. */
  next: Entry<K, V> | undefined;
}

/** A `Map` whose keys are compared by a `Hasher`. It keeps insertion order, and the first of equal keys. */
export class HashMap<K, V> extends MapBase<K, V> {
  readonly #hasher: Hasher<K>;
  readonly #byHash = new Map<number, Entry<K, V>>();
  readonly #inOrder = new Set<Entry<K, V>>();

  constructor(entries?: Iterable<readonly [K, V]> | null, options: HasherOptions<K> = {}) {
    super();
    this.#hasher = hasherIn('HashMap', options) ?? defaultHasher;
    for (const [key, value] of initialPairs(entries)) this.set(key, value);
  }

  /** Opens parsed `toJSON` output. JSON holds no hasher, so pass it again. */
  static fromJSON<K, V>(
    json: readonly (readonly [K, V])[],
    options?: HasherOptions<K>,
  ): HashMap<K, V> {
    return new HashMap(checkJSON(json), options);
  }

  get [Symbol.toStringTag](): string {
    return 'HashMap';
  }

  /** How many entries there are. */
  get size(): number {
    return this.#inOrder.size;
  }

  /** The value of the equal key, or `undefined`. */
  get(key: K): V | undefined {
    return this.#find(hashWith(this.#hasher, key), key)?.value;
  }

  /** Whether an equal key is there. */
  has(key: K): boolean {
    return this.#find(hashWith(this.#hasher, key), key) !== undefined;
  }

  /** Stores `value`. An equal key that is already there keeps its place. */
  set(key: K, value: V): this {
    const hash = hashWith(this.#hasher, key);
    const found = this.#find(hash, key);
    if (found === undefined) this.#insert(hash, key, value);
    else found.value = value;
    return this;
  }

  /** The value of the equal key. If there is none, stores `value` and returns that. */
  getOrInsert(key: K, value: V): V {
    const hash = hashWith(this.#hasher, key);
    return (this.#find(hash, key) ?? this.#insert(hash, key, value)).value;
  }

  /**
   * The value of the equal key. If there is none, stores and returns what `compute` makes. As in a
   * `Map`, that replaces a value which `compute` itself has stored under the key.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('compute', compute);
    const found = this.#find(hashWith(this.#hasher, key), key);
    if (found !== undefined) return found.value;
    const value = compute(canonicalKey(key, this.#hasher));
    this.set(key, value);
    return value;
  }

  /** Removes the equal key, and says whether there was one. */
  delete(key: K): boolean {
    const hash = hashWith(this.#hasher, key);
    const entry = this.#find(hash, key);
    // The hasher's `equals` may have removed it.
    if (entry === undefined || !this.#inOrder.delete(entry)) return false;
    let before = this.#byHash.get(hash) as Entry<K, V>;
    if (before !== entry) {
      while (before.next !== entry) before = before.next as Entry<K, V>;
      before.next = entry.next;
    } else if (entry.next === undefined) this.#byHash.delete(hash);
    else this.#byHash.set(hash, entry.next);
    return true;
  }

  /** Removes every entry. */
  clear(): void {
    this.#byHash.clear();
    this.#inOrder.clear();
  }

  /** Yields the entries in insertion order. Changes made meanwhile show as they would in a `Map`. */
  *entries(): MapIterator<[K, V]> {
    for (const { key, value } of this.#inOrder) yield [key, value];
  }

  #insert(hash: number, key: K, value: V): Entry<K, V> {
    const entry = { key: canonicalKey(key, this.#hasher), value, next: this.#byHash.get(hash) };
    this.#inOrder.add(entry);
    this.#byHash.set(hash, entry);
    return entry;
  }

  #find(hash: number, key: K): Entry<K, V> | undefined {
    let entry = this.#byHash.get(hash);
    while (entry !== undefined && !this.#hasher.equals(entry.key, key)) entry = entry.next;
    return entry;
  }
}
