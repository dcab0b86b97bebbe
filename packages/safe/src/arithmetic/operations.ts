import { describe, mismatch } from '@syncraft/core/internal';
import type { Arithmetic } from './types.js';

/** Unbounded arithmetic. Numbers and bigints each have their own, so that V8 never sees both in one `+`. */
export interface Exact<T> {
  readonly zero: T;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
  distance(a: T, b: T): T;
  isWithin(value: T, min: T, max: T): boolean;
}

export const NUMBERS: Exact<number> = {
  zero: 0,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  distance: (a, b) => Math.abs(a - b),
  isWithin: (value, min, max) => value >= min && value <= max,
};

export interface Domain<T> {
  readonly name: string;
  /** For error messages, such as "an integer". */
  readonly noun: string;
  readonly min: T;
  readonly max: T;
  readonly exact: Exact<T>;
  has(value: unknown): boolean;
  /** Brings a result to the type's precision. */
  round(value: T): T;
}

/** Returns a result that fits, and otherwise applies the policy. The rest is for the message. */
export type Fit<T> = (result: T, operation: string, a: unknown, b?: unknown) => T;

export function operandCheck<T>(domain: Domain<T>): (name: string, value: T) => T {
  const { has, noun, min, max } = domain;
  return (name, value) => {
    if (has(value)) return value;
    const Failure = typeof value === typeof min ? RangeError : TypeError;
    throw new Failure(mismatch(name, `${noun} from ${min} to ${max}`, value));
  };
}

export function fitter<T>(domain: Domain<T>, saturates: boolean): Fit<T> {
  const { min, max, round } = domain;
  const { isWithin } = domain.exact;
  return (result, operation, a, b) => {
    const rounded = round(result);
    if (isWithin(rounded, min, max)) return rounded;
    if (saturates) return rounded < min ? min : max;
    throw failure(domain, operation, a, b, `does not fit in ${min} to ${max}`);
  };
}

export function arithmetic<T>(domain: Domain<T>, saturates: boolean): Arithmetic<T> {
  const { zero, add, subtract, multiply, divide, distance } = domain.exact;
  const check = operandCheck(domain);
  const fit = fitter(domain, saturates);
  return {
    add: (a, b) => fit(add(check('a', a), check('b', b)), 'add', a, b),
    subtract: (a, b) => fit(subtract(check('a', a), check('b', b)), 'subtract', a, b),
    multiply: (a, b) => fit(multiply(check('a', a), check('b', b)), 'multiply', a, b),
    divide(a, b) {
      check('a', a);
      if (check('b', b) !== zero) return fit(divide(a, b), 'divide', a, b);
      if (!saturates) throw failure(domain, 'divide', a, b, 'divides by zero');
      if (a === zero) return zero;
      return a < zero ? domain.min : domain.max;
    },
    abs: (value) => fit(distance(check('value', value), zero), 'abs', value),
    difference: (a, b) => fit(distance(check('a', a), check('b', b)), 'difference', a, b),
  };
}

function failure<T>(domain: Domain<T>, call: string, a: unknown, b: unknown, why: string): Error {
  const operands = b === undefined ? describe(a) : `${describe(a)}, ${describe(b)}`;
  return new RangeError(`${domain.name} ${call}(${operands}) ${why}`);
}
