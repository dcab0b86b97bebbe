/** Which neighbouring multiple to take: `'up'` is toward +∞, and `'down'` toward -∞. */
export type Rounding = 'up' | 'down' | 'toward-zero' | 'away-from-zero';

/**
 * Arithmetic under one policy for a result that does not fit. An operand that is not of the type
 * always throws. The functions need no `this`.
 */
export interface Arithmetic<T> {
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  /**
   * Integers divide toward zero. Saturating division by zero gives the limit with the numerator's
   * sign, or 0 for 0; checked division by zero throws.
   */
  divide(a: T, b: T): T;
  abs(value: T): T;
  /** How far apart two values are: never negative. */
  difference(a: T, b: T): T;
}

/** `Arithmetic`, and what only integers have. */
export interface IntegerArithmetic<T> extends Arithmetic<T> {
  /** Converts an integer of any size to this type. */
  from(value: number | bigint): T;
  /** Rounds to a multiple of a positive `multiple`. A saturated result may not be a multiple. */
  roundToMultiple(value: T, multiple: T, rounding: Rounding): T;
  /** 1.234 gives 1234. It rounds to the nearest, and halves away from zero. */
  toThousandths(value: number): T;
}

/** A range of numbers, with arithmetic that never leaves it. */
export interface NumericType<T, Operations = Arithmetic<T>> {
  /** The lowest value. */
  readonly min: T;
  /** The highest value. */
  readonly max: T;
  /** Whether a value is of this type. */
  has(value: unknown): boolean;
  /** Gives the nearer limit for a result that does not fit. */
  readonly saturating: Operations;
  /** Throws `RangeError` for a result that does not fit. */
  readonly checked: Operations;
}

export interface IntegerType<T> extends NumericType<T, IntegerArithmetic<T>> {
  /** 1234 gives 1.234. Throws `RangeError` beyond the safe integers, where a float drops digits. */
  fromThousandths(value: T): number;
}
