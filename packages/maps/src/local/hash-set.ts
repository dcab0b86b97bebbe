import { checkIterable, checkJSON } from '@syncraft/core/internal';
import { keysOf, SetBase, type SetLike } from '../collection.js';
import { type Hasher, type HasherOptions, hasherIn } from '../hashing/hasher.js';
import { HashMap } from './hash-map.js';

/**
 * A `Set` whose values are compared by a `Hasher`. It keeps insertion order, and the first of equal
 * values. `union` and the like compare the other set's values by this set's hasher too.
 */
export class HashSet<T> extends SetBase<T, HashSet<T>> {
  readonly #hasher: Hasher<T> | undefined;
  readonly #map: HashMap<T, undefined>;

  constructor(values?: Iterable<T> | null, options: HasherOptions<T> = {}) {
    super();
    this.#hasher = hasherIn('HashSet', options);
    this.#map = new HashMap(undefined, { hasher: this.#hasher });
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

  /** @internal */
  protected override createResult(values: Iterable<T>): HashSet<T> {
    return new HashSet(values, { hasher: this.#hasher });
  }

  /** Else the answer would depend on which set is smaller, and so is the one to be walked. @internal */
  protected override toOperand(other: SetLike<T>): SetLike<T> {
    super.toOperand(other);
    const comparesAlike =
      this.#hasher === undefined || (#hasher in other && other.#hasher === this.#hasher);
    return comparesAlike || other.size === Infinity ? other : this.createResult(keysOf(other));
  }
}
