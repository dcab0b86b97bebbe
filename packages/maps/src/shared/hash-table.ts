import { type Coder, createCoder, Scratch } from '@syncraft/codec/internal';
import { CapacityError, LockStateError } from '@syncraft/core';
import { badNumber, isThenable, type LockWord, mismatch } from '@syncraft/core/internal';
import { shardOfHash } from '../hashing/mix.js';
import { Keys } from './keys.js';
import type { TableSettings } from './options.js';
import { FastRead, UNSURE } from './table/fast-read.js';
import {
  END_OF_SHARD,
  FIRST_SHARD,
  IS_EXCLUSIVE,
  MULTIPLIER,
  SEED,
  SEQUENCE,
  SHARD_WORDS,
  wordsFor,
} from './table/layout.js';
import { COPY_HEADER_BYTES, read, readNext, readVersion } from './table/reader.js';
import { prepareLock, TableLocks } from './table/table-locks.js';
import { type ReadFilter, TableMemory } from './table/table-memory.js';
import { type WriteHooks, Writer } from './table/writer.js';

/** In place of a value: the key is not there. As a decision: delete it. */
export const ABSENT: unique symbol = Symbol('absent');
export type Absent = typeof ABSENT;

/** What becomes of a key: this encoded value, `ABSENT`, or with `undefined` what it was. */
export type Decision = Scratch | Absent | undefined;

/** From this many characters, the byte that marks raw text is a negligible share of its record. */
const LONG_TEXT_UNITS = 128;

/** V8 answers in constant time for a string that it holds in one byte a unit. */
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/*
 * A stack of the user's functions that this thread is running while it holds a table's locks. It goes
 * by the table's id and not by the object, since one thread can attach to a table many times.
 */
const callbackTables: number[] = [];
/** False for a callback in the middle of a write: another could deadlock with a thread that does the same. */
const callbackMayWrite: boolean[] = [];
let callbackDepth = 0;

/** The typed operations that `SharedMap`, `SharedSet` and `SharedCache` are made of. */
export class HashTable<K, V> {
  readonly memory: TableMemory;
  readonly locks: TableLocks;
  readonly writer: Writer;
  readonly keys: Keys<K>;
  readonly values: Coder<V>;
  readonly #fast: FastRead<K, V> | undefined;
  /** For text values: a coder that marks one-byte text as such, so that a read need not scan it. */
  readonly #rawText: Coder<V> | undefined;
  readonly #shardOf: ((key: never) => number) | undefined;
  /** 53 random bits that tell this table from others. */
  readonly #id: number;
  #filter: ReadFilter | undefined;

  constructor({ handle, keys, values, shardOf, writeTimeout }: TableSettings<K, V, string>) {
    this.memory = new TableMemory(handle.buffer);
    this.locks = new TableLocks(this.memory, handle.kind, writeTimeout);
    const { [SEED]: seed, [MULTIPLIER]: multiplier } = this.memory.words;
    this.keys = new Keys(keys, seed, multiplier);
    this.values = values;
    this.writer = new Writer(this.memory, this.locks);
    this.#shardOf = shardOf;
    if (values.kind === 'string' || values.kind === 'any') {
      this.#rawText = createCoder('value', values.kind, { prefer: 'speed' });
    }
    if (!shardOf && !values.hasCustom) this.#fast = new FastRead(this.memory, this.keys, values);
    this.#id = seed * 2 ** 21 + (multiplier >>> 11);
  }

