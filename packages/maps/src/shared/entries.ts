import { type Coder, Scratch } from '@syncraft/codec/internal';
import { LockStateError } from '@syncraft/core';
import { badNumber, isThenable, mismatch } from '@syncraft/core/internal';
import { shardOfHash } from '../hashing/mix.js';
import { Keys } from './keys.js';
import type { Settings } from './options.js';
import * as quickRead from './quick-read.js';
import { CALLBACK, EXCLUSIVE, enterScope, leaveScope, OUTSIDE, scopeOf } from './scopes.js';
import { BlockLocks } from './table/block-locks.js';
import * as layout from './table/layout.js';
import { COPY_HEADER_BYTES, read, readNext, readVersion } from './table/reader.js';
import { Store } from './table/store.js';
import { Writer } from './table/writer.js';

const { END_OF_SHARD, FIRST_SHARD, IS_EXCLUSIVE, MULTIPLIER, SEED, SEQUENCE, SHARD_WORDS } = layout;
const { wordsFor } = layout;

/** In place of a value: the key is not there. As a decision: delete it. */
export const ABSENT: unique symbol = Symbol('absent');
export type Absent = typeof ABSENT;

const { QuickRead, UNSURE } = quickRead;

/** What becomes of a key: this encoded value, `ABSENT`, or with `undefined` what it was. */
export type Decision = Scratch | Absent | undefined;

/** The typed operations that `SharedMap` and `SharedSet` are made of. */
export class Entries<K, V> {
  readonly store: Store;
  readonly locks: BlockLocks;
  readonly keys: Keys<K>;
  readonly values: Coder<V>;
  readonly #writer: Writer;
  readonly #quick: quickRead.QuickRead<K, V> | undefined;
  readonly #shardOf: ((key: never) => number) | undefined;
  /** 53 random bits that tell this map from others. */
  readonly #id: number;

  constructor({ handle, keys, values, shardOf, writeTimeout }: Settings<K, V, string>) {
    this.store = new Store(handle.buffer);
    this.locks = new BlockLocks(this.store, writeTimeout);
    const { [SEED]: seed, [MULTIPLIER]: multiplier } = this.store.words;
    this.keys = new Keys(keys, seed, multiplier);
    this.values = values;
    this.#writer = new Writer(this.store, this.locks);
    this.#shardOf = shardOf;
    if (!shardOf && !values.hasCustom) this.#quick = new QuickRead(this.store, this.keys, values);
    this.#id = seed * 2 ** 21 + (multiplier >>> 11);
  }

  get<A>(key: K, ifAbsent: A): V | A {
    const value = this.#quick === undefined ? UNSURE : this.#quick.get(key, true, ifAbsent);
    return value === UNSURE ? this.#read(key, true, ifAbsent) : (value as V | A);
  }

