import type { Coder } from '@syncraft/codec/internal';

/**
 * Freezes the plain objects and arrays in a decoded value. One copy is handed to every reader in a
 * thread, and a change to it would otherwise pass for the shared value there.
 */
export function freezeDecoded<T>(coder: Coder<T>, value: T): T {
  // What a custom codec returns is its own business.
  if (!coder.hasCustom) freeze(value);
  return value;
}

function freeze(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  const prototype = Object.getPrototypeOf(value);
  if (Array.isArray(value) || prototype === Object.prototype || prototype === null) {
    for (const item of Object.values(Object.freeze(value))) freeze(item);
  } else if (value instanceof Map || value instanceof Set) {
    for (const item of value) freeze(item);
  }
}
