import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  reserveStack,
  show,
} from '@syncraft/core/internal';
import {
  type Comparator,
  checkComparator,
  checkItem,
  type HeapOptions,
  isStable,
  orderOfStamped,
  reentered,
  type Stamped,
} from './order.js';
import { SequenceHeap } from './sequence-heap.js';

type Entry<T> = T | Stamped<T>;

/**
 * A priority queue that gives the smallest item first. A call whose comparator throws changes
 * nothing. The comparator must not use the heap: that is a `TypeError`.
 *
 * It sorts its newest 2,048 items into a run when they fill up, so one push in that many takes longer.
 * It also calls the comparator on pairs only to load them ahead, so keep that free of effects.
 */
export class Heap<T> implements Iterable<T> {
  #entries: SequenceHeap<Entry<T>>;
  #arrivals = 0;
  #isBusy = false;
  readonly #isStable: boolean;
  readonly #compare: Comparator<T>;

  /** @param compare Needed unless the items are numbers, bigints, strings or dates. */
  constructor(compare?: Comparator<T>, options?: HeapOptions) {
    this.#compare = checkComparator(compare);
    this.#isStable = isStable('Heap', options);
    const order = this.#isStable ? orderOfStamped(this.#compare, true) : this.#compare;
    this.#entries = new SequenceHeap(order as Comparator<Entry<T>>);
  }

  /** Builds a heap in O(n). */
  static from<T>(items: Iterable<T>, compare?: Comparator<T>, options?: HeapOptions): Heap<T> {
    const heap = new Heap(compare, options);
    const entries = [...checkIterable('items', items)].map((item) => heap.#wrap(item));
    heap.#entries.reset(entries);
    return heap;
  }

  /** Opens parsed `toJSON` output. JSON holds no comparator or options, so pass them again. */
  static fromJSON<T>(json: readonly T[], compare?: Comparator<T>, options?: HeapOptions): Heap<T> {
    return Heap.from(checkJSON(json), compare, options);
  }

  /** The number of items. */
  get size(): number {
    return this.#entries.size;
  }

  /** Adds an item in amortized O(log n). */
  push(item: T): void {
    this.#begin();
    try {
      this.#entries.push(this.#wrap(item));
    } finally {
      this.#isBusy = false;
    }
  }

  /** Removes and returns the smallest item in O(log n), or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    this.#begin();
    try {
      return this.#entries.size === 0 ? ifEmpty : this.#unwrap(this.#entries.pop());
    } finally {
      this.#isBusy = false;
    }
  }

  /** The smallest item, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    this.#begin();
    try {
      return this.#entries.size === 0 ? ifEmpty : this.#unwrap(this.#entries.peek());
    } finally {
      this.#isBusy = false;
    }
  }

  /** A push and then a pop, but faster. It may return `item` itself. */
  pushPop(item: T): T {
    const entries = this.#entries;
    const entry = this.#wrap(item);
    this.#begin();
    try {
      if (entries.size === 0 || entries.compare(entries.peek(), entry) >= 0) return item;
      return this.#unwrap(entries.replace(entry));
    } finally {
      this.#isBusy = false;
    }
  }

  /** A pop and then a push, but faster. An empty heap takes the item and returns `ifEmpty`. */
  replace(item: T): T | undefined;
  replace<E>(item: T, ifEmpty: E): T | E;
  replace(item: T, ifEmpty?: unknown): unknown {
    this.#begin();
    try {
      if (this.#entries.size > 0) return this.#unwrap(this.#entries.replace(this.#wrap(item)));
      this.#entries.push(this.#wrap(item));
      return ifEmpty;
    } finally {
      this.#isBusy = false;
    }
  }

  /** Removes every item. */
  clear(): void {
    if (this.#isBusy) throw reentered();
    this.#entries.reset([]);
  }

  /** A heap with the same items, comparator and order of ties, in O(n). */
  clone(): Heap<T> {
    const copy = new Heap(this.#compare, { stable: this.#isStable });
    copy.#entries = this.#entries.clone();
    copy.#arrivals = this.#arrivals;
    return copy;
  }

  /** The items, sorted as `pop` would give them. */
  toArray(): T[] {
    return [...this];
  }

  /** The sorted items. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks a copy in sorted order, so the heap keeps its items. The first k cost O(n + k log n). */
  *[Symbol.iterator](): IterableIterator<T> {
    for (const copy = this.clone(); copy.size > 0; ) yield copy.pop() as T;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Heap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`Heap(${this.size})`, this.toArray(), args);
  }

  /** The caller clears the flag in a `finally`. */
  #begin(): void {
    if (this.#isBusy) throw reentered();
    reserveStack();
    // A dry run, since a stack overflow in it would lose an item that has been removed.
    this.#unwrap(undefined);
    this.#isBusy = true;
  }

  #wrap(item: T): Entry<T> {
    checkItem(item, this.#compare);
    return this.#isStable ? { item, arrival: this.#arrivals++ } : item;
  }

  #unwrap(entry: Entry<T> | undefined): T {
    return this.#isStable ? (entry as Stamped<T>)?.item : (entry as T);
  }
}
