import { mismatch } from '@syncraft/core/internal';
import type { Comparator } from './order.js';

/*
 * A binary heap in an array: the children of index i are 2i + 1 and 2i + 2.
 *
 * Each function compares first and moves items afterwards, so a comparator that throws leaves the
 * array as it was.
 */

/**
 * Items near the root, which tend to stay in the processor's cache. Among them a child is picked by
 * arithmetic, as a branch would be guessed wrong half the time. Further down a branch is faster,
 * because the guess starts the next load early.
 */
const CACHED_ITEMS = 2048;

/** Refuses a comparator that answers true or false, which would give a wrong order in silence. */
function isBefore(order: number): boolean {
  if (typeof order === 'number') return order < 0;
  throw new TypeError(mismatch('the result of compare', 'a number', order));
}

/** Where `item` belongs, at `hole` or above it. `hole` may be one past the end. */
export function findAbove<T>(items: T[], item: T, hole: number, compare: Comparator<T>): number {
  let target = hole;
  while (target > 0 && isBefore(compare(item, items[(target - 1) >> 1])))
    target = (target - 1) >> 1;
  return target;
}

/**
 * Where `item` belongs, at `hole` or below it, among the first `size` items. It goes down to a leaf
 * and climbs back, as in Wegener's bottom-up heapsort: most items belong near the leaves, so that
 * takes one comparison a level and not two.
 */
function findBelow<T>(
  items: T[],
  item: T,
  hole: number,
  size: number,
  compare: Comparator<T>,
): number {
  let target = hole;
  let right = 2 * hole + 2;
  for (const end = Math.min(size, CACHED_ITEMS); right < end; right = 2 * target + 2) {
    target = right - +(compare(items[right - 1], items[right]) < 0);
  }
  for (; right < size; right = 2 * target + 2) {
    target = compare(items[right - 1], items[right]) < 0 ? right - 1 : right;
  }
  if (right === size) target = right - 1;
  while (target > hole && isBefore(compare(item, items[target]))) target = (target - 1) >> 1;
  return target;
}

/** Puts `item` at `target`, an ancestor of `hole`, and moves the items between them down. */
export function placeAbove<T>(items: T[], item: T, hole: number, target: number): void {
  for (let index = hole; index > target; index = (index - 1) >> 1) {
    items[index] = items[(index - 1) >> 1];
  }
  items[target] = item;
}

/** Puts `item` at `target`, a descendant of `hole`, and moves the items between them up. */
function placeBelow<T>(items: T[], item: T, hole: number, target: number): void {
  let carried = item;
  for (let index = target; index > hole; index = (index - 1) >> 1) {
    const displaced = items[index];
    items[index] = carried;
    carried = displaced;
  }
  items[hole] = carried;
}

/** Puts `item` at `hole` or above it, and returns where. */
export function siftUp<T>(items: T[], item: T, hole: number, compare: Comparator<T>): number {
  const target = findAbove(items, item, hole, compare);
  placeAbove(items, item, hole, target);
  return target;
}

/** Puts `item` at `hole` or below it, among the first `size` items, and returns where. */
export function siftDown<T>(
  items: T[],
  item: T,
  hole: number,
  size: number,
  compare: Comparator<T>,
): number {
  const target = findBelow(items, item, hole, size, compare);
  placeBelow(items, item, hole, target);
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
