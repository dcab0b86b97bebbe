/** Int32 words that a shared lock's order key takes. With 96 random bits, none is ever repeated. */
export const KEY_WORDS = 3;

/** A shared lock's key. A new lock draws it here, before any other thread can see the memory. */
export function sharedOrderKey(words: Int32Array, index: number, isNew: boolean): string {
  if (isNew) words.set(crypto.getRandomValues(new Int32Array(KEY_WORDS)), index);
  return `shared:${words.subarray(index, index + KEY_WORDS).join()}`;
}

const localKeys = new WeakMap<WeakKey, string>();
let localKeyCount = 0;

/** A key for something that never leaves this thread. */
export function localOrderKey(owner: WeakKey): string {
  const key = localKeys.get(owner) ?? `local:${localKeyCount++}`;
  localKeys.set(owner, key);
  return key;
}
