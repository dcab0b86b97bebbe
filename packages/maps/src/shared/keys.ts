import { type Coder, createCoder, Scratch } from '@syncraft/codec/internal';
import { finishHash, hashWords, mixWord } from '../hashing/mix.js';

/*
 * Packing is what `Keys.encode` does, in one pass, for the commonest keys. A key's words go to `packed`, which
 * all maps share: they must be used or copied before any user code runs. Each function returns the
 * hash, or -1 if the key needs the codec.
 */

/** The longest string that is packed. Past it the codec's native encoder is faster. */
const MAX_PACKED_BYTES = 96;
/** Whether a word holds its bytes in the codecs' order. If not, no key may be packed. */
const CAN_PACK = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const words = new Int32Array(MAX_PACKED_BYTES / 4);
export const packed: Int32Array = words;

export function packInt32(key: number, seed: number, multiplier: number): number {
  words[0] = key;
  return finishHash(mixWord(seed, key, multiplier), 4);
}

/** Packs a short ASCII string, whose length is then also its length in bytes. */
export function packText(text: string, seed: number, multiplier: number): number {
  const { length } = text;
  if (length > 4 * words.length) return -1;
  let state = seed;
  let allUnits = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const a = text.charCodeAt(i);
    const b = text.charCodeAt(i + 1);
    const c = text.charCodeAt(i + 2);
    const d = text.charCodeAt(i + 3);
    const word = a | (b << 8) | (c << 16) | (d << 24);
    allUnits |= a | b | c | d;
    words[i >> 2] = word;
    state = mixWord(state, word, multiplier);
  }
  if (i < length) {
    const a = text.charCodeAt(i);
    const b = i + 1 < length ? text.charCodeAt(i + 1) : 0;
    const c = i + 2 < length ? text.charCodeAt(i + 2) : 0;
    const word = a | (b << 8) | (c << 16);
    allUnits |= a | b | c;
    words[i >> 2] = word;
    state = mixWord(state, word, multiplier);
  }
  return allUnits < 0x80 ? finishHash(state, length) : -1;
}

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
    this.#text =
      this.#isAny || coder.kind === 'string'
        ? createCoder('key', 'string', { isKey: true })
        : undefined;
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

  /** The key as the table stores it, for a callback: -0 is 0, unless a custom codec has the say. */
  canonical(key: K): K {
    return key === 0 && this.#coder.kind !== 'custom' ? (0 as K) : key;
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
