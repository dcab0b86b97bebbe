import * as mix from '../hashing/mix.js';

const { finishHash, mixWord } = mix;

/*
 * What `Keys.encode` does, in one pass, for the commonest keys. A key's words go to `packed`, which
 * all maps share: they must be used or copied before any user code runs. Each function returns the
 * hash, or -1 if the key needs the codec.
 */

/** The longest string that is packed. Past it the codec's native encoder is faster. */
export const MAX_PACKED_BYTES = 96;
/** Whether a word holds its bytes in the codecs' order. If not, no key may be packed. */
export const CAN_PACK: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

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
