import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import { Scratch } from '@syncraft/codec/internal';
import { checkFunction, checkIterable, checkJSON } from '@syncraft/core/internal';
import { SetBase } from '../collection.js';
import { ABSENT, Entries } from './entries.js';
import {
  type AllOptions,
  Attaching,
  type AttachOptions,
  type EntriesHandle,
  resolve,
  type TableOptions,
} from './options.js';
import { readSize, readVersion } from './table/reader.js';

// The memory layout is a map's (table/layout.ts), with values of no bytes.
const LAYOUT = { kind: 'SharedSet', version: 1 } as const;

/** Plain data that names a `SharedSet`. Send it to another thread and pass it to `SharedSet.from`. */
export interface SharedSetHandle<T = unknown> extends EntriesHandle<'SharedSet'> {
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
  readonly #entries: Entries<T, unknown>;

  constructor(options: AllOptions<T> | Attaching<T, 'SharedSet'> = {}) {
    super();
    const settings = resolve<T, unknown, 'SharedSet'>(LAYOUT, options);
    this.handle = settings.handle;
    this.#entries = new Entries(settings);
  }

  static from<T>(handle: SharedSetHandle<T>, options: AllOptions<T> = {}): SharedSet<T> {
    return new SharedSet(new Attaching(LAYOUT, handle, options));
  }

  static fromJSON<T>(json: readonly T[], options?: AllOptions<T>): SharedSet<T> {
    return new SharedSet<T>(options).merge(checkJSON(json));
  }

  get [Symbol.toStringTag](): string {
    return 'SharedSet';
  }

  /** How many values there are. While other threads write, it is an estimate. */
  get size(): number {
    return readSize(this.#entries.store);
  }

  /** Differs from an earlier reading if any thread has changed the set in between. */
  get version(): number {
    return readVersion(this.#entries.store);
  }

  /** The memory that the set has grown to. It never shrinks, but freed space is used again. */
  get byteLength(): number {
    return this.handle.buffer.byteLength;
  }

  /** The most that `byteLength` can become. */
  get maxBytes(): number {
    return this.handle.buffer.maxByteLength;
  }

  /** Whether the value is there. It takes no lock. */
  has(value: T): boolean {
    return this.#entries.has(value);
  }

  /** Stores a copy of `value`. Throws `CapacityError` if the set is full. */
  add(value: T): this {
    this.insert(value);
    return this;
  }

  /** `add` that says whether the value is new. Of the threads that insert it, exactly one is told so. */
  insert(value: T): boolean {
    return !this.#entries.change(value, Scratch.take());
  }

  /** Removes the value, and says whether it was there. */
  delete(value: T): boolean {
    return this.#entries.change(value, ABSENT);
  }

  /** Removes every value in one atomic step. */
  clear(): void {
    this.#entries.clear();
  }

  /** Adds the given values, each atomically, after checking them all. */
  merge(values: Iterable<T>): this {
    const all = [...checkIterable('values', values)];
    for (const value of all) this.#entries.keys.encode(value).release();
    for (const value of all) this.insert(value);
    return this;
  }

  /** Runs `fn` while no other thread can write or take a snapshot, as `SharedMap.exclusive` does. */
  exclusive<R>(fn: (set: this) => R): R {
    checkFunction('fn', fn);
    return this.#entries.exclusive(() => fn(this));
  }

  /** A copy of the set as it was at one moment. If writes get in its way, it makes them wait. */
  snapshot(): Set<T> {
    return this.#entries.consistently(() => new Set(this));
  }

  /** Yields the values in no useful order: none twice, and all that were there throughout. */
  values(): SetIterator<T> {
    return this.#entries.walk('keys', (value) => value);
  }

  /** Frees the locks that a dead thread held, as `SharedMap.recover` does. */
  recover(threadId: number): boolean {
    return this.#entries.locks.recover(threadId);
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
