import { HandleError } from '@syncraft/core';
import {
  checkJSON,
  INSPECT,
  type InspectArguments,
  mismatch,
  reserveStack,
  show,
} from '@syncraft/core/internal';
import { Heap } from './heap.js';
import {
  type Comparator,
  checkComparator,
  checkItem,
  type HeapOptions,
  isStable,
  orderOfStamped,
  reentered,
} from './order.js';
import { sift, siftUp } from './sift.js';

/** Names one item of an `IndexedHeap`, until that item is popped, removed or cleared. */
export interface IndexedHeapHandle<T> {
  /** The item. Change it with `update`. */
  readonly item: T;
}

class Node<T> {
  declare item: T;
  declare index: number;
  declare readonly arrival: number;

  constructor(item: T, index: number, arrival: number) {
    this.item = item;
    this.index = index;
    this.arrival = arrival;
  }

  /** Keeps Vue from wrapping a handle in a proxy, which the heap would not recognise. */
  get [Symbol.toStringTag](): string {
    return 'IndexedHeapHandle';
  }
}

/**
 * A priority queue whose items can be changed or removed in O(log n), through the handle that
 * `push` returns. A call whose comparator throws changes nothing. The comparator must not change
 * the heap: that is a `TypeError`.
 */
export class IndexedHeap<T> implements Iterable<T> {
  #nodes: Node<T>[] = [];
  #arrivals = 0;
  #isBusy = false;
  readonly #compare: Comparator<T>;
  readonly #order: Comparator<Node<T>>;

  /** @param compare Needed unless the items are numbers, bigints, strings or dates. */
  constructor(compare?: Comparator<T>, options?: HeapOptions) {
    this.#compare = checkComparator(compare);
    this.#order = orderOfStamped(this.#compare, isStable('IndexedHeap', options));
  }

  /** Opens parsed `toJSON` output. `handles` gives the new handles. */
  static fromJSON<T>(
    json: readonly T[],
    compare?: Comparator<T>,
    options?: HeapOptions,
  ): IndexedHeap<T> {
    const heap = new IndexedHeap(compare, options);
    for (const item of checkJSON(json)) heap.push(item);
    return heap;
  }

  /** The number of items. */
  get size(): number {
    return this.#nodes.length;
  }

  /** Adds an item, and returns its handle. */
  push(item: T): IndexedHeapHandle<T> {
    const index = this.#nodes.length;
    const node = new Node(checkItem(item, this.#compare), index, this.#arrivals++);
    this.#begin();
    try {
      this.#renumber(index, siftUp(this.#nodes, node, index, this.#order));
    } finally {
      this.#isBusy = false;
    }
    return node;
  }

  /** Removes and returns the smallest item, or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    return this.#nodes.length === 0 ? ifEmpty : this.#remove(this.#nodes[0]);
  }

  /** The smallest item, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#nodes.length === 0 ? ifEmpty : this.#nodes[0].item;
  }

  /** Whether the handle names an item that is in this heap. */
  has(handle: IndexedHeapHandle<T> | undefined): boolean {
    return handle !== undefined && this.#nodes[(handle as Node<T>)?.index] === handle;
  }

  /**
   * Puts `item` in place of the handle's. Among stable ties it keeps its first arrival.
   * @throws `HandleError` for a stale handle, or one from another heap.
   */
  update(handle: IndexedHeapHandle<T>, item: T): void {
    const node = this.#check(handle);
    const before = node.item;
    node.item = checkItem(item, this.#compare);
    try {
      this.#settle(node, node.index, this.#nodes.length);
    } catch (error) {
      node.item = before;
      throw error;
    }
  }

  /**
   * Restores the order after the handle's item was changed in place. Call it before any other change.
   * @throws `HandleError` for a stale handle, or one from another heap.
   */
  fix(handle: IndexedHeapHandle<T>): void {
    const node = this.#check(handle);
    this.#settle(node, node.index, this.#nodes.length);
  }

  /**
   * Removes and returns the handle's item.
   * @throws `HandleError` for a stale handle, or one from another heap.
   */
  remove(handle: IndexedHeapHandle<T>): T {
    return this.#remove(this.#check(handle));
  }

  /** Removes every item, which makes every handle stale. */
  clear(): void {
    if (this.#isBusy) throw reentered();
    this.#nodes = [];
  }

  /** Walks the handles that are live when it starts, smallest item first. */
  handles(): IterableIterator<IndexedHeapHandle<T>> {
    return Heap.from(this.#nodes, this.#order)[Symbol.iterator]();
  }

  /** The items, sorted. */
  toArray(): T[] {
    return Array.from(this.handles(), ({ item }) => item);
  }

  /** The sorted items. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Walks a sorted copy, so the heap keeps its items. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'IndexedHeap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`IndexedHeap(${this.size})`, this.toArray(), args);
  }

  #check(handle: IndexedHeapHandle<T>): Node<T> {
    if (this.has(handle)) return handle as Node<T>;
    throw new HandleError(mismatch('handle', 'that of an item still in this heap', handle));
  }

  /** The caller clears the flag in a `finally`. */
  #begin(): void {
    if (this.#isBusy) throw reentered();
    reserveStack();
    // A dry run, since a stack overflow in it would leave moved nodes with their old indices.
    this.#renumber(0, 0);
    this.#isBusy = true;
  }

  #remove(node: Node<T>): T {
    if (this.#isBusy) throw reentered();
    const nodes = this.#nodes;
    const last = nodes.length - 1;
    if (node.index < last) this.#settle(nodes[last], node.index, last);
    nodes.pop();
    return node.item;
  }

  #settle(node: Node<T>, hole: number, size: number): void {
    this.#begin();
    try {
      this.#renumber(hole, sift(this.#nodes, node, hole, size, this.#order));
    } finally {
      this.#isBusy = false;
    }
  }

  /** A sift moves exactly the nodes on the path between its two ends. */
  #renumber(from: number, to: number): void {
    const nodes = this.#nodes;
    if (nodes.length === 0) return;
    const top = Math.min(from, to);
    for (let index = Math.max(from, to); index >= top; index = (index - 1) >> 1) {
      nodes[index].index = index;
    }
  }
}
