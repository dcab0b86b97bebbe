import {
  checkFunction,
  checkIterable,
  checkJSON,
  describe,
  mismatch,
} from '@syncraft/core/internal';
import { SetBase } from '../collection.js';

/** Values of one kind are those that `<` orders without turning them into something else. */
function kindOf(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  return Object.prototype.toString.call(value) === '[object Date]' ? 'date' : undefined;
}

function ascending<T>(a: T, b: T): number {
  const kind = kindOf(a);
  if (kind !== undefined && kind === kindOf(b)) {
    if (a < b) return -1;
    if (a > b) return 1;
    if (a <= b) return 0;
  }
  throw new TypeError(`compare must be given to order ${describe(a)} and ${describe(b)}, got none`);
}

/** A set in insertion order that can be sorted in place. Values are compared as in a `Set`. */
export class OrderedSet<T> extends SetBase<T, OrderedSet<T>> {
  #values: Set<T>;

  constructor(values?: Iterable<T> | null) {
    super();
    this.#values = new Set(checkIterable('values', values ?? []));
  }

  /** Opens parsed `toJSON` output, in the same order. */
  static fromJSON<T>(json: readonly T[]): OrderedSet<T> {
    return new OrderedSet(checkJSON(json));
  }

  get [Symbol.toStringTag](): string {
    return 'OrderedSet';
  }

  /** How many values there are. */
  get size(): number {
    return this.#values.size;
  }

  /** Whether the value is there. */
  has(value: T): boolean {
    return this.#values.has(value);
  }

  /** Adds `value` at the end, unless it is there. */
  add(value: T): this {
    this.#values.add(value);
    return this;
  }

  /** Removes the value, and says whether it was there. */
  delete(value: T): boolean {
    return this.#values.delete(value);
  }

  /** Removes every value. */
  clear(): void {
    this.#values.clear();
  }

  /**
   * Sorts the values, keeping the order of those that tie. Without `compare` they must be all numbers
   * and bigints, all strings, all booleans or all dates, and ascend. If it throws, the order is unchanged.
   */
  sort(compare: (a: T, b: T) => number = ascending): this {
    checkFunction('compare', compare);
    // Boxed, because `Array.prototype.sort` never shows `undefined` to a comparator.
    const boxes = Array.from(this.#values, (value) => ({ value }));
    boxes.sort((a, b) => {
      const order = compare(a.value, b.value);
      if (typeof order === 'number') return order;
      throw new TypeError(mismatch('the result of compare', 'a number', order));
    });
    // `compare` may have deleted values, or added some, which go at the end.
    const sorted = new Set(boxes.map(({ value }) => value).filter((value) => this.has(value)));
    for (const value of this.#values) sorted.add(value);
    this.#values = sorted;
    return this;
  }

  /** Yields the values in order. After a `sort` it goes on in the old order, and so repeats none. */
  *values(): SetIterator<T> {
    const values = this.#values;
    for (const value of values) if (values === this.#values || this.has(value)) yield value;
  }

  /** @internal */
  protected override createResult(values: Iterable<T>): OrderedSet<T> {
    return new OrderedSet(values);
  }
}
