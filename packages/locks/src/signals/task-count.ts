import {
  checkBoolean,
  checkInteger,
  checkObject,
  warnUnknownOptions,
} from '@syncraft/core/internal';

/** The rules of a wait group. */
export interface WaitGroupOptions {
  /** Lets the count go below zero, which then counts as finished. The default is false. */
  allowNegative?: boolean | undefined;
}

/** The names that engines give to a stack overflow. */
const OVERFLOWS: unknown[] = ['RangeError', 'InternalError'];

const MAX_COUNT = 2 ** 31 - 1;

export function allowsNegative(type: string, options: WaitGroupOptions): boolean {
  const { allowNegative = false } = checkObject('options', options);
  warnUnknownOptions(type, options, ['allowNegative']);
  return checkBoolean('allowNegative', allowNegative);
}

export function checkDelta(delta: number): number {
  return checkInteger('delta', delta, -MAX_COUNT, MAX_COUNT);
}

/** The argument of `addWhenZero`. */
export function checkTasks(count: number): number {
  return checkInteger('count', count, 1, MAX_COUNT);
}

/** `count + delta`, or a `RangeError` if a wait group cannot have that count. */
export function addToCount(count: number, delta: number, allowNegative: boolean): number {
  const min = allowNegative ? -MAX_COUNT : 0;
  const sum = count + delta;
  if (sum >= min && sum <= MAX_COUNT) return sum;
  throw new RangeError(`The count must stay from ${min} to ${MAX_COUNT}, got ${count} + ${delta}`);
}

/** The errors of the tasks that `go` started. None is forgotten before a wait has reported it. */
export class TaskErrors {
  #errors: unknown[] = [];
  #reported = 0;

  /** Runs a task that has been counted, and then `done`, whose own failure is kept too. */
  async run(fn: () => unknown, done: () => void): Promise<void> {
    try {
      await fn();
    } catch (error) {
      this.#errors.push(error);
      // If `fn` has overflowed the stack, `done` needs a fresh one.
      if (OVERFLOWS.includes((error as Error | undefined)?.name)) await undefined;
    }
    try {
      done();
    } catch (error) {
      this.#errors.push(error);
    }
  }

  /** Throws the one error, or an `AggregateError` of several. */
  report(): void {
    const errors = this.#errors;
    this.#reported = errors.length;
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) throw new AggregateError(errors, `${errors.length} tasks failed`);
  }

  /** Call when new work is added. */
  forgetReported(): void {
    if (this.#reported === 0) return;
    this.#errors = this.#errors.slice(this.#reported);
    this.#reported = 0;
  }

  clear(): void {
    this.#errors = [];
    this.#reported = 0;
  }
}
