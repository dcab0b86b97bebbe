import { arithmetic, type Domain, NUMBERS } from './operations.js';
import type { NumericType } from './types.js';

function floatType(name: string, max: number, round: (x: number) => number): NumericType<number> {
  const min = -max;
  const has = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= max;
  const domain: Domain<number> = { name, noun: 'a number', min, max, exact: NUMBERS, has, round };
  return Object.freeze({
    min,
    max,
    has,
    saturating: Object.freeze(arithmetic(domain, true)),
    checked: Object.freeze(arithmetic(domain, false)),
  });
}

/** Finite numbers within the range of single precision. Results are rounded to that precision. */
export const float32 = floatType('float32', 2 ** 128 - 2 ** 104, Math.fround);
/** Finite numbers. No result is ever `Infinity` or `NaN`. */
export const float64 = floatType('float64', Number.MAX_VALUE, (value) => value);
