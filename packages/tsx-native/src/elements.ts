import { checkInteger, mismatch } from '@syncraft/core/internal';
import type { CellArray } from './backend/backend.js';

/** The element type of an integer array. */
export type ElementOf<A extends CellArray> = A[number];

/** The name of a typed array's built-in type. No subclass, proxy or look-alike can fake it. */
export function typeOf(array: unknown): string | undefined {
  return Reflect.get(Uint8Array.prototype, Symbol.toStringTag, array);
}

export function checkBigInt(name: string, value: unknown, min: bigint, max: bigint): void {
  if (typeof value === 'bigint' && value >= min && value <= max) return;
  const type = typeof value === 'bigint' ? RangeError : TypeError;
  throw new type(mismatch(name, `a BigInt from ${min} to ${max}`, value));
}

export const MIN_INT64: bigint = -(2n ** 63n);
export const MAX_INT64: bigint = 2n ** 63n - 1n;

/** Checks that `array[index]` exists and can hold `value` exactly. */
export function checkCell(array: CellArray, index: number, value: unknown): void {
  const type = typeOf(array);
  if (type === 'Int8Array') checkInteger('value', value, -128, 127);
  else if (type === 'Uint8Array') checkInteger('value', value, 0, 255);
  else if (type === 'Int32Array') checkInteger('value', value, -(2 ** 31), 2 ** 31 - 1);
  else if (type === 'Uint32Array') checkInteger('value', value, 0, 2 ** 32 - 1);
  else if (type === 'BigInt64Array') checkBigInt('value', value, MIN_INT64, MAX_INT64);
  else if (type === 'BigUint64Array') checkBigInt('value', value, 0n, 2n ** 64n - 1n);
  else throw new TypeError(mismatch('array', 'an 8-, 32- or 64-bit integer array', array));
  checkInteger('index', index, 0, array.length - 1);
}
