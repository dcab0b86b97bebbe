import type { WaitOptions } from '@syncraft/core';
import { checkFunction, checkJSON, checkWait, labelWait } from '@syncraft/core/internal';
import { type Amount, initialPairs, sumOf, toPairs, zeroFor } from '../arguments.js';
import { MapBase } from '../collection.js';
import { type Hasher, type HasherOptions, hasherIn } from '../hashing/hasher.js';
import { canonicalKey } from '../hashing/hashers.js';
import { AsyncWrites, type Watchers, type WriteKind } from './async-writes.js';
import { createTable, type KeyTable } from './key-table.js';

/** How a `ConcurrentMap` compares keys and values, and what it starts a key from. */
export interface ConcurrentMapOptions<K, V> extends HasherOptions<K> {
  /** How `compareAndSwap` and `compareAndDelete` compare values. The default is `Object.is`. */
  equals?: ((current: V, expected: V) => boolean) | undefined;
  /** The value that `getOrInsertDefault`, `update` and `add` start an absent key from. */
  defaultValue?: ((key: K) => V) | undefined;
}

/**
 * A map in insertion order whose read-then-write methods stay atomic across `await`.
 *
 * `getOrInsertComputed`, `update`, `updateAll` and `exclusive` run in call order. Every other
 * method acts at once, even inside another task's `exclusive`, and no callback in flight overwrites it.
 * A callback must not await a call that waits for it: one on the same key, or any while an `exclusive`
 * is queued.
 */
export class ConcurrentMap<K, V> extends MapBase<K, V> {
  readonly #hasher: Hasher<K> | undefined;
  readonly #equals: (current: V, expected: V) => boolean;
  readonly #defaultValue: ((key: K) => V) | undefined;
  #table: KeyTable<K, V>;
  #watchers: Watchers<K>;
  #async: AsyncWrites<K, V> | undefined;
  /** For the map that `exclusive` gave to a callback, once that has ended: the map it was called on. */
  #parent: ConcurrentMap<K, V> | undefined;

  constructor(
    entries?: Iterable<readonly [K, V]> | null,
    options: ConcurrentMapOptions<K, V> = {},
  ) {
    super();
    this.#hasher = hasherIn('ConcurrentMap', options, 'equals', 'defaultValue');
    const { equals = Object.is, defaultValue } = options;
    this.#equals = checkFunction('equals', equals);
    if (defaultValue !== undefined) checkFunction('defaultValue', defaultValue);
    this.#defaultValue = defaultValue;
    this.#table = createTable(this.#hasher);
    this.#watchers = createTable(this.#hasher);
    for (const [key, value] of initialPairs(entries)) this.#table.set(key, value);
  }

  /** Opens parsed `toJSON` output, in the same order. JSON holds no options, so pass them again. */
  static fromJSON<K, V>(
    json: readonly (readonly [K, V])[],
    options?: ConcurrentMapOptions<K, V>,
  ): ConcurrentMap<K, V> {
    return new ConcurrentMap(checkJSON(json), options);
  }

  get [Symbol.toStringTag](): string {
    return 'ConcurrentMap';
  }

  /** How many entries there are. A value that is still being computed does not count. */
  get size(): number {
    return this.#table.size;
  }

  /** The key's value, or `undefined`. */
  get(key: K): V | undefined {
    return this.#table.get(key);
  }

  /** Whether the key is there. */
  has(key: K): boolean {
    return this.#table.has(key);
  }

  /** Stores `value`. The result of a callback in flight for the key will not be stored. */
  set(key: K, value: V): this {
    this.#store(key, value, 'blind');
    return this;
  }

  /**
   * Removes the key, and says whether it had a value. The result of a callback in flight for the key
   * will not be stored, and does not count as a value.
   */
  delete(key: K): boolean {
    return this.#remove(key, 'blind');
  }