  has(key: K): boolean {
    const found = this.#quick === undefined ? UNSURE : this.#quick.get(key, false, ABSENT);
    return (found === UNSURE ? this.#read(key, false, ABSENT) : found) !== ABSENT;
  }

  /**
   * Under the key's lock, carries out `decision`, or what it returns for the current value. It
   * releases the scratch that it stores. Returns whether the key was there.
   */
  change(key: K, decision: Decision | ((current: V | Absent) => Decision)): boolean {
    const { store } = this;
    const writer = this.#writer;
    const holdsAll = this.holdsAll();
    // No other write can use the packed key's scratch meanwhile, unless `shardOf` makes one.
    const packed = this.#shardOf === undefined ? this.keys.pack(key) : undefined;
    const bytes = packed ?? this.keys.encode(key);
    const { hash } = this.keys;
    const shard = this.#shard(key, hash);
    // Searching first keeps the cache misses, which are most of a write, out of the locked section.
    const sequence = Atomics.load(store.words, shard + SEQUENCE);
    store.refresh();
    let isFound = writer.find(shard, sequence, hash, bytes);
    if (!holdsAll) this.locks.lock(shard);
    try {
      writer.prepare(shard);
      const current = store.words[shard + SEQUENCE];
      if (current !== sequence) isFound = writer.find(shard, current, hash, bytes);
      const next =
        typeof decision === 'function' ? this.#decide(shard, isFound, decision) : decision;
      if (next === ABSENT) {
        if (isFound) writer.remove(shard);
      } else if (next !== undefined) {
        writer.put(shard, hash, bytes, next, holdsAll);
        next.release();
      }
      if (packed === undefined) bytes.release();
      return isFound;
    } finally {
      if (!holdsAll) this.locks.of(shard).unlock();
    }
  }

  /** Whether the thread is inside `exclusive`. Throws where it may not write at all. */
  holdsAll(): boolean {
    const scope = scopeOf(this.#id);
    if (scope !== CALLBACK) return scope !== OUTSIDE;
    throw new LockStateError(
      'A callback that computes a value may read its map, but not write or lock it: use exclusive()',
    );
  }

  /** Runs user code that may read the map but not write it. */
  readOnly<R>(fn: () => R): R {
    enterScope(this.#id, CALLBACK);
    try {
      return fn();
    } finally {
      leaveScope();
    }
  }

  exclusive<R>(fn: () => R): R {
    const result = this.holdsAll() ? fn() : this.#withAllLocks(fn);
    if (!isThenable(result)) return result;
    throw new TypeError(mismatch('the result of fn', 'ready, as locks end with the call', result));
  }

  clear(): void {
    this.exclusive(() => this.#writer.clear());
  }

  /** What `collect` gives at one moment. It takes the locks only if a write gets in the way. */
  consistently<R>(collect: () => R): R {
    if (this.holdsAll()) return collect();
    const version = readVersion(this.store);
    if (Atomics.load(this.store.words, IS_EXCLUSIVE) === 0) {
      const result = collect();
      if (readVersion(this.store) === version) return result;
    }
    return this.#withAllLocks(collect);
  }

  /** Yields what `pick` makes of each entry. A part that is not wanted is not decoded. */
  *walk<R>(
    parts: 'keys' | 'values' | 'both',
    pick: (key: K, value: V) => R,
  ): Generator<R, undefined> {
    const out = Scratch.take();
    for (let shard = FIRST_SHARD; shard < this.store.shardsEnd; shard += SHARD_WORDS) {
      for (let hash = 0; hash < END_OF_SHARD; ) {
        hash = readNext(this.store, shard, hash, out);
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

  #read<A>(key: K, withValue: boolean, ifAbsent: A): V | A {
    const bytes = this.keys.encode(key);
    const { hash } = this.keys;
    const out = withValue ? Scratch.take() : undefined;
    const isFound = read(this.store, this.#shard(key, hash), hash, bytes, out);
    const value = isFound ? ((out && this.values.decode(out, 0, out.length)) as V) : ifAbsent;
    out?.release();
    bytes.release();
    return value;
  }

  #shard(key: K, hash: number): number {
    const index = this.#shardOf ? this.#chosenShard(key) : shardOfHash(hash, this.store.shards);
    return FIRST_SHARD + index * SHARD_WORDS;
  }

  #chosenShard(key: K): number {
    const { shards } = this.store;
    const chosen = this.#shardOf?.call(undefined, key as never) as number;
    if (Number.isSafeInteger(chosen)) return ((chosen % shards) + shards) % shards;
    throw badNumber('the result of shardOf', 'a safe integer', chosen);
  }

  #decide(shard: number, isFound: boolean, decide: (current: V | Absent) => Decision): Decision {
    enterScope(this.#id, CALLBACK);
    try {
      return decide(isFound ? this.#foundValue(shard) : ABSENT);
    } finally {
      leaveScope();
    }
  }

  #foundValue(shard: number): V {
    const out = Scratch.take();
    this.#writer.copyValue(shard, out);
    const value = this.values.decode(out, 0, out.length);
    out.release();
    return value;
  }

  #withAllLocks<R>(fn: () => R): R {
    const { words, shardsEnd } = this.store;
    let end = FIRST_SHARD;
    enterScope(this.#id, EXCLUSIVE);
    try {
      while (end < shardsEnd) {
        this.locks.lock(end);
        end += SHARD_WORDS;
        this.#writer.prepare(end - SHARD_WORDS);
      }
      Atomics.store(words, IS_EXCLUSIVE, 1);
      return fn();
    } finally {
      leaveScope();
      if (end === shardsEnd) Atomics.store(words, IS_EXCLUSIVE, 0);
      while (end > FIRST_SHARD) {
        end -= SHARD_WORDS;
        this.locks.of(end).unlock();
      }
    }
  }
}