  /** Gives a cache its say in reads and writes. */
  setHooks(hooks: ReadFilter & WriteHooks): void {
    this.#filter = this.writer.hooks = hooks;
    if (this.#fast !== undefined) this.#fast.filter = hooks;
  }

  /** Checks and encodes a value, into a scratch that `change` or the caller releases. */
  encode(value: V): Scratch {
    const raw = this.#rawText;
    if (raw === undefined || typeof value !== 'string') return this.values.encode(value);
    // The mark is one byte, which the padding of bare text to whole words often has to spare.
    const { length } = value;
    const isCheap = length >= LONG_TEXT_UNITS || (length % 4 !== 0 && raw.kind === 'string');
    const isRaw = isCheap && !BEYOND_LATIN1.test(value);
    return (isRaw ? raw : this.values).encode(value);
  }

  get<A>(key: K, ifAbsent: A): V | A {
    const value = this.#fast === undefined ? UNSURE : this.#fast.get(key, true, ifAbsent);
    return value === UNSURE ? this.#read(key, true, ifAbsent) : (value as V | A);
  }

  has(key: K): boolean {
    const found = this.#fast === undefined ? UNSURE : this.#fast.get(key, false, ABSENT);
    return (found === UNSURE ? this.#read(key, false, ABSENT) : found) !== ABSENT;
  }

  /** `get` for a key that is encoded already. Without `withValue`, a key that is there gives `undefined`. */
  getEncoded<A>(shard: number, hash: number, key: Scratch, withValue: boolean, ifAbsent: A): V | A {
    const out = withValue ? Scratch.take() : undefined;
    const isFound = read(this.memory, shard, hash, key, out, this.#filter);
    const value = isFound ? ((out && this.values.decode(out, 0, out.length)) as V) : ifAbsent;
    out?.release();
    return value;
  }

  /**
   * Under the key's lock, carries out `decision`, or what it returns for the current value. It
   * releases the scratch that it stores. Returns whether the key was there.
   */
  change(
    method: string,
    key: K,
    decision: Decision | ((current: V | Absent) => Decision),
  ): boolean {
    const { memory, writer, locks } = this;
    const holdsAll = this.holdsAll();
    // No other write can use the packed key's scratch meanwhile, unless `shardOf` makes one.
    const packed = this.#shardOf === undefined ? this.keys.pack(key) : undefined;
    const bytes = packed ?? this.keys.encode(key);
    const { hash } = this.keys;
    const shard = this.shardFor(key, hash);
    // Searching first keeps the cache misses, which are most of a write, out of the locked section.
    const sequence = Atomics.load(memory.words, shard + SEQUENCE);
    memory.refresh();
    let isFound = writer.find(shard, sequence, hash, bytes);
    const lock = locks.of(shard);
    locks.method = method;
    writer.hasBegunCommit = false;
    // This is `locks.hold`, without a closure for each write.
    const { level } = lock;
    prepareLock(lock);
    try {
      if (!holdsAll) locks.lock(lock);
      writer.prepare(shard);
      const current = memory.words[shard + SEQUENCE];
      if (current !== sequence) isFound = writer.find(shard, current, hash, bytes);
      const next =
        typeof decision === 'function' ? this.#decide(shard, isFound, decision) : decision;
      if (next === ABSENT) {
        writer.begin(shard);
        if (isFound) writer.remove(shard);
        writer.end(shard);
      } else if (next !== undefined) {
        writer.begin(shard);
        const fits = writer.put(shard, hash, bytes, next);
        writer.end(shard);
        if (!fits) throw this.#noRoom(bytes.length + next.length);
        next.release();
      }
      if (packed === undefined) bytes.release();
      if (!holdsAll) lock.unlock();
    } catch (error) {
      const isDone =
        writer.hasBegunCommit && memory.words[shard + SEQUENCE] !== writer.sequenceBefore;
      lock.rollBack(level);
      // If the stack overflowed after the change took effect, the next holder tidies up.
      if (!isDone) throw error;
    }
    return isFound;
  }

  /** Whether the thread is inside `exclusive`. Throws where it may not write at all. */
  holdsAll(): boolean {
    for (let i = callbackDepth - 1; i >= 0; i--) {
      if (callbackTables[i] !== this.#id) continue;
      if (callbackMayWrite[i]) return true;
      throw new LockStateError(
        'A callback that computes a value may read its map, but not write or lock it: use exclusive()',
      );
    }
    return false;
  }

  /** Runs user code that may read the table but not write it. */
  readOnly<R>(fn: () => R): R {
    callbackTables[callbackDepth] = this.#id;
    callbackMayWrite[callbackDepth++] = false;
    try {
      return fn();
    } finally {
      callbackDepth--;
    }
  }

  exclusive<R>(method: string, fn: () => R): R {
    const result = this.holdsAll() ? fn() : this.#withAllLocks(method, fn);
    if (!isThenable(result)) return result;
    throw new TypeError(mismatch('the result of fn', 'ready, as locks end with the call', result));
  }

  clear(): void {
    this.exclusive('clear', () => this.writer.clear());
  }

  /** What `collect` gives at one moment. It takes the locks only if a write gets in the way. */
  snapshot<R>(collect: () => R): R {
    if (this.holdsAll()) return collect();
    const version = readVersion(this.memory);
    if (Atomics.load(this.memory.words, IS_EXCLUSIVE) === 0) {
      const result = collect();
      if (readVersion(this.memory) === version) return result;
    }
    return this.#withAllLocks('snapshot', collect);
  }

  /** Yields what `pick` makes of each entry. A part that is not wanted is not decoded. */
  *walk<R>(
    parts: 'keys' | 'values' | 'both',
    pick: (key: K, value: V) => R,
  ): Generator<R, undefined> {
    const out = Scratch.take();
    for (let shard = FIRST_SHARD; shard < this.memory.shardsEnd; shard += SHARD_WORDS) {
      for (let hash = 0; hash < END_OF_SHARD; ) {
        hash = readNext(this.memory, shard, hash, out);
        for (let at = 0; at < out.length; ) {
          const keyBytes = out.view.getInt32(at, true);
          const valueBytes = out.view.getInt32(at + 4, true);
          const keyAt = at + COPY_HEADER_BYTES;
          const valueAt = keyAt + 4 * wordsFor(keyBytes);
          at = valueAt + 4 * wordsFor(valueBytes);
          const key = parts === 'values' ? undefined : this.keys.decode(out, keyAt, keyBytes);
          const value = parts === 'keys' ? undefined : this.values.decode(out, valueAt, valueBytes);
          yield pick(key as K, value as V);
        }
      }
    }
    out.release();
  }

  /** The address of a key's shard. */
  shardFor(key: K, hash: number): number {
    const index = this.#shardOf ? this.#chosenShard(key) : shardOfHash(hash, this.memory.shards);
    return FIRST_SHARD + index * SHARD_WORDS;
  }

  #read<A>(key: K, withValue: boolean, ifAbsent: A): V | A {
    const bytes = this.keys.encode(key);
    const { hash } = this.keys;
    const value = this.getEncoded(this.shardFor(key, hash), hash, bytes, withValue, ifAbsent);
    bytes.release();
    return value;
  }

  #chosenShard(key: K): number {
    const { shards } = this.memory;
    const chosen = this.#shardOf?.call(undefined, this.keys.canonical(key) as never) as number;
    if (Number.isSafeInteger(chosen)) return ((chosen % shards) + shards) % shards;
    throw badNumber('the result of shardOf', 'a safe integer', chosen);
  }

  #decide(shard: number, isFound: boolean, decide: (current: V | Absent) => Decision): Decision {
    callbackTables[callbackDepth] = this.#id;
    callbackMayWrite[callbackDepth++] = false;
    try {
      return decide(isFound ? this.#foundValue(shard) : ABSENT);
    } finally {
      callbackDepth--;
    }
  }

  #foundValue(shard: number): V {
    const out = Scratch.take();
    this.writer.copyValue(shard, out);
    const value = this.values.decode(out, 0, out.length);
    out.release();
    return value;
  }

  #noRoom(bytes: number): CapacityError {
    return new CapacityError(
      `No room for an entry of ${bytes} bytes within maxBytes (${this.memory.maxBytes}): ` +
        'delete entries, or raise maxBytes',
    );
  }

  #withAllLocks<R>(method: string, fn: () => R): R {
    const { locks } = this;
    const { words, shardsEnd } = this.memory;
    const taken: LockWord[] = [];
    locks.method = method;
    callbackTables[callbackDepth] = this.#id;
    callbackMayWrite[callbackDepth++] = true;
    let holdsAll = false;
    try {
      for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
        const lock = locks.of(shard);
        prepareLock(lock);
        if (lock.level < 1) taken[taken.length] = lock;
        locks.lock(lock);
        this.writer.prepare(shard);
      }
      holdsAll = true;
      Atomics.store(words, IS_EXCLUSIVE, 1);
      return fn();
    } finally {
      callbackDepth--;
      if (holdsAll) Atomics.store(words, IS_EXCLUSIVE, 0);
      for (let i = taken.length - 1; i >= 0; i--) {
        try {
          taken[i].unlock();
        } catch {
          // The stack overflowed, or the wait for this lock failed.
          taken[i].rollBack(0);
        }
      }
    }
  }
}
