import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import { ATTACH, checkFunction, checkJSON } from '@syncraft/core/internal';
import { type Amount, sumOf, toPairs, zeroFor } from '../arguments.js';
import { MapBase } from '../collection.js';
import { ABSENT, type Absent, type Decision, HashTable } from './hash-table.js';
import {
  type AllOptions,
  Attaching,
  type AttachOptions,
  LAYOUT_VERSION,
  openTable,
  TABLE_OPTIONS,
  type TableHandle,
  type TableOptions,
} from './options.js';
import { readSize, readVersion } from './table/reader.js';

// The memory layout, its invariant and the paths of a read and a write are in table/layout.ts.
const TYPE = {
  kind: 'SharedMap',
  version: LAYOUT_VERSION,
  optionNames: ['key', 'value', ...TABLE_OPTIONS],
} as const;

/** Plain data that names a `SharedMap`. Send it to another thread and pass it to `SharedMap.from`. */
export interface SharedMapHandle<K = unknown, V = unknown> extends TableHandle<'SharedMap'> {
  /** Carries the types. It is never present. */
  readonly types?: [key: K, value: V];
}

/** The options of a new `SharedMap`. */
export interface SharedMapOptions<K = unknown, V = unknown, KS = CodecFor<K>, VS = CodecFor<V>>
  extends TableOptions<K> {
  /** How keys are stored. The default is `'any'`. */
  key?: KS | undefined;
  /** How values are stored. The default is `'any'`. */
  value?: VS | undefined;
}

class SharedMap<K = unknown, V = unknown> extends MapBase<K, V> {
  /** Pass it to another thread, which attaches with `SharedMap.from`. */
  readonly handle: SharedMapHandle<K, V>;
  readonly #table: HashTable<K, V>;
  readonly #attachOptions: object;

  constructor(options: AllOptions<K> | Attaching<K, 'SharedMap'> = {}) {
    super();
    const settings = openTable<K, V, 'SharedMap'>(TYPE, options);
    this.handle = settings.handle;
    this.#attachOptions = settings.attachOptions;
    this.#table = new HashTable(settings);
  }

  static from<K, V>(handle: SharedMapHandle<K, V>, options: AllOptions<K> = {}): SharedMap<K, V> {
    return new SharedMap(new Attaching(TYPE, handle, options));
  }

  static fromJSON<K, V>(json: readonly (readonly [K, V])[], options?: AllOptions<K>) {
    const pairs = toPairs('json', checkJSON(json));
    const map = new SharedMap<K, V>(options);
    for (const [key, value] of pairs) map.set(key, value);
    return map;
  }

