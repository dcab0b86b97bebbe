/** Characters of a string argument that an error message quotes. */
const QUOTED_LENGTH = 40;

/** Names a value for an error message, without calling its `toString`. */
export function describe(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.slice(0, QUOTED_LENGTH)) + (value[QUOTED_LENGTH] ? '…' : '');
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) {
    const name = Object.getPrototypeOf(value)?.constructor?.name;
    return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
  }
  return Object.is(value, -0) ? '-0' : String(value);
}

/** The one wording of a bad argument: "capacity must be an integer from 1 to 8, got 0". */
export function mismatch(name: string, expected: string, value: unknown): string {
  return `${name} must be ${expected}, got ${describe(value)}`;
}

/** A `RangeError` for the wrong number, a `TypeError` for anything else. */
export function badNumber(name: string, expected: string, value: unknown): Error {
  return new (typeof value === 'number' ? RangeError : TypeError)(mismatch(name, expected, value));
}

export function checkInteger(
  name: string,
  value: unknown,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) {
    return value as number;
  }
  throw badNumber(name, `an integer from ${min} to ${max}`, value);
}

/** A count that may also be `Infinity`, for no limit. */
export function checkLimit(name: string, value: unknown, min: number): number {
  if (value === Infinity || (Number.isSafeInteger(value) && (value as number) >= min)) {
    return value as number;
  }
  throw badNumber(name, `an integer of at least ${min}, or Infinity`, value);
}

/** Any number but NaN, such as a priority. */
export function checkNumber(name: string, value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw badNumber(name, 'a number other than NaN', value);
}

/** Milliseconds from 0 to `Infinity`, fractions included. */
export function checkDuration(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw badNumber(name, 'a number of milliseconds, 0 or more', value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new TypeError(mismatch(name, 'true or false', value));
}

export function checkFunction<F>(name: string, value: F): F {
  if (typeof value === 'function') return value;
  throw new TypeError(mismatch(name, 'a function', value));
}

export function checkObject<O>(name: string, value: O): O {
  if (typeof value === 'object' && value !== null) return value;
  throw new TypeError(mismatch(name, 'an object', value));
}

export function checkIterable<I>(name: string, value: I): I {
  if (typeof (value as Iterable<unknown> | undefined)?.[Symbol.iterator] === 'function') {
    return value;
  }
  throw new TypeError(mismatch(name, 'iterable', value));
}

/** The argument of a `fromJSON`, or a part of it. */
export function checkJSON<T>(json: readonly T[], name = 'json'): readonly T[] {
  if (Array.isArray(json)) return json;
  throw new TypeError(mismatch(name, 'an array, already parsed', json));
}

export function checkOneOf<const T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new TypeError(mismatch(name, `one of ${choices.map(describe).join(', ')}`, value));
}
