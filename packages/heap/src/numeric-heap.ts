import {
  checkIterable,
  checkNumber,
  INSPECT,
  type InspectArguments,
  reserveStack,
  show,
} from '@syncraft/core/internal';
import {
  checkEntry,
  entriesFromJSON,
  entriesToJSON,
  type PriorityEntry,
  type PriorityEntryJSON,
} from './json.js';

/*
 * A four-way heap: the children of index i are 4i + 1 to 4i + 4. It is half as deep as a binary
 * one, and the four priorities lie side by side in memory. Slots past the end hold Infinity, so
 * a sift reads all four children without asking how many there are.
 */
const CHILDREN = 4;
/** Slots in a new heap: 64 bytes, the most that V8 keeps inside a typed array's own object. */
const INITIAL_SLOTS = 8;
/** Priorities near the root, 16 KB of them, which tend to stay in the processor's cache. */
const CACHED_SLOTS = 2048;

/** An array is too short for this to overflow, even for a grandchild. */
const firstChild = (index: number): number => (Math.imul(index, CHILDREN) + 1) | 0;

/** Takes the sum of the loads that only fetch ahead, which the compiler would otherwise drop. */
const fetched = /* @__PURE__ */ new Float64Array(1);

/**
 * A priority queue that gives the item with the lowest number first, and ties in no set order. It
 * calls no comparator, which makes it the fastest heap. It grows as needed; `clear` shrinks it.
 */
export class NumericHeap<T = number> implements Iterable<T> {
  #priorities = new Float64Array(INITIAL_SLOTS).fill(Infinity);
  /** It does not shrink, since regrowing costs as much as sifting. Vacated slots hold 0. */
  #items: T[] = [];
  #size = 0;

  /** Builds a heap from `[item, priority]` pairs in O(n). */
  static from<T>(entries: Iterable<Readonly<PriorityEntry<T>>>): NumericHeap<T> {
    const heap = new NumericHeap<T>();
    const items = heap.#items;
    for (const entry of checkIterable('entries', entries)) {
      if (items.length + CHILDREN === heap.#priorities.length) heap.#grow();
      heap.#priorities[items.length] = checkEntry(entry)[1];
      heap.#size = items.push(entry[0]);
    }
    for (let index = (items.length - 2) >> 2; index >= 0; index--) {
      heap.#siftDown(items[index], heap.#priorities[index], index);
    }
    return heap;
  }

  /** Opens parsed `toJSON` output. */
  static fromJSON<T>(json: readonly PriorityEntryJSON<T>[]): NumericHeap<T> {
    return NumericHeap.from(entriesFromJSON(json));
  }

  /** The number of items. */
  get size(): number {
    return this.#size;
  }

  /** Adds an item in O(log n). The priority is any number but NaN. */
  push(item: T, priority: number): void {
    checkNumber('priority', priority);
    reserveStack();
    const items = this.#items;
    let hole = this.#size;
    if (hole + CHILDREN === this.#priorities.length) this.#grow();
    const priorities = this.#priorities;
    if (hole === items.length) items.push(item);
    this.#size = hole + 1;
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      const above = priorities[parent];
      if (above <= priority) break;
      priorities[hole] = above;
      items[hole] = items[parent];
      hole = parent;
    }
    priorities[hole] = priority;
    items[hole] = item;
  }

  /** Removes and returns the item of lowest priority in O(log n), or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    const items = this.#items;
    if (this.#size === 0) return ifEmpty;
    reserveStack();
    const first = items[0];
    const size = this.#size - 1;
    // The last entry stays until it has been sifted, so a stack overflow in the call loses nothing.
    // It cannot move up into the hole, since it is not below its own priority.
    this.#siftDown(items[size], this.#priorities[size], 0);
    items[size] = 0 as T;
    this.#priorities[size] = Infinity;
    this.#size = size;
    return first;
  }

  /** `pop`, with the item's priority. */
  popEntry(): PriorityEntry<T> | undefined {
    const priority = this.peekPriority();
    return priority === undefined ? undefined : [this.pop() as T, priority];
  }

  /** The item of lowest priority, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  peek(ifEmpty?: unknown): unknown {
    return this.#size === 0 ? ifEmpty : this.#items[0];
  }

  /** The lowest priority, or `undefined` if the heap is empty. */
  peekPriority(): number | undefined {
    return this.#size === 0 ? undefined : this.#priorities[0];
  }

  /** Removes every item. */
  clear(): void {
    this.#priorities = new Float64Array(INITIAL_SLOTS).fill(Infinity);
    this.#items = [];
    this.#size = 0;
  }

  /** A heap with the same entries, in O(n). */
  clone(): NumericHeap<T> {
    const copy = new NumericHeap<T>();
    copy.#priorities = this.#priorities.slice();
    copy.#items = this.#items.slice(0, this.#size);
    copy.#size = this.#size;
    return copy;
  }

  /** Walks a copy's `[item, priority]` pairs, lowest priority first. */
  *entries(): IterableIterator<PriorityEntry<T>> {
    for (const copy = this.clone(); copy.size > 0; ) yield copy.popEntry() as PriorityEntry<T>;
  }

  /** The items, lowest priority first. */
  toArray(): T[] {
    return [...this];
  }

  /** The sorted `[item, priority]` pairs. An infinite priority is written as a string. */
  toJSON(): PriorityEntryJSON<T>[] {
    return entriesToJSON(this.entries());
  }

  /** Walks a copy, lowest priority first, so the heap keeps its items. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (const [item] of this.entries()) yield item;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'NumericHeap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`NumericHeap(${this.size})`, [...this.entries()], args);
  }

  #siftDown(item: T, priority: number, start: number): void {
    const priorities = this.#priorities;
    const items = this.#items;
    const size = this.#size;
    let hole = start;
    let ahead = 0;
    // Each `| 0` spares V8 a check for overflow.
    for (let child = firstChild(hole); child < size; child = firstChild(hole)) {
      // The 16 grandchildren start loading now, so that the next level need not wait for memory.
      const next = firstChild(child);
      if (next > CACHED_SLOTS && ((next + 15) | 0) < size) {
        ahead += priorities[next] + priorities[(next + 8) | 0] + priorities[(next + 15) | 0];
      }
      // Arithmetic in place of branches, which the processor would guess wrong half the time.
      const a = priorities[child];
      const b = priorities[(child + 1) | 0];
      const c = priorities[(child + 2) | 0];
      const d = priorities[(child + 3) | 0];
      // Whether each is below all before it. The last for which that holds is the least.
      const bLeads = +(b < a);
      const cLeads = +(c < a) & +(c < b);
      const dLeads = +(d < a) & +(d < b) & +(d < c);
      const least = (child + (((cLeads | dLeads) << 1) | dLeads | (bLeads & ~cLeads))) | 0;
      const below = priorities[least];
      if (below >= priority) break;
      priorities[hole] = below;
      items[hole] = items[least];
      hole = least;
    }
    fetched[0] = ahead;
    priorities[hole] = priority;
    items[hole] = item;
  }

  #grow(): void {
    const old = this.#priorities;
    const grown = new Float64Array(2 * old.length).fill(Infinity, old.length);
    grown.set(old);
    this.#priorities = grown;
  }
}