  /** @internal */
  [ATTACH](handle: SharedMapHandle<K, V>): SharedMap<K, V> {
    return SharedMap.from(handle, this.#attachOptions);
  }

  get [Symbol.toStringTag](): string {
    return 'SharedMap';
  }

  /** How many entries there are. While other threads write, it is an estimate. */
  get size(): number {
    return readSize(this.#table.memory);
  }

  /** Differs from an earlier reading if any thread has changed the map in between. It can repeat after 2^31 writes. */
  get version(): number {
    return readVersion(this.#table.memory);
  }

  /** The memory that the map has grown to. It never shrinks, but freed space is used again. */
  get byteLength(): number {
    return this.handle.buffer.byteLength;
  }

  /** The most that `byteLength` can become. */
  get maxBytes(): number {
    return this.#table.memory.maxBytes;
  }

  /** A copy of the key's value, or `undefined`. */
  get(key: K): V | undefined {
    return this.#table.get(key, undefined);
  }

  /** Whether the key is there. */
  has(key: K): boolean {
    return this.#table.has(key);
  }

  /** Stores a copy of `value`. */
  set(key: K, value: V): this {
    this.#table.change('set', key, this.#table.encode(value));
    return this;
  }

  /** Removes the key, and says whether it was there. */
  delete(key: K): boolean {
    return this.#table.change('delete', key, ABSENT);
  }

  /** Removes every entry in one atomic step. */
  clear(): void {
    this.#table.clear();
  }

  /** The key's value. If it has none, stores `value` and returns that. */
  getOrInsert(key: K, value: V): V {
    this.#table.encode(value).release();
    return this.#getOrInsert('getOrInsert', key, () => value);
  }

  /**
   * The key's value. If it has none, stores and returns `compute(key)`, which one thread runs however
   * many ask. It runs under the shard's lock, so keep it short; it may read the map, but a write throws
   * `LockStateError`. If it throws, nothing is stored.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction('compute', compute);
    return this.#getOrInsert('getOrInsertComputed', key, compute);
  }

  /** Stores `value`, and returns what was there. */
  swap(key: K, value: V): V | undefined {
    return this.#exchange('swap', key, this.#table.encode(value));
  }

  /** Removes the key, and returns what was there. */
  take(key: K): V | undefined {
    return this.#exchange('take', key, ABSENT);
  }

  /** Stores `value` only if the key is there and its value has the same content as `expected`. */
  compareAndSwap(key: K, expected: V, value: V): boolean {
    return this.#changeIf('compareAndSwap', key, expected, this.#table.encode(value));
  }

  /** Removes the key only if its value has the same content as `expected`. */
  compareAndDelete(key: K, expected: V): boolean {
    return this.#changeIf('compareAndDelete', key, expected, ABSENT);
  }

  /**
   * Stores and returns what `fn` makes of the current value; `undefined` stands for no entry, both
   * ways. `fn` runs once, on the same terms as the callback of `getOrInsertComputed`.
   */
  update<R extends V | undefined>(key: K, fn: (value: V | undefined, key: K) => R): R {
    checkFunction('fn', fn);
    let result: R | undefined;
    this.#table.change('update', key, (current) => {
      result = fn(current === ABSENT ? undefined : current, this.#table.keys.canonical(key));
      return this.#decisionFor(result);
    });
    return result as R;
  }

  /** Adds to a number or a bigint, which starts from 0, and returns the sum. Overflow throws `RangeError`. */
  add(key: K, delta: Amount<V>): Amount<V> {
    let sum: unknown = zeroFor(delta);
    this.#table.change('add', key, (current) => {
      sum = sumOf<V>(current === ABSENT ? sum : current, delta);
      return this.#table.encode(sum as V);
    });
    return sum as Amount<V>;
  }

  /**
   * Runs `fn` while no other thread can write or take a snapshot. Other threads' reads go on, and see
   * its writes one by one. Nothing is undone if it throws. It must be synchronous, and may be nested.
   */
  exclusive<R>(fn: (map: this) => R): R {
    checkFunction('fn', fn);
    return this.#table.exclusive('exclusive', () => fn(this));
  }

