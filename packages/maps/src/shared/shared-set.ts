import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import { Scratch } from '@syncraft/codec/internal';
import { ATTACH, checkFunction, checkIterable, checkJSON } from '@syncraft/core/internal';
import { SetBase } from '../collection.js';
import { ABSENT, HashTable } from './hash-table.js';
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

// The memory layout is a map's (table/layout.ts), with values of no bytes.
const TYPE = {
  kind: 'SharedSet',
  version: LAYOUT_VERSION,
  optionNames: ['value', ...TABLE_OPTIONS],
} as const;

/** Plain data that names a `SharedSet`. Send it to another thread and pass it to `SharedSet.from`. */
export interface SharedSetHandle<T = unknown> extends TableHandle<'SharedSet'> {
  /** Carries the type. It is never present. */
  readonly types?: [value: T];
}

/** The options of a new `SharedSet`. */
export interface SharedSetOptions<T = unknown, S = CodecFor<T>> extends TableOptions<T> {
  /** How values are stored. The default is `'any'`. */
  value?: S | undefined;
}

class SharedSet<T = unknown> extends SetBase<T> {
  /** Pass it to another thread, which attaches with `SharedSet.from`. */
  readonly handle: SharedSetHandle<T>;
  readonly #table: HashTable<T, unknown>;
  readonly #attachOptions: object;

  constructor(options: AllOptions<T> | Attaching<T, 'SharedSet'> = {}) {
    super();
    const settings = openTable<T, unknown, 'SharedSet'>(TYPE, options);
    this.handle = settings.handle;
    this.#attachOptions = settings.attachOptions;
    this.#table = new HashTable(settings);
  }

  static from<T>(handle: SharedSetHandle<T>, options: AllOptions<T> = {}): SharedSet<T> {
    return new SharedSet(new Attaching(TYPE, handle, options));
  }

  static fromJSON<T>(json: readonly T[], options?: AllOptions<T>): SharedSet<T> {
    return new SharedSet<T>(options).merge(checkJSON(json));
  }

  /** @internal */
  [ATTACH](handle: SharedSetHandle<T>): SharedSet<T> {
    return SharedSet.from(handle, this.#attachOptions);
  }

  get [Symbol.toStringTag](): string {
    return 'SharedSet';
  }

  /** How many values there are. While other threads write, it is an estimate. */
  get size(): number {
    return readSize(this.#table.memory);
  }

  /** Differs from an earlier reading if any thread has changed the set in between. */
  get version(): number {
    return readVersion(this.#table.memory);
  }

  /** The memory that the set has grown to. It never shrinks, but freed space is used again. */
  get byteLength(): number {
    return this.handle.buffer.byteLength;
  }

  /** The most that `byteLength` can become. */
  get maxBytes(): number {
    return this.#table.memory.maxBytes;
  }

  /** Whether the value is there. It takes no lock. */
  has(value: T): boolean {
    return this.#table.has(value);
  }

  /** Stores a copy of `value`. Throws `CapacityError` if the set is full. */
  add(value: T): this {
    this.#table.change('add', value, Scratch.take());
    return this;
  }

  /** `add` that says whether the value is new. Of the threads that insert it, exactly one is told so. */
  insert(value: T): boolean {
    return !this.#table.change('insert', value, Scratch.take());
  }

  /** Removes the value, and says whether it was there. */
  delete(value: T): boolean {
    return this.#table.change('delete', value, ABSENT);
  }

  /** Removes every value in one atomic step. */
  clear(): void {
    this.#table.clear();
  }

  /** Adds the given values, each atomically, after checking them all. */
  merge(values: Iterable<T>): this {
    const all = [...checkIterable('values', values)];
    for (const value of all) this.#table.keys.encode(value).release();
    for (const value of all) this.insert(value);
    return this;
  }

  /** Runs `fn` while no other thread can write or take a snapshot, as `SharedMap.exclusive` does. */
  exclusive<R>(fn: (set: this) => R): R {
    checkFunction('fn', fn);
    return this.#table.exclusive('exclusive', () => fn(this));
  }

  /** A copy of the set as it was at one moment. If writes get in its way, it makes them wait. */
  snapshot(): Set<T> {
    return this.#table.snapshot(() => new Set(this));
  }

  /** Yields the values in no useful order: none twice, and all that were there throughout. */
  values(): SetIterator<T> {
    return this.#table.walk('keys', (value) => value);
  }

  /** Frees the locks that a dead thread held, as `SharedMap.recover` does. */
  recover(threadId: number): boolean {
    return this.#table.locks.recover(threadId);
  }
}

/** Infers a set's type from its codec, or checks the codec against a type that is written out. */
export interface SharedSetConstructor {
  new <const S extends CodecSpec>(
    options: SharedSetOptions<CodecValue<S>, S> & { value: S },
  ): SharedSet<CodecValue<S>>;
  new <T = unknown>(options?: SharedSetOptions<T>): SharedSet<T>;
  /** Attaches to a set made in any thread. A custom codec and `shardOf` must be passed again. */
  from<T>(
    handle: SharedSetHandle<T>,
    options?: NoInfer<AttachOptions<T> & Pick<SharedSetOptions<T>, 'value'>>,
  ): SharedSet<T>;
  /** A new set with the values that `toJSON` gave. */
  fromJSON<const S extends CodecSpec>(
    json: NoInfer<readonly CodecValue<S>[]>,
    options: SharedSetOptions<CodecValue<S>, S> & { value: S },
  ): SharedSet<CodecValue<S>>;
  fromJSON<T>(json: readonly T[], options?: SharedSetOptions<T>): SharedSet<T>;
  readonly prototype: SharedSet;
}

/**
 * A hash set in shared memory, with the guarantees of a `SharedMap`. Values are compared by content.
 *
 * @class
 */
const Typed = SharedSet as SharedSetConstructor;
type Typed<T = unknown> = SharedSet<T>;

export { Typed as SharedSet };
