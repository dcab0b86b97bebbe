/** Folds a value into a 32-bit hash. */
export function mix(hash: number, value: number): number {
  const folded = Math.imul(hash ^ value, 0x9e3779b1) + 0x7f4a7c15;
  const spread = Math.imul(folded ^ (folded >>> 15), 0x85ebca6b);
  return spread ^ (spread >>> 13);
}

/** A repeatable stream of numbers from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  const key = mix(0, seed);
  let count = 0;
  return () => (mix(mix(key, ++count), key) >>> 0) / 2 ** 32;
}

/** Removes a random element, and leaves the rest in no order. */
export function takeRandom<T>(items: T[], random: () => number): T {
  const index = Math.floor(random() * items.length);
  const item = items[index];
  items[index] = items[items.length - 1];
  items.pop();
  return item;
}