  /**
   * Replaces each value with what `fn` makes of it, inside `exclusive`; `undefined` deletes. If `fn`
   * throws or a result is refused, nothing is changed. If the map fills up, the rest is left as it was.
   */
  updateAll(fn: (value: V, key: K) => V | undefined): void {
    checkFunction('fn', fn);
    const table = this.#table;
    const compute = (key: K, value: V): [K, V | undefined] => {
      const next = fn(value, key);
      if (next !== undefined) table.values.encode(next).release();
      return [key, next];
    };
    table.exclusive('updateAll', () => {
      const changes = table.readOnly(() => [...table.walk('both', compute)]);
      for (const [key, next] of changes) table.change('updateAll', key, this.#decisionFor(next));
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
    const { keys, values } = this.#table;
    for (const [key, value] of pairs) {
      keys.encode(key).release();
      values.encode(value).release();
    }
    for (const [key, value] of pairs) {
      if (combine === undefined) this.#table.change('merge', key, this.#table.encode(value));
      else {
        this.#table.change('merge', key, (current) =>
          current === ABSENT
            ? this.#table.encode(value)
            : this.#decisionFor(combine(current, value, keys.canonical(key))),
        );
      }
    }
    return this;
  }

  /** A copy of the map as it was at one moment. If writes get in its way, it makes them wait. */
  snapshot(): Map<K, V> {
    return this.#table.snapshot(() => new Map(this));
  }

  /**
   * Yields the entries in no useful order, and holds no lock. Whatever threads write meanwhile, it
   * gives no key twice and misses none that was there throughout.
   */
  entries(): MapIterator<[K, V]> {
    return this.#table.walk('both', (key, value): [K, V] => [key, value]);
  }

  /** The keys, as `entries` would give them. */
  override keys(): MapIterator<K> {
    return this.#table.walk('keys', (key) => key);
  }

  /** The values, as `entries` would give them. */
  override values(): MapIterator<V> {
    return this.#table.walk('values', (_, value) => value);
  }

  /**
   * Frees the locks that a dead thread held, and says whether there were any. Its interrupted write is
   * wholly done or not done, and no memory is lost.
   */
  recover(threadId: number): boolean {
    return this.#table.locks.recover(threadId);
  }

  #decisionFor(value: V | undefined): Decision {
    return value === undefined ? ABSENT : this.#table.encode(value);
  }

  #getOrInsert(method: string, key: K, compute: (key: K) => V): V {
    let result = this.#table.get(key, ABSENT);
    if (result !== ABSENT) return result;
    this.#table.change(method, key, (current) => {
      result = current === ABSENT ? compute(this.#table.keys.canonical(key)) : current;
      return current === ABSENT ? this.#table.encode(result) : undefined;
    });
    return result as V;
  }

  #exchange(method: string, key: K, decision: Decision): V | undefined {
    let previous: V | Absent = ABSENT;
    this.#table.change(method, key, (current) => {
      previous = current;
      return decision;
    });
    return previous === ABSENT ? undefined : previous;
  }

  #changeIf(method: string, key: K, expected: V, decision: Decision): boolean {
    const { values } = this.#table;
    values.encode(expected).release();
    let isMatch = false;
    this.#table.change(method, key, (current) => {
      isMatch = current !== ABSENT && values.equals(current, expected);
      return isMatch ? decision : undefined;
    });
    return isMatch;
  }
}

type Inferred<KS, VS> = SharedMapOptions<CodecValue<KS>, CodecValue<VS>, KS, VS>;

/** Infers a map's types from its codecs, or checks the codecs against types that are written out. */
export interface SharedMapConstructor {
  new <const KS extends CodecSpec = 'any', const VS extends CodecSpec = 'any'>(
    options: Inferred<KS, VS> & ({ key: KS } | { value: VS }),
  ): SharedMap<CodecValue<KS>, CodecValue<VS>>;
  new <K = unknown, V = unknown>(options?: SharedMapOptions<K, V>): SharedMap<K, V>;
  /** Attaches to a map made in any thread. Custom codecs and `shardOf` must be passed again. */
  from<K, V>(
    handle: SharedMapHandle<K, V>,
    options?: NoInfer<AttachOptions<K> & Pick<SharedMapOptions<K, V>, 'key' | 'value'>>,
  ): SharedMap<K, V>;
  /** A new map with the entries that `toJSON` gave. */
  fromJSON<const KS extends CodecSpec, const VS extends CodecSpec>(
    json: NoInfer<readonly (readonly [CodecValue<KS>, CodecValue<VS>])[]>,
    options: Inferred<KS, VS> & { key: KS; value: VS },
  ): SharedMap<CodecValue<KS>, CodecValue<VS>>;
  fromJSON<const KS extends CodecSpec, V = unknown>(
    json: readonly (readonly [NoInfer<CodecValue<KS>>, V])[],
    options: Inferred<KS, 'any'> & { key: KS },
  ): SharedMap<CodecValue<KS>, V>;
  fromJSON<K, V>(
    json: readonly (readonly [K, V])[],
    options?: SharedMapOptions<K, V>,
  ): SharedMap<K, V>;
  readonly prototype: SharedMap;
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
