import type { CodecForm } from '@syncraft/codec';
import { attachCoder, type Coder, createCoder } from '@syncraft/codec/internal';
import { CapacityError, type Handle, HandleError } from '@syncraft/core';
import {
  Attachment,
  checkDuration,
  checkFunction,
  checkInteger,
  checkObject,
  createRegion,
  defaultLockTimeout,
  type Layout,
  mismatch,
  warnOnce,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import {
  BUCKETS,
  CACHE_WORDS,
  FIRST_SHARD,
  INDEX_END,
  KEY_SIZE,
  LENGTH,
  MULTIPLIER,
  NEWEST_BUCKETS,
  SEED,
  SHARD_WORDS,
  SHARDS,
  TOP,
  VALUE_SIZE,
} from './table/layout.js';

/** What each thread chooses for itself, in the constructor or in `from`. */
export interface AttachOptions<K> {
  /**
   * Picks a key's shard, in place of the hash: any safe integer, taken modulo `shards`. It must give
   * equal keys the same number in every thread, and every thread must pass it.
   */
  shardOf?: ((key: K) => number) | undefined;
  /**
   * Milliseconds that a write waits for a lock before it throws `TimeoutError`, having changed nothing.
   * The default is `Infinity` in a worker. It is 5,000 on the main thread, which could not run
   * `recoverOnExit` while it waited for a dead worker.
   */
  writeTimeout?: number | undefined;
}

/** The options of a new `SharedMap` or `SharedSet`, besides its codecs. */
export interface TableOptions<K> extends AttachOptions<K> {
  /**
   * The most memory it may grow to, from 1 KiB to 4 GiB. That much address space is reserved at once,
   * so set it if you keep more than a few dozen maps. The default is 1 GiB, or 64 MiB with a warning
   * if the process has too little address space left.
   *
   * It also pays for the index, links and padding: some tens of bytes an entry. A 16th is kept for the
   * index, and a 32nd of the rest for replacements, which need room for both values for a moment. In
   * a full map, deleting an entry makes room for another of about its size.
   *
   * Short entries are the fastest: a key of up to 12 bytes with a number, or a key and a value of 24
   * bytes together if both vary in length. Up to an eighth of the memory is laid out for them, and
   * serves no longer entries before a `clear`. Beyond that they are stored as longer ones are.
   *
   * In an engine whose shared memory cannot grow, all of it is allocated at once.
   */
  maxBytes?: number | undefined;
  /** How many writers can work at once, from 1 to 1,024. The default is 64, or fewer below 1 MiB. */
  shards?: number | undefined;
}

/** What the handles of the shared maps, sets and caches have in common. */
export interface TableHandle<Kind extends string = string> extends Handle<Kind> {
  readonly key: CodecForm;
  readonly value: CodecForm;
  readonly hasShardOf: boolean;
}

/** Checked options, and the memory that goes with them. */
export interface TableSettings<K, V, Kind extends string> {
  readonly handle: TableHandle<Kind>;
  readonly keys: Coder<K>;
  readonly values: Coder<V>;
  readonly shardOf: ((key: K) => number) | undefined;
  readonly writeTimeout: number;
  /** What `from` needs to attach to another handle in the same way. */
  readonly attachOptions: object;
}

export type AllOptions<K> = TableOptions<K> & { key?: unknown; value?: unknown };

/** A shared type that is built on the table. */
export interface TableType<Kind extends string> extends Layout<Kind> {
  readonly optionNames: readonly string[];
}

/** Raise it when table/layout.ts changes. */
export const LAYOUT_VERSION = 2;
/** The options that maps and sets share. */
export const TABLE_OPTIONS: readonly string[] = ['maxBytes', 'shards', 'shardOf', 'writeTimeout'];

const DEFAULT_MAX_BYTES = 2 ** 30;
/** Takes the default's place where that cannot be had. Fifteen of these fit in what one failure may leave. */
const FALLBACK_MAX_BYTES = 2 ** 26;
const MIN_BYTES = 2 ** 10;
/** Word addresses stay small integers up to here. */
const MAX_BYTES = 2 ** 32;
/** Two writers with random keys then meet once in 64 writes, for 16 KiB of shards. */
const DEFAULT_SHARDS = 64;
const MAX_SHARDS = 1024;
/** Bytes of `maxBytes` for each default shard, so that a small map is not spent on shards. */
const BYTES_PER_SHARD = 2 ** 14;

/** Carries the arguments of `from` through a constructor. */
export class Attaching<K, Kind extends string> extends Attachment<TableHandle<Kind>> {
  readonly options: AllOptions<K>;

  constructor(layout: Layout<Kind>, handle: TableHandle<Kind>, options: AllOptions<K>) {
    super(layout, handle);
    this.options = options;
  }
}

/**
 * Creates the memory that a constructor's argument describes, or checks it against memory that exists.
 * A cache chooses its own shards, and needs some words for itself.
 */
export function openTable<K, V, Kind extends string>(
  type: TableType<Kind>,
  argument: AllOptions<K> | Attaching<K, Kind>,
  cache?: { readonly shards: number; readonly words: number },
): TableSettings<K, V, Kind> {
  const found = argument instanceof Attaching ? argument.handle : undefined;
  const options = checkOptions(type, argument instanceof Attaching ? argument.options : argument);
  const { key, value, writeTimeout = defaultLockTimeout() } = options;
  const shardOf = cache ? undefined : options.shardOf;
  // A set is a map from its values to empty records.
  const [keyName, keySpec, valueSpec] =
    type.kind === 'SharedSet' ? ['value', value, {}] : ['key', key, value];
  if (shardOf !== undefined) checkFunction('shardOf', shardOf);
  checkDuration('writeTimeout', writeTimeout);
  const isKey = { isKey: true };
  const keys = found
    ? attachCoder<K>(keyName, found.key, keySpec, isKey)
    : createCoder<K>(keyName, keySpec, isKey);
  const values = found
    ? attachCoder<V>('value', found.value, valueSpec)
    : createCoder<V>('value', valueSpec);
  if (found) checkAgreement(found, keys, values, shardOf);
  const handle = found ?? {
    ...createTable(
      type,
      options.maxBytes,
      (cache ?? options).shards,
      keys,
      values,
      cache?.words ?? 0,
    ),
    key: keys.form,
    value: values.form,
    hasShardOf: shardOf !== undefined,
  };
  const chosen = Object.entries({ key, value, shardOf, writeTimeout });
  const attachOptions = Object.fromEntries(
    chosen.filter(([name]) => type.optionNames.includes(name)),
  );
  return { handle, keys, values, shardOf, writeTimeout, attachOptions };
}

/** Contents, passed as they are to a `Map` or a `Set`, would otherwise be dropped in silence. */
export function checkOptions<O extends object>(type: TableType<string>, options: O): O {
  if (Symbol.iterator in checkObject('options', options)) {
    const adder = type.kind === 'SharedCache' ? 'set' : 'merge';
    throw new TypeError(
      mismatch('options', `settings, not contents (add those with ${adder})`, options),
    );
  }
  warnUnknownOptions(type.kind, options, type.optionNames);
  return options;
}

export function checkMaxBytes(maxBytes: number): number {
  return checkInteger('maxBytes', maxBytes, MIN_BYTES, MAX_BYTES);
}

function createTable<Kind extends string>(
  layout: Layout<Kind>,
  chosenBytes: number | undefined,
  shards: number | undefined,
  keys: Coder,
  values: Coder,
  cacheWords: number,
): Handle<Kind> {
  const maxBytes = chosenBytes === undefined ? DEFAULT_MAX_BYTES : checkMaxBytes(chosenBytes);
  const count =
    shards === undefined
      ? Math.min(Math.ceil(maxBytes / BYTES_PER_SHARD), DEFAULT_SHARDS)
      : checkInteger('shards', shards, 1, MAX_SHARDS);
  const shardsEnd = FIRST_SHARD + count * SHARD_WORDS;
  if (maxBytes < 8 * shardsEnd) {
    const expected = `at least ${8 * shardsEnd} for ${count} shards`;
    throw new RangeError(mismatch('maxBytes', expected, maxBytes));
  }
  const heapStart = shardsEnd + cacheWords;
  const region = reserve(layout, 4 * heapStart, maxBytes, chosenBytes === undefined);
  const words = new Int32Array(region.buffer, 0, shardsEnd);
  const [seed, multiplier] = crypto.getRandomValues(new Int32Array(2));
  words[SEED] = seed;
  words[MULTIPLIER] = multiplier | 1;
  words[SHARDS] = count;
  words[KEY_SIZE] = keys.fixedSize;
  words[VALUE_SIZE] = values.fixedSize;
  words[CACHE_WORDS] = cacheWords;
  words[LENGTH] = Math.floor(region.buffer.byteLength / 4);
  words[TOP] = words[INDEX_END] = heapStart;
  for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
    words[shard + BUCKETS] = words[shard + NEWEST_BUCKETS] = shard;
  }
  return region;
}

