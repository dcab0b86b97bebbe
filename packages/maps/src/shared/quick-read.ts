import { type Coder, Scratch } from '@syncraft/codec/internal';
import * as mix from '../hashing/mix.js';
import type { Keys } from './keys.js';
import * as pack from './pack.js';
import * as ordering from './table/fence.js';
import * as layout from './table/layout.js';
import type { Store } from './table/store.js';

const { CLEARS, FIRST_SHARD, HASH, HASH_BITS, LENGTHS, MORE, NEXT, SEQUENCE } = layout;
const { SHARD_WORDS, TABLE, TABLE_LOG_MASK, ZERO } = layout;
const { shardOfHash } = mix;
const { packed, packInt32, packText } = pack;
const { fence, IS_ORDERED } = ordering;

/*
 * The protocol is that of reader.ts, with one difference. In V8 an `Atomics.load` is a call that costs
 * a fifth of a lookup. So on x86, where every load is already an acquire, SEQUENCE is read with plain loads.
 *
 * That leaves the compiler to be kept from merging or moving them. Each address is therefore computed
 * from what was loaded before it, masked by ZERO, whose value no compiler can know: the walk depends on
 * the first load of SEQUENCE, and the second depends on every word that the answer rests on (`seen`).
 *
 * Nothing in the language stops a compiler from lifting a whole plain read out of a loop that polls a
 * key. So now and then a read is left to reader.ts, whose atomic loads must see every earlier write.
 */

/** Quick reads between two atomic ones, which then add about a thousandth to the cost. */
const READS_PER_ATOMIC = 4096;
/** Records looked at before giving up. A list is this long only in a map too full to grow its tables. */
const MAX_HOPS = 8;
/** The longest value that is tried. Beyond it the copy costs more than the slow path adds. */
const MAX_VALUE_BYTES = 128;

function loadSequence(words: Int32Array, address: number): number {
  if (IS_ORDERED) return words[address];
  fence();
  return Atomics.load(words, address);
}

/** Where the two words of a float64 meet. */
const halves = new Int32Array(2);
const float = new Float64Array(halves.buffer);

/** One try at the usual read: a key that pack.ts takes, and a short value. It never retries. */
export class QuickRead<K, V> {
  readonly #store: Store;
  readonly #keys: Keys<K>;
  readonly #values: Coder<V>;
  /** 1 for an int32 and 2 for a float64, which need no decoder. Else 0. */
  readonly #numberWords: number = 0;
  #readsLeft = READS_PER_ATOMIC;
  /** No user code runs while the value is in it. */
  readonly #scratch = Scratch.take();

  constructor(store: Store, keys: Keys<K>, values: Coder<V>) {
    this.#store = store;
    this.#keys = keys;
    this.#values = values;
    if (values.kind === 'int32' || values.kind === 'float64')
      this.#numberWords = values.fixedSize >> 2;
    this.#scratch.reserve(MAX_VALUE_BYTES);
  }

  /** Without `withValue`, all that matters is whether the result is `ifAbsent` or `ifUnsure`. */
  get<A, U>(key: K, withValue: boolean, ifAbsent: A, ifUnsure: U): V | A | U {
    if (--this.#readsLeft < 0) {
      this.#readsLeft = READS_PER_ATOMIC;
      return ifUnsure;
    }
    const keys = this.#keys;
    let hash = -1;
    let keyBytes = 4;
    if (typeof key === 'string') {
      if (keys.packsText === true) hash = packText(key, keys.seed, keys.multiplier);
      keyBytes = key.length;
    } else if (typeof key === 'number' && (key | 0) === key && keys.packsInt32 === true) {
      hash = packInt32(key, keys.seed, keys.multiplier);
    }
    const { words, shards, cellWords, dataOffset, keySize, valueSize } = this.#store;
    if (hash < 0 || words[CLEARS] & 1) return ifUnsure;
    const zero = words[ZERO];
    const shard = FIRST_SHARD + shardOfHash(hash, shards) * SHARD_WORDS;
    const sequence = loadSequence(words, shard + SEQUENCE);
    const table = words[(shard + TABLE) | (sequence & zero)];
    const bucket = (table & ~TABLE_LOG_MASK) + (hash >> (HASH_BITS - (table & TABLE_LOG_MASK)));
    // What lies beyond this thread's view is left to `read`, which renews it.
    const lastCell = words.length - cellWords;
    if (bucket > lastCell) return ifUnsure;
    let cell = words[bucket];
    let found = 0;
    for (let hops = 0; ; hops++) {
      if (cell < 0 || cell > lastCell || hops === MAX_HOPS) return ifUnsure;
      found = cell === 0 ? hash + 1 : words[cell + HASH];
      if (found >= hash) break;
      cell = words[cell + NEXT];
    }
    let seen = cell | found;
    if (found > hash) {
      return loadSequence(words, (shard + SEQUENCE) | (seen & zero)) === sequence
        ? ifAbsent
        : ifUnsure;
    }

    let difference = keySize < 0 ? words[cell + LENGTHS] ^ keyBytes : 0;
    const keyWords = (keyBytes + 3) >> 2;
    const numberWords = this.#numberWords;
    let at = cell + dataOffset;
    if (numberWords !== 0 && dataOffset + keyWords + numberWords <= cellWords) {
      for (let i = 0; i < keyWords; i++) difference |= words[at + i] ^ packed[i];
      const low = words[at + keyWords];
      const high = words[at + keyWords + numberWords - 1];
      const check = (shard + SEQUENCE) | ((seen | difference | low | high) & zero);
      if (loadSequence(words, check) !== sequence || difference !== 0) return ifUnsure;
      if (numberWords === 1) return low as V;
      halves[0] = low;
      halves[1] = high;
      return float[0] as V;
    }

    const valueBytes = !withValue ? 0 : valueSize < 0 ? words[at - 1] : valueSize;
    if (valueBytes >>> 0 > MAX_VALUE_BYTES) return ifUnsure;
    const copy = this.#scratch.words;
    for (let i = -keyWords; 4 * i < valueBytes; i++) {
      if (at === cell + cellWords) {
        cell = words[cell + MORE];
        if (cell <= 0 || cell > lastCell) return ifUnsure;
        at = cell + 1;
      }
      const word = words[at++];
      seen |= word;
      if (i < 0) difference |= word ^ packed[i + keyWords];
      else copy[i] = word;
    }
    const check = (shard + SEQUENCE) | ((seen | difference | valueBytes) & zero);
    if (loadSequence(words, check) !== sequence || difference !== 0) return ifUnsure;
    return (withValue ? this.#values.decode(this.#scratch, 0, valueBytes) : undefined) as V;
  }
}
