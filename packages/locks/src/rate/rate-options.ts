import { badNumber, checkInteger, checkObject, warnUnknownOptions } from '@syncraft/core/internal';

/** How fast a rate limiter's bucket fills, and how much it holds. */
export interface RateLimiterOptions {
  /** Permits that are added, evenly, in each span of `per` ms. Above 0, and it may be a fraction. */
  rate: number;
  /** The length of that span in ms. The default is 1,000. */
  per?: number | undefined;
  /**
   * The most permits that can be saved up, and so the largest request. The bucket starts with this
   * many. The default is `rate` rounded down, and at least 1.
   */
  burst?: number | undefined;
}

export interface Rate {
  readonly rate: number;
  readonly per: number;
  readonly burst: number;
}

function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value <= Number.MAX_SAFE_INTEGER) return value;
  throw badNumber(name, `a number above 0 and at most ${Number.MAX_SAFE_INTEGER}`, value);
}

export function checkRate(type: string, options: RateLimiterOptions, maxBurst: number): Rate {
  warnUnknownOptions(type, checkObject('options', options), ['rate', 'per', 'burst']);
  const {
    rate,
    per = 1000,
    burst = Math.min(Math.max(Math.floor(checkPositive('rate', rate)), 1), maxBurst),
  } = options;
  return {
    rate: checkPositive('rate', rate),
    per: checkPositive('per', per),
    burst: checkInteger('burst', burst, 1, maxBurst),
  };
}

/** The share of a permit that may be missing, so that rounding never costs a whole wait. It is owed. */
export const ROUNDING = 1e-9;
