import type { Comparator } from './order.js';
import { build, findAbove, placeAbove, placeBelow, siftDown, siftUp, takeFirst } from './sift.js';

/** Items in a run: few enough that they stay in the cache, and that sorting them is a short pause. */
const RUN_ITEMS = 2048;
/** Items of a run that are fetched together: about as many loads as a core keeps in flight. */
const FETCH_ITEMS = 32;

/**
 * A one-level form of Sanders' sequence heap. A large binary heap of objects spends its time waiting
 * for memory. Here new items go into a small one, which is sorted into a run when it fills, and a
 * second small heap merges the runs. So nearly every comparison is between items in the cache.
 *
 * Each change compares first and moves items afterwards, so a comparator that throws loses nothing.
 */
export class SequenceHeap<T> {
  size = 0;
  /** Means nothing. Without a result, the compiler would drop the loads in `#fetch`. */
  fetched = 0;
  readonly compare: Comparator<T>;
  /** A binary heap of the items that are in no run. */
  #recent: T[] = [];
  /** A binary heap of each run's smallest item. */
  #heads: T[] = [];
  /** At the same index, the rest of that run, with its smallest last. */
  #runs: T[][] = [];

  constructor(compare: Comparator<T>) {
    this.compare = compare;
  }

  /** Holds just `items`, in O(n). However many, they stay one binary heap until it is small. */
  reset(items: T[]): void {
    this.#recent = build(items, this.compare);
    this.#heads = [];
    this.#runs = [];
    this.size = items.length;
  }

  push(item: T): void {
    if (this.#recent.length === RUN_ITEMS) this.#sealRun();
    siftUp(this.#recent, item, this.#recent.length, this.compare);
    this.size++;
  }

  /** Like `pop` and `replace`, it needs an item. */
  peek(): T {
    return this.#isRecentFirst() ? this.#recent[0] : this.#heads[0];
  }

  pop(): T {
    const first = this.#isRecentFirst() ? takeFirst(this.#recent, this.compare) : this.#takeHead();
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
    const first = this.#takeHead();
    placeAbove(recent, item, recent.length, target);
    return first;
  }

  clone(): SequenceHeap<T> {
    const copy = new SequenceHeap(this.compare);
    copy.#recent = this.#recent.slice();
    copy.#heads = this.#heads.slice();
    copy.#runs = this.#runs.map((run) => run.slice());
    copy.size = this.size;
    return copy;
  }

  #isRecentFirst(): boolean {
    if (this.#heads.length === 0) return true;
    return this.#recent.length > 0 && this.compare(this.#recent[0], this.#heads[0]) < 0;
  }

  #takeHead(): T {
    const heads = this.#heads;
    const runs = this.#runs;
    const first = heads[0];
    let run = runs[0];
    const last = heads.length - 1;
    if (run.length > 0) {
      if (run.length % FETCH_ITEMS === 0) {
        // Popping keeps an array's memory, so a run is copied each time that it has halved.
        if ((run.length & (run.length - 1)) === 0) run = run.slice();
        this.#fetch(run);
      }
      placeBelow(runs, run, 0, siftDown(heads, run[run.length - 1], 0, last + 1, this.compare));
      run.pop();
    } else {
      placeBelow(runs, runs[last], 0, siftDown(heads, heads[last], 0, last, this.compare));
      heads.pop();
      runs.pop();
    }
    return first;
  }

  /**
   * Brings a run's next items into the cache, by comparing them. These loads do not depend on each
   * other, so they overlap; left to the merge, each would wait for memory alone.
   */
  #fetch(run: T[]): void {
    for (let index = run.length - FETCH_ITEMS; index < run.length; index += 2) {
      this.fetched ^= +(this.compare(run[index], run[index + 1]) < 0);
    }
  }

  /** Heapsorts a copy of the recent items. */
  #sealRun(): void {
    const run = this.#recent.slice();
    for (let size = run.length - 1; size > 0; size--) {
      const first = run[0];
      siftDown(run, run[size], 0, size, this.compare);
      run[size] = first;
    }
    const hole = this.#heads.length;
    placeAbove(this.#runs, run, hole, siftUp(this.#heads, run.pop() as T, hole, this.compare));
    // Popping keeps the array's memory for the next run, where setting its length would not.
    while (this.#recent.length > 0) this.#recent.pop();
  }
}
