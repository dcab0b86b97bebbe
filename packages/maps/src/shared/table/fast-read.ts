import { type Coder, Scratch } from '@syncraft/codec/internal';
import { fence, IS_ORDERED } from '@syncraft/core/internal';
import { shardOfHash } from '../../hashing/mix.js';
import { type Keys, packed, packInt32, packText } from '../keys.js';
import {
  BUCKETS,
  CLEARS,
  FIRST_SHARD,
  GROUPS,
  HAS_SIZE,
  HASH,
  HASH_BITS,
  LOG_MASK,
  NEXT,
  RECORD_WORDS,
  SEQUENCE,
  SHARD_WORDS,
  SIZE_SHIFT,
  ZERO,
} from './layout.js';
import { controlOf, EMPTY, GROUP_SLOTS, groupOf, homeOf, LENGTH_MASK } from './slots.js';
import type { ReadFilter, TableMemory } from './table-memory.js';

/*
 * The protocol is that of reader.ts, with two differences. A read that finds SEQUENCE odd gives up.
 * And in V8 an `Atomics.load` is a call that costs a fifth of a lookup. So on x86, where every load is
 * already an acquire, SEQUENCE is read with plain loads.
 *
 * That leaves the compiler to be kept from merging or moving them. Each address is therefore computed
 * from what was loaded before it, masked by ZERO, whose value no compiler can know: the search depends on
 * the first load of SEQUENCE, and the second depends on every word that the answer rests on (`seen`).
 *
 * Nothing in the language stops a compiler from lifting a whole plain read out of a loop that polls a
 * key. So now and then a read is left to reader.ts, whose atomic loads must see every earlier write.
 *
 * Instructions count for more than their own time here. While one lookup waits for memory, a processor
 * starts the next only if it is a few hundred instructions away. Hence the `| 0`s, which spare V8 its
 * overflow checks.
 */

/** Fast reads between two atomic ones, which then add about a thousandth to the cost. */
const READS_PER_ATOMIC = 4096;
/** Records looked at before giving up. A list is this long only in a map too full to add buckets. */
const MAX_HOPS = 8;
/** The longest value that is copied by a loop. Beyond it a native copy is faster. */
const MAX_LOOP_BYTES = 128;

/** The result of a fast read that must be done again by reader.ts. */
const unsure: unique symbol = Symbol('unsure');
export const UNSURE: typeof unsure = unsure;
type Unsure = typeof unsure;

// Constants, as V8 checks at each call that a declared function has not been replaced.
const loadSequence = (words: Int32Array, address: number): number => {
  if (IS_ORDERED) return words[address];
  fence();
  return Atomics.load(words, address);
};

/** Whether the shard's SEQUENCE is still `sequence`, after the loads that went into `seen`. */
const isUnchanged = (words: Int32Array, shard: number, sequence: number, seen: number): boolean =>
  loadSequence(words, (shard + SEQUENCE) | (seen & words[ZERO])) === sequence;

/** Where the two words of a float64 meet. */
const halves = new Int32Array(2);
const float = new Float64Array(halves.buffer);

/** One try at the usual read: a key that can be packed, in a slot or in one extent. It never retries. */
export class FastRead<K, V> {
  readonly #memory: TableMemory;
  /** Set by a cache. */
  filter: ReadFilter | undefined;
  readonly #values: Coder<V>;
  readonly #seed: number = 0;
  readonly #multiplier: number = 0;
  readonly #packsText: boolean;
  readonly #packsInt32: boolean;
  /** Whether a value can be decoded from bytes that may be changing, which spares a copy. */
  readonly #decodesInPlace: boolean;
  /** The longest value that is copied by the loop. */
  readonly #maxLoopBytes: number = 0;
  /** 1 for an int32 and 2 for a float64, which need no decoder. Else 0. */
  readonly #numberWords: number = 0;
  #readsLeft = READS_PER_ATOMIC;
  /** No user code runs while the value is in it. */
  readonly #scratch = Scratch.take();

