import { checkFunction, checkJSON } from '@syncraft/core/internal';
import { type Amount, sumOf, toPairs, zeroFor } from '../arguments.js';
import { MapBase } from '../collection.js';
import { ABSENT, type Absent, type Decision, Entries } from './entries.js';
import { type AllOptions, Attaching, resolve } from './options.js';
import type { SharedMapConstructor, SharedMapHandle } from './shared-map-types.js';
import { readSize, readVersion } from './table/reader.js';

// The memory layout is in table/layout.ts.
const LAYOUT = { kind: 'SharedMap', version: 1 } as const;

class SharedMap<K = unknown, V = unknown> extends MapBase<K, V> {
  /** Pass it to another thread, which attaches with `SharedMap.from`. */
  readonly handle: SharedMapHandle<K, V>;
  readonly #entries: Entries<K, V>;

  constructor(options: AllOptions<K> | Attaching<K, 'SharedMap'> = {}) {
    super();
    const settings = resolve<K, V, 'SharedMap'>(LAYOUT, options);
    this.handle = settings.handle;
    this.#entries = new Entries(settings);
  }

  static from<K, V>(handle: SharedMapHandle<K, V>, options: AllOptions<K> = {}): SharedMap<K, V> {
    return new SharedMap(new Attaching(LAYOUT, handle, options));
  }

  static fromJSON<K, V>(json: readonly (readonly [K, V])[], options?: AllOptions<K>) {
    const pairs = toPairs('json', checkJSON(json));
    const map = new SharedMap<K, V>(options);
    for (const [key, value] of pairs) map.set(key, value);
    return map;
  }

  get [Symbol.toStringTag](): string {
    return 'SharedMap';
  }

  /** How many entries there are. While other threads write, it is an estimate. */
  get size(): number {
    return readSize(this.#entries.store);
  }

  /** Differs from an earlier reading if any thread has changed the map in between. */
  get version(): number {
    return readVersion(this.#entries.store);
  }

  /** The memory that the map has grown to. It never shrinks, but freed space is used again. */
  get byteLength(): number {
    return this.handle.buffer.byteLength;
  }

  /** The most that `byteLength` can become. */
  get maxBytes(): number {
    return this.handle.buffer.maxByteLength;
  }

  /** A copy of the key's value, or `undefined`. */
  get(key: K): V | undefined {
    return this.#entries.get(key, undefined);
  }

  /** Whether the key is there. */
  has(key: K): boolean {
    return this.#entries.has(key);
  }

  /** Stores a copy of `value`. */
  set(key: K, value: V): this {
    this.#entries.change(key, this.#entries.values.encode(value));
    return this;
  }

  /** Removes the key, and says whether it was there. */
  delete(key: K): boolean {
    return this.#entries.change(key, ABSENT);
  }

  /** Removes every entry in one atomic step. */
  clear(): void {
    this.#entries.clear();
  }

  /** The key's value. If it has none, stores `value` and returns that. */
  getOrInsert(key: K, value: V): V {
    this.#entries.values.encode(value).release();
    return this.getOrInsertComputed(key, () => value);
  }

  /**
   * The key's value. If it has none, stores and returns `compute(key)`, which one thread runs however
   * many ask. It runs under the shard's lock, so keep it short; it may read the map, but a write throws
   * `LockStateError`. If it throws, nothing is stored.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('compute', compute);
    let result = this.#entries.get(key, ABSENT);
    if (result !== ABSENT) return result;
    this.#entries.change(key, (current) => {
      result = current === ABSENT ? compute(key) : current;
      return current === ABSENT ? this.#entries.values.encode(result) : undefined;
    });
    return result as V;
  }

  /** Stores `value`, and returns what was there. */
  swap(key: K, value: V): V | undefined {
    return this.#exchange(key, this.#entries.values.encode(value));
  }

  /** Removes the key, and returns what was there. */
  take(key: K): V | undefined {
    return this.#exchange(key, ABSENT);
  }

  /** Stores `value` only if the key is there and its value has the same content as `expected`. */
  compareAndSwap(key: K, expected: V, value: V): boolean {
    return this.#changeIf(key, expected, this.#entries.values.encode(value));
  }

  /** Removes the key only if its value has the same content as `expected`. */
  compareAndDelete(key: K, expected: V): boolean {
    return this.#changeIf(key, expected, ABSENT);
  }

  /**
   * Stores and returns what `fn` makes of the current value; `undefined` stands for no entry, both
   * ways. `fn` runs once, on the same terms as the callback of `getOrInsertComputed`.
   */
  update<R extends V | undefined>(key: K, fn: (value: V | undefined, key: K) => R): R {
    checkFunction('fn', fn);
    let result: R | undefined;
    this.#entries.change(key, (current) => {
      result = fn(current === ABSENT ? undefined : current, key);
      return this.#decisionFor(result);
    });
    return result as R;
  }

