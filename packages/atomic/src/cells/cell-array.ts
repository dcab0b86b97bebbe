import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { badNumber, INSPECT, type InspectArguments, mismatch, show } from '@syncraft/core/internal';
import { Cells } from './cells.js';
import { toJsonItem } from './json.js';
import type { CellHandle, CellLayout } from './placement.js';

function createCells<T, K extends string>(layout: CellLayout<T, K>, source: number | Iterable<T>) {
  if (typeof source === 'number') return Cells.create(layout, source);
  if (typeof source !== 'object' || typeof source?.[Symbol.iterator] !== 'function') {
    throw new TypeError(mismatch('source', 'a length or an iterable of values', source));
  }
  const values = [...source];
  const cells = Cells.create(layout, values.length);
  for (let i = 0; i < values.length; i++) cells.swap(i, values[i], `item ${i}`);
  return cells;
}

/**
 * What every shared array can do: a scalar's operations, each with an index first. Each is atomic for
 * its item, and an index out of bounds is a `RangeError`.
 */
export abstract class CellArray<T, Kind extends string, Json> {
  /** Send it to another thread, and attach there with `from`. */
  declare readonly handle: CellHandle<Kind>;
  /** The number of items, which is fixed. */
  declare readonly length: number;
  /** @internal */
  declare protected readonly cells: Cells<T, Kind>;

  /** @internal */
  constructor(layout: CellLayout<T, Kind>, source: number | Iterable<T>) {
    this.cells = source instanceof Cells ? source : createCells(layout, source);
    this.handle = this.cells.handle;
    this.length = this.handle.length;
  }

  /** The item's current value. */
  load(index: number): T {
    return this.cells.load(this.checkIndex(index));
  }

  /** Replaces the item. A value that the type cannot hold is refused. */
  store(index: number, value: T): void {
    this.cells.swap(this.checkIndex(index), value);
  }

  /** Stores `value`, and returns the item's previous value. */
  swap(index: number, value: T): T {
    return this.cells.swap(this.checkIndex(index), value);
  }

  /** Stores `next` if the item is `expected`, as by `Object.is`, and says whether it did. */
  compareAndSwap(index: number, expected: T, next: T): boolean {
    return this.cells.compareAndSwap(this.checkIndex(index), expected, next);
  }

  /** Stores and returns `fn(item)`. `fn` runs again if another write came between: keep it pure. */
  update(index: number, fn: (value: T) => T): T {
    return this.cells.update(this.checkIndex(index), fn);
  }

  /** Stores zero or `false`, and returns the item's previous value. */
  reset(index: number): T {
    return this.cells.reset(this.checkIndex(index));
  }

  /**
   * Resolves with a value of the item for which `predicate` holds. One that is overwritten before
   * this thread looks is missed. Waiters do not hold each other up, and cancelling one loses nothing.
   * Rejects with `TimeoutError`, the signal's reason, or what `predicate` throws.
   */
  async waitFor(
    index: number,
    predicate: (value: T) => unknown,
    options?: WaitOptions,
  ): Promise<T> {
    return this.cells.waitFor(this.checkIndex(index), predicate, options);
  }

  /** `waitFor`, blocking the thread. */
  waitForSync(index: number, predicate: (value: T) => unknown, options?: SyncWaitOptions): T {
    return this.cells.waitForSync(this.checkIndex(index), predicate, options);
  }

  /** Wakes waiters that the dead thread wrote for but did not wake. Nothing is held, so it is false. */
  recover(threadId: number): boolean {
    return this.cells.recover(threadId);
  }

  /** Loads the items one at a time, so together they are no snapshot. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let i = 0; i < this.length; i++) yield this.cells.load(i);
  }

  /** The items, with a bigint, -0, NaN or an infinity as a string. `fromJSON` reads it back. */
  toJSON(): Json[] {
    return Array.from(this, toJsonItem) as Json[];
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no handle, and debuggers and mocking tools read its tag too.
    return this.handle?.kind ?? this.constructor.name;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    // Only the items that will be printed are loaded.
    const { maxArrayLength } = args[1] as { maxArrayLength?: number | null };
    const items = new Array<T>(this.length);
    const shown = Math.min(this.length, maxArrayLength ?? Infinity);
    for (let i = 0; i < shown; i++) items[i] = this.cells.load(i);
    return show(`${this.handle.kind}(${this.length})`, items, args);
  }

  /** @internal */
  protected checkIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.length) return index;
    throw badNumber('index', `an integer from 0 to below the length, ${this.length}`, index);
  }
}

/** An array with bitwise operations. They return the previous value, since the new one follows. */
export abstract class BitArray<T, Kind extends string, Json> extends CellArray<T, Kind, Json> {
  /** Keeps only the bits in `mask`, and returns the item's previous value. */
  and(index: number, mask: T): T {
    return this.cells.and(this.checkIndex(index), mask);
  }

  /** Sets the bits in `mask`, and returns the item's previous value. */
  or(index: number, mask: T): T {
    return this.cells.or(this.checkIndex(index), mask);
  }

  /** Flips the bits in `mask`, and returns the item's previous value. */
  xor(index: number, mask: T): T {
    return this.cells.xor(this.checkIndex(index), mask);
  }
}
