import { checkInteger, checkIterable, checkLimit, mismatch } from '@syncraft/core/internal';
import { type Comparator, checkComparator, checkItem } from './order.js';
import { build, sift, siftDown, siftUp, takeFirst } from './sift.js';

// A binary heap in an array that the caller owns, smallest at index 0. Every call on one array
// must be given the same comparator, which must not change the array.

function checkArguments<T>(array: T[], compare: Comparator<T> | undefined): Comparator<T> {
  if (!Array.isArray(array)) throw new TypeError(mismatch('array', 'an array', array));
  return checkComparator(compare);
}

/** Reorders `array` into a heap in O(n), and returns it. */
export function heapify<T>(array: T[], compare?: Comparator<T>): T[] {
  const order = checkArguments(array, compare);
  for (const item of array) checkItem(item, order);
  return build(array, order);
}

/** Adds an item to a heap in O(log n). */
export function heapPush<T>(array: T[], item: T, compare?: Comparator<T>): void {
  const order = checkArguments(array, compare);
  siftUp(array, checkItem(item, order), array.length, order);
}

/** Removes and returns a heap's smallest item in O(log n), or `undefined` if it has none. */
export function heapPop<T>(array: T[], compare?: Comparator<T>): T | undefined {
  const order = checkArguments(array, compare);
  return array.length === 0 ? undefined : takeFirst(array, order);
}

/** Restores a heap in O(log n) after the item at `index` has changed. */
export function heapFix<T>(array: T[], index: number, compare?: Comparator<T>): void {
  const order = checkArguments(array, compare);
  checkInteger('index', index, 0, array.length - 1);
  sift(array, checkItem(array[index], order), index, array.length, order);
}

/** Removes and returns the item at `index` of a heap, in O(log n). */
export function heapRemove<T>(array: T[], index: number, compare?: Comparator<T>): T {
  const order = checkArguments(array, compare);
  const last = array.length - 1;
  const item = array[checkInteger('index', index, 0, last)];
  if (index < last) sift(array, array[last], index, last, order);
  array.pop();
  return item;
}

/** The `count` smallest of any items, sorted, in O(n log count) time and O(count) memory. */
export function smallest<T>(items: Iterable<T>, count: number, compare?: Comparator<T>): T[] {
  checkIterable('items', items);
  const order = checkComparator(compare);
  if (checkLimit('count', count, 0) === 0) return [];
  const reversed: Comparator<T> = (a, b) => order(b, a);
  // A heap of the best so far, with the worst of them on top.
  const kept: T[] = [];
  for (const item of items) {
    checkItem(item, order);
    if (kept.length < count) siftUp(kept, item, kept.length, reversed);
    else if (order(item, kept[0]) < 0) siftDown(kept, item, 0, count, reversed);
  }
  return Array.from({ length: kept.length }, () => takeFirst(kept, reversed)).reverse();
}
