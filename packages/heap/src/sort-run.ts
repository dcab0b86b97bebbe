import type { Comparator } from './order.js';

/**
 * A copy of `items`, whose number is a power of two, sorted with the smallest last.
 *
 * It is a merge sort that picks by arithmetic, as a branch would be guessed wrong half the time. Each
 * pick then has to wait for the one before, so it merges from both ends at once, as in Igor van den
 * Hoven's parity merge: the processor overlaps the two chains.
 */
export function sortRun<T>(items: T[], compare: Comparator<T>): T[] {
  let from = items.slice();
  let to = items.slice();
  for (let half = 1; half < items.length; half *= 2) {
    mergeHalves(from, to, half, compare);
    [from, to] = [to, from];
  }
  return from;
}

/** Merges each two neighbouring sorted stretches of `half` items. */
function mergeHalves<T>(from: T[], to: T[], half: number, compare: Comparator<T>): void {
  for (let start = 0; start < from.length; start += 2 * half) {
    const last = start + 2 * half - 1;
    let left = start;
    let right = start + half;
    let leftEnd = right - 1;
    let rightEnd = last;
    for (let step = 0; step < half; step++) {
      const front = +(compare(from[left], from[right]) < 0);
      const back = half === 1 ? front : +(compare(from[leftEnd], from[rightEnd]) < 0);
      to[start + step] = from[left + ((right - left) & -front)];
      to[last - step] = from[rightEnd + ((leftEnd - rightEnd) & -back)];
      left += 1 - front;
      right += front;
      leftEnd -= back;
      rightEnd -= 1 - back;
    }
    // The ends miss each other only if `compare` contradicts itself. No item may be lost to that.
    if (left !== leftEnd + 1)
      for (let index = start; index <= last; index++) to[index] = from[index];
  }
}
