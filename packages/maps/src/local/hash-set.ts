import { checkIterable, checkJSON } from '@syncraft/core/internal';
import { SetBase } from '../collection.js';
import type { HasherOptions } from '../hashing/hasher.js';
import { HashMap } from './hash-map.js';

/** A `Set` whose values are compared by a `Hasher`. It keeps insertion order, and the first of equal values. */
export class HashSet<T> extends SetBase<T> {
  readonly #map: HashMap<T, undefined>;

  constructor(values?: Iterable<T> | null, options?: HasherOptions<T>) {
    super();
    this.#map = new HashMap(undefined, options);
    for (const value of checkIterable('values', values ?? [])) this.add(value);
  }

  /** Opens parsed `toJSON` output. JSON holds no hasher, so pass it again. */
  static fromJSON<T>(json: readonly T[], options?: HasherOptions<T>): HashSet<T> {
    return new HashSet(checkJSON(json), options);
  }

  get [Symbol.toStringTag](): string {
    return 'HashSet';
  }

  /** How many values there are. */
  get size(): number {
    return this.#map.size;
  }

  /** Whether an equal value is there. */
  has(value: T): boolean {
    return this.#map.has(value);
  }

  /** Adds `value`, unless an equal one is there. */
  add(value: T): this {
    this.#map.set(value, undefined);
    return this;
  }

  /** Removes the equal value, and says whether there was one. */
  delete(value: T): boolean {
    return this.#map.delete(value);
  }

  /** Removes every value. */
  clear(): void {
    this.#map.clear();
  }

  /** Yields the values in insertion order. Changes made meanwhile show as they would in a `Set`. */
  values(): SetIterator<T> {
    return this.#map.keys();
  }
}
