import { attachCoder, type CodecForm, type Coder, createCoder } from '@syncraft/codec/internal';
import { type Handle, HandleError } from '@syncraft/core';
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
} from '@syncraft/core/internal';
import {
  FIRST_SHARD,
  KEY_SIZE,
  LENGTH,
  MULTIPLIER,
  NEWEST_TABLE,
  POOL,
  SEED,
  SHARD_WORDS,
  SHARDS,
  TABLE,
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
  /** The most memory it may grow to, from 1 KiB to 4 GiB. The default is 1 GiB, of address space only. */
  maxBytes?: number | undefined;
  /** How many writers can work at once, from 1 to 1,024. The default is 64, or fewer below 1 MiB. */
  shards?: number | undefined;
}

export interface EntriesHandle<Kind extends string = string> extends Handle<Kind> {
  readonly key: CodecForm;
  readonly value: CodecForm;
  readonly hasShardOf: boolean;
}

export interface Settings<K, V, Kind extends string> {
  readonly handle: EntriesHandle<Kind>;
  readonly keys: Coder<K>;
  readonly values: Coder<V>;
  readonly shardOf: ((key: K) => number) | undefined;
  readonly writeTimeout: number;
}

export type AllOptions<K> = TableOptions<K> & { key?: unknown; value?: unknown };

const DEFAULT_MAX_BYTES = 2 ** 30;
const MIN_BYTES = 2 ** 10;
/** Word addresses stay small integers up to here. */
const MAX_BYTES = 2 ** 32;
/** Two writers with random keys then meet once in 64 writes, for 16 KiB of blocks. */
const DEFAULT_SHARDS = 64;
const MAX_SHARDS = 1024;
/** Bytes of `maxBytes` for each default shard, so that a small map is not spent on blocks. */
const BYTES_PER_SHARD = 2 ** 14;

/** Creates the memory that a constructor's argument describes, or checks it against memory that exists. */
export function resolve<K, V, Kind extends 'SharedMap' | 'SharedSet'>(
  layout: Layout<Kind>,
  argument: AllOptions<K> | Attaching<K, Kind>,
): Settings<K, V, Kind> {
  const found = argument instanceof Attaching ? argument.handle : undefined;
  const options = checkOptions(argument instanceof Attaching ? argument.options : argument);
  const { shardOf, writeTimeout = defaultLockTimeout() } = options;
  // A set is a map from its values to empty records.
  const [keyName, key, value] =
    layout.kind === 'SharedSet'
      ? ['value', options.value, {}]
      : ['key', options.key, options.value];
  if (shardOf !== undefined) checkFunction('shardOf', shardOf);
  checkDuration('writeTimeout', writeTimeout);
  const isKey = { isKey: true };
  const keys = found
    ? attachCoder<K>(keyName, found.key, key, isKey)
    : createCoder<K>(keyName, key, isKey);
  const values = found
    ? attachCoder<V>('value', found.value, value)
    : createCoder<V>('value', value);
  if (found) checkAgreement(found, keys, values, shardOf);
  const handle = found ?? create(layout, options, keys, values);
  return { handle, keys, values, shardOf, writeTimeout };
}

/** Carries the arguments of `from` through a constructor. */
export class Attaching<K, Kind extends string> extends Attachment<EntriesHandle<Kind>> {
  readonly options: AllOptions<K>;

  constructor(layout: Layout<Kind>, handle: EntriesHandle<Kind>, options: AllOptions<K>) {
    super(layout, handle);
    this.options = options;
  }
}

/** Contents, passed as they are to a `Map` or a `Set`, would otherwise be dropped in silence. */
function checkOptions<O extends object>(options: O): O {
  if (!(Symbol.iterator in checkObject('options', options))) return options;
  throw new TypeError(
    mismatch('options', 'settings, not contents (add those with merge)', options),
  );
}

function create<K, Kind extends string>(
  layout: Layout<Kind>,
  { maxBytes = DEFAULT_MAX_BYTES, shards, shardOf }: TableOptions<K>,
  keys: Coder,
  values: Coder,
): EntriesHandle<Kind> {
  checkInteger('maxBytes', maxBytes, MIN_BYTES, MAX_BYTES);
  const count =
    shards === undefined
      ? Math.min(Math.ceil(maxBytes / BYTES_PER_SHARD), DEFAULT_SHARDS)
      : checkInteger('shards', shards, 1, MAX_SHARDS);
  const length = FIRST_SHARD + count * SHARD_WORDS;
  if (maxBytes < 8 * length) {
    const expected = `at least ${8 * length} for ${count} shards`;
    throw new RangeError(mismatch('maxBytes', expected, maxBytes));
  }
  const region = createRegion(layout, 4 * length, maxBytes);
  const words = new Int32Array(region.buffer, 0, length);
  const [seed, multiplier] = crypto.getRandomValues(new Int32Array(2));
  words[SEED] = seed;
  words[MULTIPLIER] = multiplier | 1;
  words[SHARDS] = count;
  words[KEY_SIZE] = keys.fixedSize;
  words[VALUE_SIZE] = values.fixedSize;
  words[LENGTH] = words[POOL + TOP] = length;
  for (let shard = FIRST_SHARD; shard < length; shard += SHARD_WORDS) {
    words[shard + TABLE] = words[shard + NEWEST_TABLE] = shard;
  }
  return { ...region, key: keys.form, value: values.form, hasShardOf: shardOf !== undefined };
}

function checkAgreement(handle: EntriesHandle, keys: Coder, values: Coder, shardOf: unknown): void {
  const words = new Int32Array(handle.buffer);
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
