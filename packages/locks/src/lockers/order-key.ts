/** Int32 words that a shared lock's order key takes. With 96 random bits, none is ever repeated. */
export const KEY_WORDS = 3;

/** A shared lock's key. A new lock draws it here, before any other thread can see the memory. */
export function sharedOrderKey(words: Int32Array, index: number, isNew: boolean): string {
  if (isNew) words.set(crypto.getRandomValues(new Int32Array(KEY_WORDS)), index);
  return `shared:${words.subarray(index, index + KEY_WORDS).join()}`;
}

/** Installed copies share the keys, or they would order the same locks differently. */
const LOCAL_KEYS = Symbol.for('syncraft.orderKeys');

/** A key for something that never leaves this thread. */
export function localOrderKey(owner: WeakKey): string {
  const realm = globalThis as { [LOCAL_KEYS]?: { count: number; keys: WeakMap<WeakKey, string> } };
  realm[LOCAL_KEYS] ??= { count: 0, keys: new WeakMap() };
  const table = realm[LOCAL_KEYS];
  const key = table.keys.get(owner) ?? `in-thread:${table.count++}`;
  table.keys.set(owner, key);
  return key;
}
