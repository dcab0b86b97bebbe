import { type Coder, createCoder, Scratch } from '@syncraft/codec/internal';
import * as mix from '../hashing/mix.js';
import { CAN_PACK, MAX_PACKED_BYTES, packed, packInt32, packText } from './pack.js';

const { hashWords } = mix;

/** Starts a key of an `'any'` map that is not a string. No encoded string holds this byte. */
const NOT_TEXT = 0xff;

/**
 * Turns keys into bytes and a hash. An `'any'` map stores a string as a `'string'` map does, so the
 * commonest keys have one fast path.
 */
export class Keys<K> {
  /** The hash of the key that was last packed or encoded. */
  hash = 0;
  // Fields that start as numbers are known to stay so, which spares V8 a conversion at each use.
  readonly seed: number = 0;
  readonly multiplier: number = 0;
  readonly packsText: boolean;
  readonly packsInt32: boolean;
  readonly #coder: Coder<K>;
  readonly #text: Coder<string> | undefined;
  readonly #isAny: boolean;
  readonly #scratch = Scratch.take();

  constructor(coder: Coder<K>, seed: number, multiplier: number) {
    this.#coder = coder;
    this.#isAny = coder.kind === 'any';
    this.#text = this.#isAny || coder.kind === 'string' ? createCoder('key', 'string') : undefined;
    this.packsText = CAN_PACK && this.#text !== undefined;
    this.packsInt32 = CAN_PACK && coder.kind === 'int32';
    this.#scratch.reserve(MAX_PACKED_BYTES);
    this.seed = seed;
    this.multiplier = multiplier;
  }

  /**
   * `encode` without its cost, or `undefined` for a key that needs it. The scratch is this object's,
   * and holds the key until the next call.
   */
  pack(key: K): Scratch | undefined {
    let hash = -1;
    let length = 4;
    if (typeof key === 'string' && this.packsText) {
      hash = packText(key, this.seed, this.multiplier);
      length = key.length;
    } else if (typeof key === 'number' && (key | 0) === key && this.packsInt32) {
      hash = packInt32(key, this.seed, this.multiplier);
    }
    if (hash < 0) return undefined;
    const out = this.#scratch;
    for (let i = 0; 4 * i < length; i++) out.words[i] = packed[i];
    out.length = length;
    this.hash = hash;
    return out;
  }

  /** Checks and encodes any key, into a scratch that the caller releases. */
  encode(key: K): Scratch {
    const out = this.#encode(key);
    this.hash = hashWords(out.words, 0, out.length, this.seed, this.multiplier);
    return out;
  }

  decode(from: Scratch, offset: number, length: number): K {
    if (!this.#isAny) return this.#coder.decode(from, offset, length);
    return length > 0 && from.bytes[offset] === NOT_TEXT
      ? this.#coder.decode(from, offset + 1, length - 1)
      : (this.#text?.decode(from, offset, length) as K);
  }

  #encode(key: K): Scratch {
    if (!this.#isAny) return this.#coder.encode(key);
    if (typeof key === 'string') return (this.#text as Coder<string>).encode(key);
    const out = Scratch.take();
    out.writeByte(NOT_TEXT);
    this.#coder.write(out, key);
    out.pad();
    return out;
  }
}
