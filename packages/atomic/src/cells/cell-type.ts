import { checkBigInt64, checkFloat64, checkInt32, checkUint32 } from '@syncraft/codec/internal';
import { badNumber, checkBoolean, mismatch } from '@syncraft/core/internal';

/** What `Atomics` reads and writes. */
export type Raw = number | bigint;

/** How values of one type sit in an integer typed array. */
export interface CellType<T> {
  readonly View: {
    readonly BYTES_PER_ELEMENT: number;
    new (buffer: SharedArrayBuffer, byteOffset: number, length: number): ArrayBufferView;
  };
  readonly zero: T;
  /** Checks a value to store, which must be in range. */
  toRaw(name: string, value: unknown): Raw;
  /** Checks a delta or a mask, which wraps. */
  toOperand(name: string, value: unknown): Raw;
  fromRaw(raw: Raw): T;
}

export function checkDelta(name: string, value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  throw badNumber(name, 'a safe integer', value);
}

export function checkBigInt(name: string, value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  throw new TypeError(mismatch(name, 'a bigint', value));
}

function checkBigUint64(name: string, value: unknown): bigint {
  if (BigInt.asUintN(64, checkBigInt(name, value)) === value) return value;
  throw new RangeError(mismatch(name, 'a bigint from 0n to 2n ** 64n - 1n', value));
}

const QUIET_NAN = 0x7ff8000000000000n;
const float = /* @__PURE__ */ new Float64Array(1);
const floatBits = /* @__PURE__ */ new BigInt64Array(float.buffer);

function floatToRaw(name: string, value: unknown): bigint {
  float[0] = checkFloat64(name, value);
  return Number.isNaN(value) ? QUIET_NAN : floatBits[0];
}

function booleanToRaw(name: string, value: unknown): number {
  return checkBoolean(name, value) ? 1 : 0;
}

// Integers take -0 as 0, or else `update((n) => -n)` would fail at zero alone.
export const INT32: CellType<number> = {
  View: Int32Array,
  zero: 0,
  toRaw: (name, value) => (value === 0 ? 0 : checkInt32(name, value)),
  toOperand: checkDelta,
  fromRaw: (raw) => raw as number,
};

export const UINT32: CellType<number> = {
  View: Uint32Array,
  zero: 0,
  toRaw: (name, value) => (value === 0 ? 0 : checkUint32(name, value)),
  toOperand: checkDelta,
  fromRaw: (raw) => raw as number,
};

export const BIGINT64: CellType<bigint> = {
  View: BigInt64Array,
  zero: 0n,
  toRaw: checkBigInt64,
  toOperand: checkBigInt,
  fromRaw: (raw) => BigInt.asIntN(64, raw as bigint),
};

export const BIGUINT64: CellType<bigint> = {
  View: BigUint64Array,
  zero: 0n,
  toRaw: checkBigUint64,
  toOperand: checkBigInt,
  fromRaw: (raw) => BigInt.asUintN(64, raw as bigint),
};

export const FLOAT64: CellType<number> = {
  View: BigInt64Array,
  zero: 0,
  toRaw: floatToRaw,
  toOperand: floatToRaw,
  fromRaw(raw) {
    floatBits[0] = raw as bigint;
    return float[0];
  },
};

export const BOOLEAN: CellType<boolean> = {
  View: Uint8Array,
  zero: false,
  toRaw: booleanToRaw,
  toOperand: booleanToRaw,
  fromRaw: (raw) => raw !== 0,
};
