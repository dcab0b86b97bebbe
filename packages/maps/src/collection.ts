import {
  checkFunction,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';

/** Prints as the built-in collection does, under another name: `IntMap(1) { 7 => 'a' }`. */
function showAs(name: string, contents: { size: number }, args: InspectArguments): string {
  const label = `${name}(${contents.size})`;
  const text = show(label, contents, args);
  return text.startsWith(label) ? `${label} ${text.slice(text.indexOf('{'))}` : text;
}

/** What every map here derives from its `entries`. */
export abstract class MapBase<K, V> {
  abstract get [Symbol.toStringTag](): string;

  abstract entries(): MapIterator<[K, V]>;

  /** The keys, as `entries` would give them. */
  *keys(): MapIterator<K> {
    for (const entry of this.entries()) yield entry[0];
  }

  /** The values, as `entries` would give them. */
  *values(): MapIterator<V> {
    for (const entry of this.entries()) yield entry[1];
  }

  /** The same as `entries`. */
  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }

  /** Calls `fn` for each of `entries`. */
  forEach(fn: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction('fn', fn);
    for (const entry of this.entries()) fn.call(thisArg, entry[1], entry[0], this);
  }

  /** An array of `[key, value]` pairs, which `fromJSON` opens. */
  toJSON(): [K, V][] {
    return [...this];
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return showAs(this[Symbol.toStringTag], new Map(this), args);
  }
}

/** What `union` and the like accept, as those of a `Set` do: any set here, a `Set`, or a map's keys. */
export interface SetLike<T> {
  readonly size: number;
  has(value: T): boolean;
  keys(): Iterator<T>;
}

export function keysOf<T>(set: SetLike<T>): Iterable<T> {
  return { [Symbol.iterator]: () => set.keys() };
}

function* filter<T>(values: Iterable<T>, set: SetLike<T>, isIn: boolean): Generator<T> {
  for (const value of values) if (Boolean(set.has(value)) === isIn) yield value;
}

function common<T>(a: SetLike<T>, b: SetLike<T>): Iterable<T> {
  return a.size <= b.size ? filter(keysOf(a), b, true) : filter(keysOf(b), a, true);
}

function isEmpty(values: Iterable<unknown>): boolean {
  for (const _ of values) return false;
  return true;
}

/**
 * What every set here derives from its `size`, `has` and `values`. The set operations give the same
 * values in the same order as those of a `Set`, in a new `Result`, and change neither set.
 */
export abstract class SetBase<T, Result = Set<T>> {
  abstract get [Symbol.toStringTag](): string;

  abstract get size(): number;

  abstract has(value: T): boolean;

  abstract values(): SetIterator<T>;

  /** The same as `values`. */
  keys(): SetIterator<T> {
    return this.values();
  }

  /** Each value twice over, as in a `Set`. */
  *entries(): SetIterator<[T, T]> {
    for (const value of this.values()) yield [value, value];
  }

  /** The same as `values`. */
  [Symbol.iterator](): SetIterator<T> {
    return this.values();
  }

  /** Calls `fn` for each of `values`. */
  forEach(fn: (value: T, key: T, set: this) => void, thisArg?: unknown): void {
    checkFunction('fn', fn);
    for (const value of this.values()) fn.call(thisArg, value, value, this);
  }

  /** The values that are in either set. */
  union(other: SetLike<T>): Result {
    const operand = this.toOperand(other);
    return this.createResult([...this, ...filter(keysOf(operand), this, false)]);
  }

  /** The values that are in both sets, in the order of the smaller. */
  intersection(other: SetLike<T>): Result {
    return this.createResult(common(this, this.toOperand(other)));
  }

  /** The values that are in this set and not in the other. */
  difference(other: SetLike<T>): Result {
    return this.createResult(filter(this, this.toOperand(other), false));
  }

  /** The values that are in exactly one of the sets. */
  symmetricDifference(other: SetLike<T>): Result {
    const operand = this.toOperand(other);
    return this.createResult([
      ...filter(this, operand, false),
      ...filter(keysOf(operand), this, false),
    ]);
  }

  /** Whether the other set has every value of this one. */
  isSubsetOf(other: SetLike<T>): boolean {
    const operand = this.toOperand(other);
    return this.size <= operand.size && isEmpty(filter(this, operand, false));
  }

  /** Whether this set has every value of the other. */
  isSupersetOf(other: SetLike<T>): boolean {
    const operand = this.toOperand(other);
    return this.size >= operand.size && isEmpty(filter(keysOf(operand), this, false));
  }

  /** Whether no value is in both sets. */
  isDisjointFrom(other: SetLike<T>): boolean {
    return isEmpty(common(this, this.toOperand(other)));
  }

  /** An array of the values, which `fromJSON` opens. */
  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return showAs(this[Symbol.toStringTag], new Set(this), args);
  }

  /** A subclass with another `Result` must override it. @internal */
  protected createResult(values: Iterable<T>): Result {
    return new Set(values) as Result;
  }

  /** Checks the argument of a set operation. @internal */
  protected toOperand(other: SetLike<T>): SetLike<T> {
    const hasMethods = typeof other?.has === 'function' && typeof other.keys === 'function';
    if (hasMethods && other.size >= 0) return other;
    throw new TypeError(mismatch('other', 'a set, or an object with size, has and keys', other));
  }
}
