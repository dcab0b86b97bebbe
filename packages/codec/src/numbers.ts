import { badNumber, mismatch } from '@syncraft/core/internal';

// An integer slot has no -0, so it is refused: it would come back as 0.

/** V8 inlines `Object.is` only where one side is a constant. */
export function isInt32(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value && !Object.is(value, -0);
}

export function checkInt32(name: string, value: unknown): number {
  if (isInt32(value)) return value;
  throw badNumber(name, 'an int32 (an integer from -2147483648 to 2147483647, not -0)', value);
}

export function checkUint32(name: string, value: unknown): number {
  if (typeof value === 'number' && value >>> 0 === value && !Object.is(value, -0)) return value;
  throw badNumber(name, 'a uint32 (an integer from 0 to 4294967295, not -0)', value);
}

export function checkFloat64(name: string, value: unknown): number {
  if (typeof value === 'number') return value;
  throw badNumber(name, 'a number', value);
}

export function checkBigInt64(name: string, value: unknown): bigint {
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value;
  const message = mismatch(name, 'a bigint from -(2n ** 63n) to 2n ** 63n - 1n', value);
  throw new (typeof value === 'bigint' ? RangeError : TypeError)(message);
}

/** Every NaN is written alike, so that equal numbers have equal bytes. */
export function setFloat64(view: DataView, offset: number, value: number): void {
  if (Number.isNaN(value)) view.setBigUint64(offset, 0x7ff8n << 48n, true);
  else view.setFloat64(offset, value, true);
}