/** Where the engine's shared memory cannot grow, all of `maxBytes` is allocated at once. */
function reserve<Kind extends string>(
  layout: Layout<Kind>,
  bytes: number,
  maxBytes: number,
  isDefault: boolean,
): Handle<Kind> {
  try {
    const canGrow = typeof globalThis.SharedArrayBuffer?.prototype.grow === 'function';
    return canGrow ? createRegion(layout, bytes, maxBytes) : createRegion(layout, maxBytes);
  } catch (error) {
    if (!(error instanceof CapacityError)) throw error;
    const problem = `${layout.kind} could not reserve ${maxBytes} bytes of address space`;
    const cure = `Each live map, set and cache reserves its maxBytes: pass a smaller one`;
    if (!isDefault) throw new CapacityError(`${problem}. ${cure}`, { cause: error.cause });
    const region = reserve(layout, bytes, FALLBACK_MAX_BYTES, false);
    warnOnce(`${problem}, so its maxBytes is ${FALLBACK_MAX_BYTES}. ${cure}`);
    return region;
  }
}

function checkAgreement(handle: TableHandle, keys: Coder, values: Coder, shardOf: unknown): void {
  const words = new Int32Array(handle.buffer, 0, FIRST_SHARD);
  if (words[KEY_SIZE] !== keys.fixedSize || words[VALUE_SIZE] !== values.fixedSize) {
    throw new HandleError('handle.key and handle.value must be as they were created, got others');
  }
  if (handle.hasShardOf !== (shardOf !== undefined)) {
    const expected = handle.hasShardOf
      ? 'passed again to from()'
      : 'left out, as it was at creation';
    throw new HandleError(mismatch('shardOf', expected, shardOf));
  }
}
