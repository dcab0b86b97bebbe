import { type Coder, Scratch } from '@syncraft/codec/internal';
import * as ordering from '@syncraft/core/internal';
import * as mix from '../hashing/mix.js';
import type { Keys } from './keys.js';
import * as pack from './pack.js';
import * as layout from './table/layout.js';
import * as slots from './table/slots.js';
import type { Store } from './table/store.js';

const { CLEARS, FIRST_SHARD, GROUPS, HASH, HASH_BITS, LENGTHS, MORE, NEXT } = layout;
const { SEQUENCE, SHARD_WORDS, TABLE, TABLE_LOG_MASK, ZERO } = layout;
const { EMPTY, GROUP_SLOTS, groupOf, homeOf, LENGTH_MASK, labelOf } = slots;
const { shardOfHash } = mix;
const { packed, packInt32, packText } = pack;
const { fence, IS_ORDERED } = ordering;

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

/** Quick reads between two atomic ones, which then add about a thousandth to the cost. */
const READS_PER_ATOMIC = 4096;
/** Records looked at before giving up. A list is this long only in a map too full to grow its tables. */
const MAX_HOPS = 8;
/** The longest value that is tried. Beyond it the copy costs more than the slow path adds. */
const MAX_VALUE_BYTES = 128;

/** The result of a quick read that must be done again by reader.ts. */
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
const holds = (words: Int32Array, shard: number, sequence: number, seen: number): boolean =>
  loadSequence(words, (shard + SEQUENCE) | (seen & words[ZERO])) === sequence;

/** Where the two words of a float64 meet. */
const halves = new Int32Array(2);
const float = new Float64Array(halves.buffer);

/** One try at the usual read: a key that pack.ts takes, and a short value. It never retries. */
export class QuickRead<K, V> {
  readonly #store: Store;
  readonly #values: Coder<V>;
  readonly #seed: number = 0;
  readonly #multiplier: number = 0;
  readonly #packsText: boolean;
  readonly #packsInt32: boolean;
  /** 1 for an int32 and 2 for a float64, which need no decoder. Else 0. */
  readonly #numberWords: number = 0;
  #readsLeft = READS_PER_ATOMIC;
  /** No user code runs while the value is in it. */
  readonly #scratch = Scratch.take();

  constructor(store: Store, keys: Keys<K>, values: Coder<V>) {
    this.#store = store;
    this.#values = values;
    this.#seed = keys.seed;
    this.#multiplier = keys.multiplier;
    this.#packsText = keys.packsText;
    this.#packsInt32 = keys.packsInt32;
    if (values.kind === 'int32' || values.kind === 'float64')
      this.#numberWords = values.fixedSize >> 2;
    this.#scratch.reserve(MAX_VALUE_BYTES);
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
    const { words, shards, slotWords } = this.#store;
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
      const wanted = labelOf(hash, keyBytes);
      const group = groupOf(words, groups, wanted, slotWords);
      if (group < 0 || group >= limit) return unsure;
      const home = homeOf(wanted);
      let at = home;
      do {
        const slot = (group + Math.imul(at, slotWords)) | 0;
        const label = words[slot];
        seen |= label;
        if ((label & ~LENGTH_MASK) === wanted) {
          let difference = keyWords > 0 ? words[(slot + 1) | 0] ^ packed[0] : 0;
          if (keyWords > 1) difference |= words[(slot + 2) | 0] ^ packed[1];
          if (keyWords > 2) difference |= words[(slot + 3) | 0] ^ packed[2];
          for (let i = 3; i < keyWords; i++) difference |= words[slot + 1 + i] ^ packed[i];
          if (difference !== 0) return unsure;
          const start = (slot + 1 + keyWords) | 0;
          if (this.#numberWords === 1) {
            const value = words[start];
            return holds(words, shard, sequence, seen | difference | value) ? (value as V) : unsure;
          }
          if (this.#numberWords === 2) {
            const low = words[start];
            const high = words[(start + 1) | 0];
            if (!holds(words, shard, sequence, seen | difference | low | high)) return unsure;
            halves[0] = low;
            halves[1] = high;
            return float[0] as V;
          }
          const length = withValue ? label & LENGTH_MASK : 0;
          const copy = this.#scratch.words;
          for (let i = 0; 4 * i < length; i++) seen |= copy[i] = words[start + i];
          if (!holds(words, shard, sequence, seen | difference)) return unsure;
          return (withValue ? this.#values.decode(this.#scratch, 0, length) : undefined) as V;
        }
        if (label === EMPTY) break;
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
    const { words, cellWords, dataOffset, keySize, valueSize } = this.#store;
    const table = words[(shard + TABLE) | (seenInSlots & words[ZERO])];
    const bucket = (table & ~TABLE_LOG_MASK) + (hash >> (HASH_BITS - (table & TABLE_LOG_MASK)));
    const lastCell = words.length - cellWords;
    if (bucket > lastCell) return unsure;
    let cell = words[bucket];
    let found = 0;
    for (let hops = 0; ; hops++) {
      if (cell < 0 || cell > lastCell || hops === MAX_HOPS) return unsure;
      found = cell === 0 ? hash + 1 : words[cell + HASH];
      if (found >= hash) break;
      cell = words[cell + NEXT];
    }
    let seen = cell | found;
    if (found > hash) return holds(words, shard, sequence, seen) ? ifAbsent : unsure;

    let difference = keySize < 0 ? words[cell + LENGTHS] ^ keyBytes : 0;
    const keyWords = (keyBytes + 3) >> 2;
    let at = cell + dataOffset;
    const valueBytes = !withValue ? 0 : valueSize < 0 ? words[at - 1] : valueSize;
    if (valueBytes >>> 0 > MAX_VALUE_BYTES) return unsure;
    const copy = this.#scratch.words;
    for (let i = -keyWords; 4 * i < valueBytes; i++) {
      if (at === cell + cellWords) {
        cell = words[cell + MORE];
        if (cell <= 0 || cell > lastCell) return unsure;
        at = cell + 1;
      }
      const word = words[at++];
      seen |= word;
      if (i < 0) difference |= word ^ packed[i + keyWords];
      else copy[i] = word;
    }
    if (!holds(words, shard, sequence, seen | difference | valueBytes) || difference !== 0)
      return unsure;
    return (withValue ? this.#values.decode(this.#scratch, 0, valueBytes) : undefined) as V;
  }
}
