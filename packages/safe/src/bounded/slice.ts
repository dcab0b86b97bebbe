import {
  checkBoolean,
  checkInteger,
  checkObject,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { checkGrowth, defaultMaxCapacity, MAX_ITEMS } from './memory.js';
import { Sequence } from './sequence.js';

export interface SliceOptions<T = unknown> {
  /**
   * The most items, up to 2^26. The default is one for each 128 bytes of heap that were free when the
   * first slice was made. That covers the slots, and not the objects that you put in them.
   */
  maxCapacity?: number | undefined;
  /** Makes `set` past the end grow the slice, and not clamp or wrap the index. Off by default. */
  grow?: boolean | undefined;
  /** What goes in the gap when `set` grows the slice; `undefined` by default. It is not copied. */
  fill?: T | undefined;
}

/**
 * A sequence that grows. Growth past `maxCapacity`, or past what the heap has room for, throws
 * `CapacityError` and changes nothing.
 */
export abstract class Slice<T> extends Sequence<T> {
  /** The most items that the slice will hold. */
  readonly maxCapacity: number;
  /**
   * Set under the `grow` option. Not `#private`, so that a slice works inside a `Proxy`, as Vue makes.
   * @internal
   */
  protected readonly gap: { fill: T } | undefined;

  constructor(items: Iterable<T> = [], options: SliceOptions<NoInfer<T>> = {}) {
    super();
    const { maxCapacity = defaultMaxCapacity() } = checkObject('options', options);
    this.maxCapacity = checkInteger('maxCapacity', maxCapacity, 1, MAX_ITEMS);
    const { grow = false, fill } = options;
    this.gap = checkBoolean('grow', grow) ? { fill: fill as T } : undefined;
    warnUnknownOptions(new.target.name, options, ['maxCapacity', 'grow', 'fill']);
    this.append(items, maxCapacity);
  }

  /**
   * Replaces the item that the index stands for, and throws `RangeError` if there is none. Under the
   * `grow` option, an index of `size` or more makes `value` the new last item, at that index.
   */
  override set(index: number, value: T): this {
    const { length } = this.items;
    if (this.gap !== undefined && index >= length) {
      // It refuses a bad index, before anything changes.
      this.position(index, length || 1);
      this.pad(index + 1, this.gap.fill, this.maxCapacity);
    }
    return super.set(index, value);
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
