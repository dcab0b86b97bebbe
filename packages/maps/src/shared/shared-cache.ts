import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import { HandleError, type WaitOptions } from '@syncraft/core';
import {
  ATTACH,
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  tagOf,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { CacheTable, type Located } from './cache/cache-table.js';
import { Computations } from './cache/computations.js';
import { HITS, HitCounters, MISSES } from './cache/hit-counters.js';
import { cacheGeometry, EVICTIONS, EXPIRIES } from './cache/layout.js';
import { ABSENT, HashTable } from './hash-table.js';
import {
  type AllOptions,
  Attaching,
  checkMaxBytes,
  checkOptions,
  LAYOUT_VERSION,
  openTable,
  type TableHandle,
} from './options.js';

// The memory layout, its invariant and the paths of the main calls are in cache/layout.ts.
const TYPE = {
  kind: 'SharedCache',
  version: LAYOUT_VERSION,
  optionNames: ['maxBytes', 'maxEntries', 'ttl', 'key', 'value', 'writeTimeout'],
} as const;

/** Plain data that names a `SharedCache`. Send it to another thread and pass it to `SharedCache.from`. */
export interface SharedCacheHandle<K = unknown, V = unknown> extends TableHandle<'SharedCache'> {
  readonly maxEntries: number;
  readonly ttl: number;
  /** Carries the types. It is never present. */
  readonly types?: [key: K, value: V];
}

/** The options of a new `SharedCache`. */
export interface SharedCacheOptions<K = unknown, V = unknown, KS = CodecFor<K>, VS = CodecFor<V>> {
  /**
   * The most memory it may grow to, from 1 KiB to 4 GiB. That includes its own bookkeeping: about an
   * eighth of the whole, and 40 to 110 bytes for each entry.
   */
  maxBytes: number;
  /** The most entries it may hold. The default is `Infinity`. */
  maxEntries?: number | undefined;
  /**
   * Milliseconds from a write until its entry expires. The default is `Infinity`.
   *
   * The clock is the real, monotonic one, which neither fake timers nor a change of the system time
   * moves. On Bun, Deno and in browsers a thread's clock starts from the system time, so a thread that
   * starts after such a change disagrees with older ones by that much.
   */
  ttl?: number | undefined;
  /** How keys are stored. The default is `'any'`. */
  key?: KS | undefined;
  /** How values are stored. The default is `'any'`. */
  value?: VS | undefined;
  /** Milliseconds that this thread's writes wait for a lock, as on a `SharedMap`. */
  writeTimeout?: number | undefined;
}

/** What has happened to a cache since it was made, in all threads together. */
export interface SharedCacheStats {
  /** Calls of `get` and `getOrInsertComputed` that found a value at once. */
  readonly hits: number;
  /** Those that did not. */
  readonly misses: number;
  /** Entries that were removed to make room. */
  readonly evictions: number;
  /** Expired entries that have been removed or replaced. */
  readonly expiries: number;
}

type Limits = Pick<SharedCacheOptions, 'maxBytes' | 'maxEntries' | 'ttl'>;

class SharedCache<K = unknown, V = unknown> {
  /** Pass it to another thread, which attaches with `SharedCache.from`. */
  readonly handle: SharedCacheHandle<K, V>;
  readonly #table: HashTable<K, V>;
  readonly #cache: CacheTable;
  readonly #counters: HitCounters;
  readonly #computations: Computations<V>;
  readonly #attachOptions: object;

  /** @internal */
  constructor(options: (AllOptions<K> & Limits) | Attaching<K, 'SharedCache'>) {
    const isAttaching = options instanceof Attaching;
    const limits = isAttaching ? limitsOf(options.handle) : checkOptions(TYPE, options);
    const { maxBytes, maxEntries = Infinity, ttl = Infinity } = limits;
    const geometry = cacheGeometry(
      checkMaxBytes(maxBytes),
      checkLimit('maxEntries', maxEntries, 1),
    );
    checkDuration('ttl', ttl);
    const settings = openTable<K, V, 'SharedCache'>(TYPE, options, geometry);
    this.handle = { ...settings.handle, maxEntries, ttl };
    this.#attachOptions = settings.attachOptions;
    this.#table = new HashTable(settings);
    if (this.#table.memory.heapStart !== geometry.states + geometry.words) {
      throw new HandleError('handle.maxEntries must be as it was created, got another');
    }
    this.#cache = new CacheTable(this.#table, geometry, maxEntries);
    this.#counters = new HitCounters(this.handle.buffer, geometry);
    this.#computations = new Computations(this.#table, this.#cache);
  }

  static from<K, V>(
    handle: SharedCacheHandle<K, V>,
    options: AllOptions<K> = {},
  ): SharedCache<K, V> {
    return new SharedCache(new Attaching(TYPE, handle, options));
  }

  /** @internal */
  [ATTACH](handle: SharedCacheHandle<K, V>): SharedCache<K, V> {
    return SharedCache.from(handle, this.#attachOptions);
  }

  get [Symbol.toStringTag](): string {
    return 'SharedCache';
  }

  /**
   * How many entries there are, counting expired ones until a call meets them or their room is needed.
   * While other threads write, it is an estimate.
   */
  get size(): number {
    return Math.min(this.#cache.countEntries(), this.handle.maxEntries);
  }

  /** The counts so far. `clear` does not reset them. */
  get stats(): SharedCacheStats {
    return {
      hits: this.#counters.total(HITS),
      misses: this.#counters.total(MISSES),
      evictions: this.#cache.countRemovals(EVICTIONS),
      expiries: this.#cache.countRemovals(EXPIRIES),
    };
  }

  /** The memory that the cache has grown to. It never shrinks, but freed space is used again. */
  get byteLength(): number {
    return this.handle.buffer.byteLength;
  }

  /** The most that `byteLength` can become. */
  get maxBytes(): number {
    return this.#table.memory.maxBytes;
  }

  /** The most that `size` can become. */
  get maxEntries(): number {
    return this.handle.maxEntries;
  }

  /** Milliseconds that an entry lasts, unless its write says otherwise. */
  get ttl(): number {
    return this.handle.ttl;
  }

  /** A copy of the key's value, or `undefined` if it has none or that has expired. It never waits. */
  get(key: K): V | undefined {
    const value = this.#lookUp(key);
    return value === ABSENT ? undefined : value;
  }

  /** Whether `get` would find a value. It counts as neither a use of the entry, a hit nor a miss. */
  has(key: K): boolean {
    const isThere = this.#table.has(key);
    if (this.#cache.expired !== 0) this.#cache.dropExpired();
    return isThere;
  }

  /**
   * Stores a copy of `value`, and evicts other entries if it needs their room. Throws `CapacityError`,
   * having changed nothing, only for an entry that an empty cache could not hold.
   */
  set(key: K, value: V, options?: { ttl?: number | undefined }): this {
    const ttl = options === undefined ? this.handle.ttl : this.#ttlOf('set', options, ['ttl']);
    const encoded = this.#table.encode(value);
    const packed = this.#table.keys.pack(key);
    const located = this.#locate(key, packed);
    this.#cache.set('set', located, encoded, ttl);
    if (packed === undefined) located.bytes.release();
    encoded.release();
    return this;
  }

  /** Removes the key, and says whether it had a value. */
  delete(key: K): boolean {
    const packed = this.#table.keys.pack(key);
    const located = this.#locate(key, packed);
    const hadValue = this.#cache.delete(located);
    if (packed === undefined) located.bytes.release();
    return hadValue;
  }

  /** Removes every entry in one atomic step. To a computation in flight it is a `delete`. */
  clear(): void {
    this.#table.clear();
  }

  /**
   * The key's value. If it has none, stores and returns what `compute` gives. One computation runs for
   * a key however many threads ask, and no lock is held meanwhile. It must not await its own key.
   *
   * - If it fails, nothing is stored. The callers on this object get its error, and a caller in another
   *   thread then computes. So does one if the computing thread dies and is recovered.
   * - `signal` and `timeout` end one caller's wait. The signal that `compute` receives aborts only once
   *   no caller is left in any thread.
   * - A `set`, `delete` or `clear` in the meantime wins: the result is not stored. Callers get the value
   *   that was set, or else a computed one.
   * - The `ttl` is that of the call which computes, and starts when the result is stored.
   * - A key takes room while it is computed. If such keys alone fill the cache, a further one is
   *   computed for each caller and not stored.
   */
  async getOrInsertComputed(
    key: K,
    compute: (key: K, signal: AbortSignal) => V | PromiseLike<V>,
    options?: WaitOptions & { ttl?: number | undefined },
  ): Promise<V> {
    checkFunction('compute', compute);
    checkWait(options);
    const ttl =
      options === undefined
        ? this.handle.ttl
        : this.#ttlOf('getOrInsertComputed', options, ['ttl', 'signal', 'timeout']);
    const value = this.#lookUp(key);
    if (value !== ABSENT) return value;
    return this.#computations.load(
      this.#locate(key, undefined),
      (signal) => compute(this.#table.keys.canonical(key), signal),
      ttl,
      labelWait(options, 'SharedCache.getOrInsertComputed'),
    );
  }

  /**
   * Frees the locks that a dead thread held and the keys that it was computing, and says whether there
   * were any. Its interrupted write is wholly done or not done, and no memory is lost.
   */
  recover(threadId: number): boolean {
    const heldLocks = this.#table.locks.recover(threadId);
    this.#counters.recover(tagOf(threadId));
    return this.#cache.recover(tagOf(threadId)) || heldLocks;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`SharedCache(${this.size})`, this.stats, args);
  }

  #lookUp(key: K): V | typeof ABSENT {
    const value = this.#table.get(key, ABSENT);
    this.#counters.count(value === ABSENT ? MISSES : HITS);
    if (value === ABSENT && this.#cache.expired !== 0) this.#cache.dropExpired();
    return value;
  }

  /** `packed` is what `Keys.pack` has just given, which lasts only until user code runs. */
  #locate(key: K, packed: Located['bytes'] | undefined): Located {
    const bytes = packed ?? this.#table.keys.encode(key);
    const { hash } = this.#table.keys;
    return { shard: this.#table.shardFor(key, hash), hash, bytes };
  }

  #ttlOf(method: string, options: { ttl?: number | undefined }, names: string[]): number {
    const { ttl } = checkObject('options', options);
    if (ttl !== undefined) return checkDuration('ttl', ttl);
    warnUnknownOptions(`SharedCache.${method}`, options, names);
    return this.handle.ttl;
  }
}

function limitsOf(handle: TableHandle): Limits {
  const { buffer, maxEntries, ttl } = handle as SharedCacheHandle;
  return { maxBytes: buffer.maxByteLength ?? buffer.byteLength, maxEntries, ttl };
}

/** Infers a cache's types from its codecs, or checks the codecs against types that are written out. */
export interface SharedCacheConstructor {
  new <const KS extends CodecSpec = 'any', const VS extends CodecSpec = 'any'>(
    options: SharedCacheOptions<CodecValue<KS>, CodecValue<VS>, KS, VS> &
      ({ key: KS } | { value: VS }),
  ): SharedCache<CodecValue<KS>, CodecValue<VS>>;
  new <K = unknown, V = unknown>(options: SharedCacheOptions<K, V>): SharedCache<K, V>;
  /** Attaches to a cache made in any thread. Custom codecs must be passed again. */
  from<K, V>(
    handle: SharedCacheHandle<K, V>,
    options?: NoInfer<Pick<SharedCacheOptions<K, V>, 'key' | 'value' | 'writeTimeout'>>,
  ): SharedCache<K, V>;
  readonly prototype: SharedCache;
}

/**
 * A cache in shared memory, bounded by bytes and by entries, whose entries can expire. Keys and values
 * are copied in and out, and keys are compared by content. Reads take no lock. It evicts by S3-FIFO,
 * which keeps what is read often and is not flushed by a scan.
 *
 * For one thread, use the lru-cache package: it need not copy.
 *
 * @class
 */
const Typed = SharedCache as SharedCacheConstructor;
type Typed<K = unknown, V = unknown> = SharedCache<K, V>;

export { Typed as SharedCache };
