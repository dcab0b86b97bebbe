import { badNumber, checkNumber, checkOneOf, mismatch } from '@syncraft/core/internal';
import {
  arithmetic,
  type Domain,
  type Exact,
  fitter,
  NUMBERS,
  operandCheck,
} from './operations.js';
import type { IntegerArithmetic, IntegerType, Rounding } from './types.js';

const ROUNDINGS: readonly Rounding[] = ['up', 'down', 'toward-zero', 'away-from-zero'];
/** Beyond every integer type, and finite, so that it converts to a bigint. */
const HUGE = 1e30;

const BIGINTS: Exact<bigint> = {
  zero: 0n,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  distance: (a, b) => (a < b ? b - a : a - b),
  isWithin: (value, min, max) => value >= min && value <= max,
};

interface IntegerDomain<T> extends Domain<T> {
  convert(value: number | bigint): T;
  remainder(a: T, b: T): T;
}

function integerArithmetic<T>(domain: IntegerDomain<T>, saturates: boolean): IntegerArithmetic<T> {
  const { zero, add, subtract, multiply } = domain.exact;
  const { convert, remainder } = domain;
  const check = operandCheck(domain);
  const fit = fitter(domain, saturates);
  return Object.freeze({
    ...arithmetic(domain, saturates),
    from(value: number | bigint): T {
      if (typeof value !== 'bigint' && !Number.isInteger(value)) {
        throw badNumber('value', 'an integer', value);
      }
      return fit(convert(value), 'from', value);
    },
    roundToMultiple(value: T, multiple: T, rounding: Rounding): T {
      check('value', value);
      if (check('multiple', multiple) <= zero) {
        throw new RangeError(mismatch('multiple', 'positive', multiple));
      }
      checkOneOf('rounding', rounding, ROUNDINGS);
      const excess = remainder(value, multiple);
      let result = subtract(value, excess);
      const away = rounding === 'away-from-zero';
      if (excess > zero && (away || rounding === 'up')) result = add(result, multiple);
      if (excess < zero && (away || rounding === 'down')) result = subtract(result, multiple);
      return fit(result, 'roundToMultiple', value, multiple);
    },
    toThousandths(value: number): T {
      const finite = Math.min(Math.max(checkNumber('value', value), -HUGE), HUGE);
      // The whole part is scaled apart, as a float times 1000 would lose a large value's digits.
      const whole = Math.trunc(finite);
      const fraction = Math.sign(finite) * Math.round(Math.abs(finite - whole) * 1000);
      const result = add(multiply(convert(whole), convert(1000)), convert(fraction));
      return fit(result, 'toThousandths', value);
    },
  });
}

function integerType<T>(domain: IntegerDomain<T>): IntegerType<T> {
  const check = operandCheck(domain);
  return Object.freeze({
    min: domain.min,
    max: domain.max,
    has: domain.has,
    saturating: integerArithmetic(domain, true),
    checked: integerArithmetic(domain, false),
    fromThousandths(value: T): number {
      const thousandths = Number(check('value', value));
      if (Number.isSafeInteger(thousandths)) return thousandths / 1000;
      throw new RangeError(mismatch('value', 'within the safe integers', value));
    },
  });
}

// A double holds every result within the safe integers exactly, and rounds no other back into them.
function numberType(name: string, min: number, max: number): IntegerType<number> {
  return integerType<number>({
    name,
    noun: 'an integer',
    min,
    max,
    exact: NUMBERS,
    has: (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
    // Adding 0 turns -0 into 0.
    round: (value) => Math.trunc(value) + 0,
    convert: Number,
    remainder: (a, b) => a % b,
  });
}

function bigintType(name: string, min: bigint, max: bigint): IntegerType<bigint> {
  return integerType<bigint>({
    name,
    noun: 'a bigint',
    min,
    max,
    exact: BIGINTS,
    has: (value) => typeof value === 'bigint' && value >= min && value <= max,
    round: (value) => value,
    convert: BigInt,
    remainder: (a, b) => a % b,
  });
}

/** Numbers from -128 to 127. */
export const int8 = numberType('int8', -0x80, 0x7f);
/** Numbers from -32,768 to 32,767. */
export const int16 = numberType('int16', -0x8000, 0x7fff);
/** Numbers from -2^31 to 2^31 - 1. */
export const int32 = numberType('int32', -0x8000_0000, 0x7fff_ffff);
/** Bigints from -2^63 to 2^63 - 1. */
export const int64 = bigintType('int64', -(2n ** 63n), 2n ** 63n - 1n);
/** Numbers from 0 to 255. */
export const uint8 = numberType('uint8', 0, 0xff);
/** Numbers from 0 to 65,535. */
export const uint16 = numberType('uint16', 0, 0xffff);
/** Numbers from 0 to 2^32 - 1. */
export const uint32 = numberType('uint32', 0, 0xffff_ffff);
/** Bigints from 0 to 2^64 - 1. */
export const uint64 = bigintType('uint64', 0n, 2n ** 64n - 1n);
/** Numbers from -(2^53 - 1) to 2^53 - 1. */
export const safeInteger = numberType('safeInteger', -(2 ** 53 - 1), 2 ** 53 - 1);
