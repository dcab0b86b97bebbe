import { finishHash, mixWord } from './mix.js';

/** Drawn for each thread, so that input cannot be prepared to collide. */
export const SEED: number = /* @__PURE__ */ Math.floor(/* @__PURE__ */ Math.random() * 2 ** 30);
export const MULTIPLIER: number =
  /* @__PURE__ */ Math.floor(/* @__PURE__ */ Math.random() * 2 ** 32) | 1;

const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const identities = /* @__PURE__ */ new WeakMap<object, number>();
let lastIdentity = 0;

export function hashString(text: string): number {
  const { length } = text;
  let state = SEED;
  let i = 1;
  for (; i < length; i += 2) {
    state = mixWord(state, text.charCodeAt(i - 1) | (text.charCodeAt(i) << 16), MULTIPLIER);
  }
  if (i === length) state = mixWord(state, text.charCodeAt(i - 1), MULTIPLIER);
  return finishHash(state, length);
}

/** A hash for the equality of a `Map`: primitives by value, objects by identity. */
export function hashValue(value: unknown): number {
  if (typeof value === 'string') return hashString(value);
  if (typeof value === 'number') return (value | 0) === value ? hashWord(value) : hashFloat(value);
  if (Object(value) !== value) return hashString(String(value));
  let identity = identities.get(value as object);
  if (identity === undefined) {
    identity = ++lastIdentity;
    identities.set(value as object, identity);
  }
  return hashWord(identity);
}

export function isSameKey(a: unknown, b: unknown): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

function hashWord(word: number): number {
  return finishHash(mixWord(SEED, word, MULTIPLIER), 4);
}

function hashFloat(value: number): number {
  if (Number.isNaN(value)) return 0;
  float.setFloat64(0, value);
  return hashWord(mixWord(SEED, float.getInt32(0), MULTIPLIER) ^ float.getInt32(4));
}
