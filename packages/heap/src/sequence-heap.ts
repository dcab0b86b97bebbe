import type { Comparator } from './order.js';
import { build, findAbove, placeAbove, siftDown, siftUp, takeFirst } from './sift.js';
import { sortRun } from './sort-run.js';
import { Tournament } from './tournament.js';

/** Items in a run, a power of two: few enough to stay in the cache and to be sorted in a short pause. */
const RUN_ITEMS = 2048;

/**
 * A one-level form of Sanders' sequence heap. A large binary heap of objects spends its time waiting
 * for memory. Here new items go into a small one, which is sorted into a run when it fills, and a
 * tournament merges the runs. So nearly every comparison is between items in the cache.
 *
 * Each change compares first and moves items afterwards, so a comparator that throws loses nothing.
 */
export class SequenceHeap<T> {
  size = 0;
  readonly compare: Comparator<T>;
  /** A binary heap of the items that are in no run. */
  #recent: T[] = [];
  #runs: Tournament<T>;

  constructor(compare: Comparator<T>) {
    this.compare = compare;
    this.#runs = new Tournament(compare);
  }

  /** Holds just `items`, in O(n). However many, they stay one binary heap until it is small. */
  reset(items: T[]): void {
    this.#recent = build(items, this.compare);
    this.#runs = new Tournament(this.compare);
    this.size = items.length;
  }

  push(item: T): void {
    if (this.#recent.length === RUN_ITEMS) this.#sealRun();
    siftUp(this.#recent, item, this.#recent.length, this.compare);
    this.size++;
  }

  /** Like `pop` and `replace`, it needs an item. */
  peek(): T {
    return this.#isRecentFirst() ? this.#recent[0] : this.#runs.peek();
  }

  pop(): T {
    const first = this.#isRecentFirst() ? takeFirst(this.#recent, this.compare) : this.#runs.take();
    this.size--;
    return first;
  }

  replace(item: T): T {
    if (this.#recent.length === RUN_ITEMS) this.#sealRun();
    const recent = this.#recent;
    if (this.#isRecentFirst()) {
      const first = recent[0];
      siftDown(recent, item, 0, recent.length, this.compare);
      return first;
    }
    const target = findAbove(recent, item, recent.length, this.compare);
    // A dry run that moves nothing, since a stack overflow in it would lose the item taken below.
    placeAbove([item], item, 0, 0);
    const first = this.#runs.take();
    placeAbove(recent, item, recent.length, target);
    return first;
  }

  clone(): SequenceHeap<T> {
    const copy = new SequenceHeap(this.compare);
    copy.#recent = this.#recent.slice();
    copy.#runs = this.#runs.clone();
    copy.size = this.size;
    return copy;
  }

  #isRecentFirst(): boolean {
    if (this.#runs.runCount === 0) return true;
    return this.#recent.length > 0 && this.compare(this.#recent[0], this.#runs.peek()) < 0;
  }

  #sealRun(): void {
    this.#runs.add(sortRun(this.#recent, this.compare));
    // Popping keeps the array's memory for the next run, where setting its length would not.
    while (this.#recent.length > 0) this.#recent.pop();
  }
}
