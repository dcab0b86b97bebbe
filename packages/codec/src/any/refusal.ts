import { mismatch } from '@syncraft/core/internal';

/** Levels of objects in one value. It stops a cycle, and keeps the decoder within its stack. */
export const MAX_DEPTH = 256;

/** Thrown inside the encoder. It gathers the path to the bad value as the stack unwinds. */
export class Refusal {
  readonly #value: unknown;
  readonly #expected: string | undefined;
  /** From the root down. */
  readonly #path: { parent: object; step: string }[] = [];

  /** With no `expected`, the value lies too deep. */
  constructor(value: unknown, expected?: string) {
    this.#value = value;
    this.#expected = expected;
  }

  /** Notes that `error`, if it is a refusal, arose at `step` of `parent`. */
  static within(error: unknown, parent: object, step: string): unknown {
    if (error instanceof Refusal) error.#path.unshift({ parent, step });
    return error;
  }

  toError(name: string): Error {
    const seen = new Map<object, string>();
    let path = name;
    for (const { parent, step } of this.#path) {
      if (seen.has(parent)) {
        return new TypeError(`${name} must have no cycle, got one: ${path} is ${seen.get(parent)}`);
      }
      seen.set(parent, path);
      path += step;
    }
    return this.#expected === undefined
      ? new RangeError(`${name} must nest at most ${MAX_DEPTH} levels deep, got more`)
      : new TypeError(mismatch(path, this.#expected, this.#value));
  }
}

export function refuseSymbolKeys(value: object): void {
  const symbols = Object.getOwnPropertySymbols(value);
  for (let i = 0; i < symbols.length; i++) {
    if (Object.prototype.propertyIsEnumerable.call(value, symbols[i])) {
      throw new Refusal(symbols[i], 'keyed by strings alone');
    }
  }
}

/** Only the contents of an array, a date or a collection come back, so it may have nothing else. */
export function refuseNamedProperties(value: object, items: number): void {
  // Counting values spares making a string of each index.
  if (Object.values(value).length > items) {
    throw new Refusal(Object.keys(value)[items], 'without named properties');
  }
}