  /** Removes every entry. No callback in flight will bring one back. */
  clear(): void {
    this.#table.clear();
    for (const tell of this.#watchers.values()) tell('blind');
  }

  /** The key's value. If it has none, stores `value` and returns that. */
  getOrInsert(key: K, value: V): V {
    if (this.has(key)) return this.get(key) as V;
    this.#store(key, value, 'dependent');
    return value;
  }

  /** The key's value. If it has none, stores and returns what the `defaultValue` option makes. */
  getOrInsertDefault(key: K): V {
    const create = checkFunction('the defaultValue option', this.#defaultValue) as (key: K) => V;
    return this.has(key)
      ? (this.get(key) as V)
      : this.getOrInsert(key, create(this.#canonical(key)));
  }

  /**
   * The key's value. If it has none, `compute` runs once however many ask, after earlier async calls on
   * the key, and all get its result or its error. An error is not kept.
   *
   * A caller that is cancelled leaves alone; when all have, `signal` aborts and nothing is stored. If
   * the key is written meanwhile, the result is not stored, and callers get the key's value. If it has
   * none by then, they get what `add`, `swap` or the like had stored, or else the result.
   */
  async getOrInsertComputed(
    key: K,
    compute: (key: K, signal: AbortSignal) => V | PromiseLike<V>,
    options?: WaitOptions,
  ): Promise<V> {
    checkFunction('compute', compute);
    checkWait(options);
    const value = this.get(key);
    if (value !== undefined || this.has(key)) return value as V;
    const wait = labelWait(options, 'ConcurrentMap.getOrInsertComputed');
    return this.#asyncWrites().compute(this.#canonical(key), compute, wait);
  }

  /** Stores `value`, and returns what was there. */
  swap(key: K, value: V): V | undefined {
    const previous = this.get(key);
    this.#store(key, value, 'dependent');
    return previous;
  }

  /** Removes the key, and returns what was there. */
  take(key: K): V | undefined {
    const previous = this.get(key);
    if (this.has(key)) this.#remove(key, 'dependent');
    return previous;
  }

  /** Stores `value` only if the key is there and its value equals `expected`. */
  compareAndSwap(key: K, expected: V, value: V): boolean {
    if (!this.#holds(key, expected)) return false;
    this.#store(key, value, 'dependent');
    return true;
  }

  /** Removes the key only if its value equals `expected`. */
  compareAndDelete(key: K, expected: V): boolean {
    return this.#holds(key, expected) && this.#remove(key, 'dependent');
  }

  /** Adds to a number or a bigint, which starts from its default or 0, and returns the sum. */
  add(key: K, delta: Amount<V>): Amount<V> {
    const sum = sumOf<V>(this.#startOfSum(key, zeroFor(delta)), delta);
    this.#store(key, sum, 'dependent');
    return sum;
  }

  /**
   * Stores what `fn` makes of the current value, and resolves with it; `undefined` stands for no entry,
   * both ways. Calls on one key run in order, and `options` cancel only the wait for earlier ones. If `fn`
   * fails, nothing is stored.
   *
   * After a `set`, `delete` or `clear` in flight, the result is not stored. After a write that read the
   * value, such as `add`, `fn` runs again so that neither is lost; the 100th time, it rejects with
   * `LockStateError`.
   */
  async update<R extends V | undefined>(
    key: K,
    fn: (value: V | undefined, key: K) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    checkFunction('fn', fn);
    checkWait(options);
    const stored = this.#canonical(key);
    const create = this.#defaultValue;
    return this.#asyncWrites().update(
      stored,
      (value, isPresent) => fn(isPresent ? value : create?.(stored), stored),
      labelWait(options, 'ConcurrentMap.update'),
    );
  }

  /**
   * Updates each entry in turn, inside `exclusive`; `undefined` deletes. If `fn` fails, that entry and
   * the later ones are left as they were.
   */
  async updateAll(
    fn: (value: V, key: K) => V | undefined | PromiseLike<V | undefined>,
    options?: WaitOptions,
  ): Promise<void> {
    checkFunction('fn', fn);
    const updateEach = async (map: ConcurrentMap<K, V>): Promise<void> => {
      const writes = map.#asyncWrites();
      for (const key of [...map.keys()]) {
        await writes.update(
          key,
          (value, isPresent) => (isPresent ? fn(value as V, key) : undefined),
          undefined,
        );
      }
    };
    await this.exclusive(updateEach, labelWait(options, 'ConcurrentMap.updateAll'));
  }

  /**
   * Runs `fn` after all earlier async calls, and holds back later ones until it settles. `fn` must make
   * its own async calls on the map that it is given, which has the same entries. `options` cancel only
   * the wait. Nothing is undone if `fn` fails.
   */
  async exclusive<R>(
    fn: (map: ConcurrentMap<K, V>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    checkFunction('fn', fn);
    const run = async (): Promise<R> => {
      const view = this.#sibling(undefined);
      view.#table = this.#table;
      view.#watchers = this.#watchers;
      try {
        return await fn(view);
      } finally {
        await view.#rejoin(this);
      }
    };
    return this.#asyncWrites().locks.withWhole(run, labelWait(options, 'ConcurrentMap.exclusive'));
  }

  /**
   * Stores the given entries at once. Where a key is already there, `combine` decides, and `undefined`
   * deletes; without it the given value wins. What `combine` returns replaces any write of its own to
   * that key.
   */
  merge(
    entries: Iterable<readonly [K, V]>,
    combine?: (current: V, incoming: V, key: K) => V | undefined,
  ): this {
    if (combine !== undefined) checkFunction('combine', combine);
    const pairs = toPairs('entries', entries);
    // A key that the hasher refuses is found before anything changes.
    if (this.#hasher !== undefined) for (const [key] of pairs) this.has(key);
    for (const [key, incoming] of pairs) {
      if (combine === undefined) this.set(key, incoming);
      else if (!this.has(key)) this.#store(key, incoming, 'dependent');
      else {
        const value = combine(this.get(key) as V, incoming, this.#canonical(key));
        if (value === undefined) this.#remove(key, 'dependent');
        else this.#store(key, value, 'dependent');
      }
    }
    return this;
  }

  /** A shallow copy with the same options and order, and nothing in flight. */
  clone(): ConcurrentMap<K, V> {
    return this.#sibling(this);
  }

  /** Yields the entries in insertion order. Changes made meanwhile show as they would in a `Map`. */
  entries(): MapIterator<[K, V]> {
    return this.#table.entries();
  }

  /** The keys, as `entries` would give them. */
  override keys(): MapIterator<K> {
    return this.#table.keys();
  }

  /** The values, as `entries` would give them. */
  override values(): MapIterator<V> {
    return this.#table.values();
  }

  #asyncWrites(): AsyncWrites<K, V> {
    if (this.#parent !== undefined) return this.#parent.#asyncWrites();
    this.#async ??= new AsyncWrites(this.#table, this.#watchers, this.#hasher);
    return this.#async;
  }

  /**
   * Ends the map that `exclusive` gave out. The calls that its callback did not await, and those that
   * they make, still belong to that `exclusive`. Later calls queue on `parent` like anyone else's.
   */
  #rejoin(parent: ConcurrentMap<K, V>): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        this.#parent = parent;
        resolve();
      };
      if (this.#async === undefined) end();
      else this.#async.locks.whenIdle(end);
    });
  }

  #canonical(key: K): K {
    return canonicalKey(key, this.#hasher);
  }

  #sibling(entries: Iterable<[K, V]> | undefined): ConcurrentMap<K, V> {
    const options = {
      hasher: this.#hasher,
      equals: this.#equals,
      defaultValue: this.#defaultValue,
    };
    return new ConcurrentMap(entries, options);
  }

  #startOfSum<Z>(key: K, zero: Z): V | Z {
    const value = this.get(key);
    if (value !== undefined || this.has(key)) return value as V;
    const create = this.#defaultValue;
    if (create === undefined) return zero;
    const start = create(this.#canonical(key));
    // The callback may have written the key.
    return this.has(key) ? (this.get(key) as V) : start;
  }

  #holds(key: K, expected: V): boolean {
    const equals = this.#equals;
    const value = this.get(key) as V;
    if ((value === undefined && !this.has(key)) || !equals(value, expected)) return false;
    // A custom `equals` may have written the key, and that write must not be lost.
    return equals === Object.is || (this.has(key) && Object.is(this.get(key), value));
  }

  #store(key: K, value: V, kind: WriteKind): void {
    this.#table.set(key, value);
    if (this.#watchers.size > 0) this.#watchers.get(key)?.(kind);
  }

  #remove(key: K, kind: WriteKind): boolean {
    const wasThere = this.#table.delete(key);
    if (this.#watchers.size > 0) this.#watchers.get(key)?.(kind);
    return wasThere;
  }
}
