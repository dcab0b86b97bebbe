import { checkInteger, checkObject } from '@syncraft/core/internal';
import { checkGrowth, defaultMaxCapacity, MAX_ITEMS } from './memory.js';
import { Sequence } from './sequence.js';

export interface SliceOptions {
  /** The most items, up to 2^26. The default comes from the free memory of the JavaScript heap. */
  maxCapacity?: number | undefined;
}

/**
 * A sequence that grows. Growth past `maxCapacity`, or past what the heap has room for, throws
 * `CapacityError` and changes nothing.
 */
export abstract class Slice<T> extends Sequence<T> {
  /** The most items that the slice will hold. */
  readonly maxCapacity: number;

  constructor(items: Iterable<T> = [], options: SliceOptions = {}) {
    super();
    const { maxCapacity = defaultMaxCapacity() } = checkObject('options', options);
    this.maxCapacity = checkInteger('maxCapacity', maxCapacity, 1, MAX_ITEMS);
    this.append(items, maxCapacity);
  }

  /** The item that the index stands for, or `undefined` if the slice is empty. */
  get(index: number): T | undefined {
    return this.items[this.position(index, this.items.length || 1)];
  }

  /** Adds an item at the end, and returns the new size. */
  push(item: T): number {
    checkGrowth(this.items.length, this.items.length + 1, this.maxCapacity);
    return this.items.push(item);
  }

  /** Adds all of the items or none, and returns the new size. */
  pushMany(items: Iterable<T>): number {
    this.append(items, this.maxCapacity);
    return this.items.length;
  }

  /** Removes the last item, or returns `ifEmpty`. */
  pop<E = undefined>(ifEmpty?: E): T | E {
    return (this.items.length === 0 ? ifEmpty : this.items.pop()) as T | E;
  }

  /** Cuts the slice to `size` items, or extends it with `fill`. */
  resize(size: number, fill: T): void {
    if (checkInteger('size', size, 0) < this.items.length) this.items.length = size;
    else this.pad(size, fill, this.maxCapacity);
  }

  /** Removes every item. */
  clear(): void {
    this.items.length = 0;
  }
}
