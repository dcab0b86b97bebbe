import {
  checkInteger,
  checkIterable,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import { checkGrowth, MAX_ITEMS } from './memory.js';

/** What the bounds-safe containers share. A subclass says which position an index stands for. */
export abstract class Sequence<T> implements Iterable<T> {
  /** @internal */
  protected readonly items: T[] = [];

  /** How many items there are. */
  get size(): number {
    return this.items.length;
  }

  /** Replaces the item that the index stands for. Throws `RangeError` if there are no items. */
  set(index: number, value: T): this {
    const position = this.position(index, this.items.length || 1);
    if (this.items.length === 0) throw new RangeError('There is no item to set: push one first');
    this.items[position] = value;
    return this;
  }

  /** Replaces every item with `value`. */
  fill(value: T): this {
    this.items.fill(value);
    return this;
  }

  /** Each item once, from position 0. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.items.values();
  }

  /** A copy of the items. */
  toArray(): T[] {
    return this.items.slice();
  }

  /** The items, as `fromJSON` takes them. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`${this.constructor.name}(${this.size})`, this.items, args);
  }

  /** @internal */
  protected abstract position(index: number, size: number): number;

  /** Adds all of the items or none. @internal */
  protected append(items: Iterable<T>, limit: number): void {
    const source = items === this ? this.toArray() : checkIterable('items', items);
    let start = this.items.length;
    let end = start;
    // The iterator may itself push or pop, and a failure must not undo that.
    const pushedMeanwhile: T[] = [];
    const noteChanges = (): void => {
      start = Math.min(start, this.items.length);
      for (let i = end; i < this.items.length; i++) pushedMeanwhile.push(this.items[i]);
      end = this.items.length;
    };
    try {
      for (const item of source) {
        if (this.items.length !== end) noteChanges();
        checkGrowth(end, end + 1, limit);
        end = this.items.push(item);
      }
    } catch (error) {
      noteChanges();
      this.items.length = start;
      for (const item of pushedMeanwhile) this.items.push(item);
      throw error;
    }
  }

  /** @internal */
  protected pad(size: number, fill: T, limit: number): void {
    checkGrowth(this.items.length, size, limit);
    while (this.items.length < size) this.items.push(fill);
  }
}

/** A sequence whose size is fixed and at least 1, so that every index finds an item. */
export abstract class FixedSequence<T> extends Sequence<T> {
  /** Copies at least one item. */
  constructor(items: Iterable<T>);
  /** Holds `fill` in each of `size` positions. */
  constructor(size: number, fill: T);
  constructor(source: Iterable<T> | number, fill?: T) {
    super();
    if (typeof source === 'number') this.pad(checkInteger('size', source, 1), fill as T, MAX_ITEMS);
    else this.append(source, MAX_ITEMS);
    if (this.size === 0) throw new RangeError(mismatch('the number of items', 'at least 1', 0));
  }

  /** The item that the index stands for. */
  get(index: number): T {
    return this.items[this.position(index, this.items.length)];
  }
}