  constructor(memory: TableMemory, keys: Keys<K>, values: Coder<V>) {
    this.#memory = memory;
    this.#values = values;
    this.#seed = keys.seed;
    this.#multiplier = keys.multiplier;
    this.#packsText = keys.packsText;
    this.#packsInt32 = keys.packsInt32;
    this.#decodesInPlace = values.kind === 'string' || values.kind === 'bytes';
    this.#maxLoopBytes = this.#decodesInPlace ? MAX_LOOP_BYTES / 4 : MAX_LOOP_BYTES;
    if (values.kind === 'int32' || values.kind === 'float64')
      this.#numberWords = values.fixedSize >> 2;
    this.#scratch.reserve(MAX_LOOP_BYTES);
  }

  /** Without `withValue`, all that matters is whether the result is `ifAbsent` or `UNSURE`. */
  get<A>(key: K, withValue: boolean, ifAbsent: A): V | A | Unsure {
    if (--this.#readsLeft < 0) {
      this.#readsLeft = READS_PER_ATOMIC;
      return unsure;
    }
    let hash = -1;
    let keyBytes = 4;
    if (typeof key === 'string') {
      keyBytes = key.length;
      if (this.#packsText === true) hash = packText(key, this.#seed, this.#multiplier);
    } else if (typeof key === 'number' && (key | 0) === key && this.#packsInt32 === true) {
      hash = packInt32(key, this.#seed, this.#multiplier);
    }
    const { words, shards, slotWords } = this.#memory;
    const shard = (FIRST_SHARD + Math.imul(shardOfHash(hash, shards), SHARD_WORDS)) | 0;
    const sequence = loadSequence(words, (shard + SEQUENCE) | 0);
    if (hash < 0 || (sequence | words[CLEARS]) & 1) return unsure;
    const groups = words[(shard + GROUPS) | (sequence & words[ZERO])];
    const keyWords = (keyBytes + 3) >> 2;
    let seen = groups;
    if (groups !== 0 && keyWords < slotWords) {
      // What lies beyond this thread's view is left to `read`, which renews it.
      const limit = (words.length - Math.imul(GROUP_SLOTS + 1, slotWords)) | 0;
      if (groups >= limit) return unsure;
      const wanted = controlOf(hash, keyBytes);
      const group = groupOf(words, groups, wanted, slotWords);
      if (group < 0 || group >= limit) return unsure;
      const home = homeOf(wanted);
      let at = home;
      do {
        const slot = (group + Math.imul(at, slotWords)) | 0;
        const control = words[slot];
        seen |= control;
        if ((control & ~LENGTH_MASK) === wanted) {
          let difference = keyWords > 0 ? words[(slot + 1) | 0] ^ packed[0] : 0;
          if (keyWords > 1) difference |= words[(slot + 2) | 0] ^ packed[1];
          if (keyWords > 2) difference |= words[(slot + 3) | 0] ^ packed[2];
          for (let i = 3; i < keyWords; i++) difference |= words[slot + 1 + i] ^ packed[i];
          if (difference !== 0) return unsure;
          const start = (slot + 1 + keyWords) | 0;
          if (this.#numberWords === 1) {
            const value = words[start];
            return isUnchanged(words, shard, sequence, seen | difference | value)
              ? (value as V)
              : unsure;
          }
          if (this.#numberWords === 2) {
            const low = words[start];
            const high = words[(start + 1) | 0];
            if (!isUnchanged(words, shard, sequence, seen | difference | low | high)) return unsure;
            halves[0] = low;
            halves[1] = high;
            return float[0] as V;
          }
          const length = withValue ? control & LENGTH_MASK : 0;
          const copy = this.#scratch.words;
          for (let i = 0; 4 * i < length; i++) seen |= copy[i] = words[start + i];
          if (!isUnchanged(words, shard, sequence, seen | difference)) return unsure;
          return (withValue ? this.#values.decode(this.#scratch, 0, length) : undefined) as V;
        }
        if (control === EMPTY) break;
        at = (at + 1) & (GROUP_SLOTS - 1);
      } while (at !== home);
    }
    return this.#getRecord(shard, sequence, seen, hash, keyBytes, withValue, ifAbsent);
  }

  #getRecord<A>(
    shard: number,
    sequence: number,
    seenInSlots: number,
    hash: number,
    keyBytes: number,
    withValue: boolean,
    ifAbsent: A,
  ): V | A | Unsure {
    const { words, cellWords, lengthsOffset, dataOffset, keySize, valueSize } = this.#memory;
    const buckets = words[(shard + BUCKETS) | (seenInSlots & words[ZERO])];
    const bucket = ((buckets & ~LOG_MASK) + (hash >> (HASH_BITS - (buckets & LOG_MASK)))) | 0;
    const lastCell = words.length - cellWords;
    if (bucket > lastCell) return unsure;
    let record = words[bucket];
    let found = 0;
    for (let hops = 0; ; hops++) {
      if (record < 0 || record > lastCell || hops === MAX_HOPS) return unsure;
      found = record === 0 ? hash + 1 : words[(record + HASH) | 0];
      if (found >= hash) break;
      record = words[(record + NEXT) | 0];
    }
    let seen = record | found;
    if (found > hash) return isUnchanged(words, shard, sequence, seen) ? ifAbsent : unsure;

    const keyWords = (keyBytes + 3) >> 2;
    const keyAt = (record + dataOffset) | 0;
    const start = (keyAt + keyWords) | 0;
    const length = !withValue ? 0 : valueSize < 0 ? words[(keyAt - 1) | 0] : valueSize;
    const tag = words[record];
    const end =
      record + (tag & HAS_SIZE ? Math.imul(tag >>> SIZE_SHIFT, cellWords) - 1 : cellWords);
    if (length < 0 || end > words.length || start + ((length + 3) >>> 2) > end) return unsure;
    let difference = keySize < 0 ? words[(record + lengthsOffset) | 0] ^ keyBytes : 0;
    if (keyWords > 0) difference |= words[keyAt] ^ packed[0];
    if (keyWords > 1) difference |= words[(keyAt + 1) | 0] ^ packed[1];
    if (keyWords > 2) difference |= words[(keyAt + 2) | 0] ^ packed[2];
    for (let i = 3; i < keyWords; i++) difference |= words[(keyAt + i) | 0] ^ packed[i];
    if (difference !== 0) return unsure;
    const { filter } = this;
    const first = filter === undefined ? 0 : words[(record + RECORD_WORDS) | 0];
    const second = filter === undefined ? 0 : words[(record + RECORD_WORDS + 1) | 0];
    seen |= difference | length | tag | first | second;
    const isInt32 = this.#numberWords === 1;
    const int32 = isInt32 && withValue ? words[start] : 0;
    seen |= int32;
    if (!isInt32 && length <= this.#maxLoopBytes) {
      const copy = this.#scratch.words;
      for (let i = 0; 4 * i < length; i++) seen |= copy[i] = words[(start + i) | 0];
    }
    if (!isUnchanged(words, shard, sequence, seen)) return unsure;
    if (filter !== undefined && !filter.accepts(record, first, second, withValue)) return ifAbsent;
    if (isInt32 || !withValue) return int32 as V;
    if (length > this.#maxLoopBytes) return this.#getLongValue(shard, sequence, 4 * start, length);
    return this.#values.decode(this.#scratch, 0, length);
  }

  /** The bytes were a value when SEQUENCE was last checked, and it is checked again after the copy. */
  #getLongValue(shard: number, sequence: number, offset: number, length: number): V | Unsure {
    const { words, views } = this.#memory;
    if (this.#decodesInPlace) {
      const value = this.#values.decode(views, offset, length);
      fence();
      return Atomics.load(words, shard + SEQUENCE) === sequence ? value : unsure;
    }
    const copy = Scratch.take();
    copy.append(views, offset, length);
    fence();
    const isWhole = Atomics.load(words, shard + SEQUENCE) === sequence;
    const value = isWhole ? this.#values.decode(copy, 0, length) : unsure;
    copy.release();
    return value;
  }
}
