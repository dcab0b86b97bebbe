import { checkFunction, INSPECT, type InspectArguments, show } from '@syncraft/core/internal';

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

/** What every set here derives from its `values`. */
export abstract class SetBase<T> {
  abstract get [Symbol.toStringTag](): string;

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

  /** An array of the values, which `fromJSON` opens. */
  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return showAs(this[Symbol.toStringTag], new Set(this), args);
  }
}
