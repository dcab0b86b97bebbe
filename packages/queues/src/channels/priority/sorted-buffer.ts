import type { ItemBuffer } from '../local/channel-core.js';

/** The most entries in a run. An insertion moves up to this many, at about a nanosecond each. */
const MAX_RUN = 128;

export interface RankedEntry<T> {
  readonly item: T;
  readonly priority: number;
}

/** Positive if `a` is received after `b`. */
export type EntryOrder<T> = (a: RankedEntry<T>, b: RankedEntry<T>) => number;

/**
 * A sorted list, cut into short runs so that an insertion moves few entries. The next to leave is
 * the last entry of the last run.
 *
 * A heap would also compare on removal, where a comparator that throws could keep every item in the
 * channel for good. Here it runs only for a send, and before anything has changed.
 */
export class SortedBuffer<T> implements ItemBuffer<T> {
  size = 0;
  readonly #order: EntryOrder<T>;
  #runs: RankedEntry<T>[][] = [];
  /** The entry that belongs at `#run` and `#index`, until the next change. */
  #located: RankedEntry<T> | undefined;
  #run = 0;
  #index = 0;
  #isComparing = false;

  constructor(order: EntryOrder<T>, entries: readonly RankedEntry<T>[]) {
    this.#order = order;
    for (const entry of entries) this.push(entry);
  }

  locate(entry: RankedEntry<T>): void {
    this.#checkNotComparing();
    const runs = this.#runs;
    this.#located = undefined;
    this.#isComparing = true;
    try {
      this.#run = this.#search(runs.length - 1, (i) => runs[i][runs[i].length - 1], entry);
      const run = runs[this.#run] ?? [];
      this.#index = this.#search(run.length, (i) => run[i], entry);
      this.#located = entry;
    } finally {
      this.#isComparing = false;
    }
  }

  push(entry: RankedEntry<T>): void {
    if (this.#located !== entry) this.locate(entry);
    if (this.#runs[this.#run]?.length === MAX_RUN) this.#splitRun();
    const run = this.#runs[this.#run] ?? [];
    const index = this.#index;
    for (let i = run.length; i > index; i--) run[i] = run[i - 1];
    run[index] = entry;
    this.#runs[this.#run] = run;
    this.size++;
    this.#located = undefined;
  }

  shift(): T | undefined {
    this.#checkNotComparing();
    const runs = this.#runs;
    if (runs.length === 0) return undefined;
    const run = runs[runs.length - 1];
    const entry = run.pop();
    if (run.length === 0) runs.pop();
    this.size--;
    this.#located = undefined;
    return entry?.item;
  }

  peek(): T | undefined {
    return this.#runs.at(-1)?.at(-1)?.item;
  }

  toArray(): T[] {
    return this.#runs.flatMap((run) => run.map(({ item }) => item)).reverse();
  }

  clear(): void {
    this.#checkNotComparing();
    this.#runs = [];
    this.size = 0;
    this.#located = undefined;
  }

  /** Halves the located run, and keeps the located place. */
  #splitRun(): void {
    const runs = this.#runs;
    const half = MAX_RUN >> 1;
    const second = runs[this.#run].splice(half);
    for (let i = runs.length; i > this.#run + 1; i--) runs[i] = runs[i - 1];
    runs[this.#run + 1] = second;
    if (this.#index <= half) return;
    this.#run++;
    this.#index -= half;
  }

  /** How many of the first `count` entries leave after `entry`. An equal one leaves before it. */
  #search(count: number, at: (index: number) => RankedEntry<T>, entry: RankedEntry<T>): number {
    let low = 0;
    for (let high = count; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.#order(at(middle), entry) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #checkNotComparing(): void {
    if (this.#isComparing)
      throw new TypeError('compare must not change the channel that called it');
  }
}
