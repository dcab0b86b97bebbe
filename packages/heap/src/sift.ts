import { mismatch } from '@syncraft/core/internal';
import type { Comparator } from './order.js';

/*
 * A binary heap in an array: the children of index i are 2i + 1 and 2i + 2.
 *
 * Each function compares first and moves items afterwards, so a comparator that throws leaves the
 * array as it was.
 */

/** Refuses a comparator that answers true or false, which would give a wrong order in silence. */
function isBefore(order: number): boolean {
  if (typeof order === 'number') return order < 0;
  throw new TypeError(mismatch('the result of compare', 'a number', order));
}

/** Puts `item` at `hole` or above it, and returns where. `hole` may be one past the end. */
export function siftUp<T>(items: T[], item: T, hole: number, compare: Comparator<T>): number {
  let target = hole;
  while (target > 0 && isBefore(compare(item, items[(target - 1) >> 1])))
    target = (target - 1) >> 1;
  for (let index = hole; index > target; index = (index - 1) >> 1) {
    items[index] = items[(index - 1) >> 1];
  }
  items[target] = item;
  return target;
}

/**
 * Puts `item` at `hole` or below it, among the first `size` items, and returns where. It goes down
 * to a leaf and climbs back, as in Wegener's bottom-up heapsort: most items belong near the leaves,
 * so that takes one comparison a level and not two.
 */
export function siftDown<T>(
  items: T[],
  item: T,
  hole: number,
  size: number,
  compare: Comparator<T>,
): number {
  let leaf = hole;
  let right = 2 * hole + 2;
  for (; right < size; right = 2 * leaf + 2) {
    leaf = compare(items[right], items[right - 1]) < 0 ? right : right - 1;
  }
  if (right === size) leaf = right - 1;
  let target = leaf;
  while (target > hole && isBefore(compare(item, items[target]))) target = (target - 1) >> 1;
  let carried = item;
  for (let index = target; index > hole; index = (index - 1) >> 1) {
    const displaced = items[index];
    items[index] = carried;
    carried = displaced;
  }
  items[hole] = carried;
  return target;
}

/** Puts `item` above or below `hole`, wherever it belongs, and returns where. */
export function sift<T>(
  items: T[],
  item: T,
  hole: number,
  size: number,
  compare: Comparator<T>,
): number {
  return hole > 0 && compare(item, items[(hole - 1) >> 1]) < 0
    ? siftUp(items, item, hole, compare)
    : siftDown(items, item, hole, size, compare);
}

/** Floyd's linear-time build. */
export function build<T>(items: T[], compare: Comparator<T>): T[] {
  for (let index = (items.length >> 1) - 1; index >= 0; index--) {
    siftDown(items, items[index], index, items.length, compare);
  }
  return items;
}

/** Removes and returns the first item of a heap that is not empty. */
export function takeFirst<T>(items: T[], compare: Comparator<T>): T {
  const first = items[0];
  const size = items.length - 1;
  if (size > 0) siftDown(items, items[size], 0, size, compare);
  items.pop();
  return first;
}