  /** Adds to a number or a bigint, which starts from 0, and returns the sum. Overflow throws `RangeError`. */
  add(key: K, delta: Amount<V>): Amount<V> {
    let sum: unknown = zeroFor(delta);
    this.#entries.change(key, (current) => {
      sum = sumOf<V>(current === ABSENT ? sum : current, delta);
      return this.#entries.values.encode(sum as V);
    });
    return sum as Amount<V>;
  }

  /**
   * Runs `fn` while no other thread can write or take a snapshot. Other threads' reads go on, and see
   * its writes one by one. Nothing is undone if it throws. It must be synchronous, and may be nested.
   */
  exclusive<R>(fn: (map: this) => R): R {
    checkFunction('fn', fn);
    return this.#entries.exclusive(() => fn(this));
  }

  /**
   * Replaces each value with what `fn` makes of it, inside `exclusive`; `undefined` deletes. If `fn`
   * throws or a result is refused, nothing is changed. If the map fills up, the rest is left as it was.
   */
  updateAll(fn: (value: V, key: K) => V | undefined): void {
    checkFunction('fn', fn);
    const entries = this.#entries;
    const compute = (key: K, value: V): [K, V | undefined] => {
      const next = fn(value, key);
      if (next !== undefined) entries.values.encode(next).release();
      return [key, next];
    };
    entries.exclusive(() => {
      const changes = entries.readOnly(() => [...entries.walk('both', compute)]);
      for (const [key, next] of changes) entries.change(key, this.#decisionFor(next));
    });
  }

  /**
   * Stores the given entries, each atomically, after checking them all. Where a key is already there,
   * `combine` decides, as the callback of `update` would; without it the given value wins.
   */
  merge(
    entries: Iterable<readonly [K, V]>,
    combine?: (current: V, incoming: V, key: K) => V | undefined,
  ): this {
    if (combine !== undefined) checkFunction('combine', combine);
    const pairs = toPairs('entries', entries);
    const { keys, values } = this.#entries;
    for (const [key, value] of pairs) {
      keys.encode(key).release();
      values.encode(value).release();
    }
    for (const [key, value] of pairs) {
      if (combine === undefined) this.set(key, value);
      else {
        this.#entries.change(key, (current) =>
          current === ABSENT
            ? values.encode(value)
            : this.#decisionFor(combine(current, value, key)),
        );
      }
    }
    return this;
  }

  /** A copy of the map as it was at one moment. If writes get in its way, it makes them wait. */
  snapshot(): Map<K, V> {
    return this.#entries.consistently(() => new Map(this));
  }

  /**
   * Yields the entries in no useful order, and holds no lock. Whatever threads write meanwhile, it
   * gives no key twice and misses none that was there throughout.
   */
  entries(): MapIterator<[K, V]> {
    return this.#entries.walk('both', (key, value): [K, V] => [key, value]);
  }

  /** The keys, as `entries` would give them. */
  override keys(): MapIterator<K> {
    return this.#entries.walk('keys', (key) => key);
  }

  /** The values, as `entries` would give them. */
  override values(): MapIterator<V> {
    return this.#entries.walk('values', (_, value) => value);
  }

  /**
   * Frees the locks that a dead thread held, and says whether there were any. Its interrupted write is
   * wholly done or not done, and no memory is lost.
   */
  recover(threadId: number): boolean {
    return this.#entries.locks.recover(threadId);
  }

  #decisionFor(value: V | undefined): Decision {
    return value === undefined ? ABSENT : this.#entries.values.encode(value);
  }

  #exchange(key: K, decision: Decision): V | undefined {
    let previous: V | Absent = ABSENT;
    this.#entries.change(key, (current) => {
      previous = current;
      return decision;
    });
    return previous === ABSENT ? undefined : previous;
  }

  #changeIf(key: K, expected: V, decision: Decision): boolean {
    const { values } = this.#entries;
    values.encode(expected).release();
    let isMatch = false;
    this.#entries.change(key, (current) => {
      isMatch = current !== ABSENT && values.equals(current, expected);
      return isMatch ? decision : undefined;
    });
    return isMatch;
  }
}

/**
 * A hash map in shared memory. Keys and values are copied in and out, and keys are compared by content.
 *
 * Each method that takes a key is atomic for that key. Reads take no lock. A write locks one shard for
 * a moment; it throws `CapacityError` if the map is full, and then has changed nothing.
 *
 * @class
 */
const Typed = SharedMap as SharedMapConstructor;
type Typed<K = unknown, V = unknown> = SharedMap<K, V>;

export { Typed as SharedMap };
