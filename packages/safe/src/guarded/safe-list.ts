import { HandleError } from '@syncraft/core';
import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import { type ListElement, type ListHead, ListNode } from './list-node.js';

/**
 * A doubly linked list with O(1) changes at any element. A method that is given a removed element,
 * or one of another list, throws `HandleError` and changes nothing.
 */
export class SafeList<T> implements Iterable<T> {
  readonly #head: ListHead<T> = { first: undefined, last: undefined, size: 0 };

  constructor(items: Iterable<T> = []) {
    for (const item of checkIterable('items', items)) this.push(item);
  }

  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[]): SafeList<T> {
    return new SafeList(checkJSON(json));
  }

  /** How many elements there are. */
  get size(): number {
    return this.#head.size;
  }

  /** The element at the front. */
  get first(): ListElement<T> | undefined {
    return this.#head.first;
  }

  /** The element at the back. */
  get last(): ListElement<T> | undefined {
    return this.#head.last;
  }

  /** Whether the element is in this list. */
  has(element: ListElement<T>): boolean {
    return ListNode.is(element) && ListNode.headOf(element) === this.#head;
  }

  /** Adds a value at the back. */
  push(value: T): ListElement<T> {
    return ListNode.attach(this.#head, new ListNode(value), undefined);
  }

  /** Adds a value at the front. */
  unshift(value: T): ListElement<T> {
    return ListNode.attach(this.#head, new ListNode(value), this.#head.first);
  }

  /** Removes the value at the back, or returns `ifEmpty`. */
  pop<E = undefined>(ifEmpty?: E): T | E {
    return this.last === undefined ? (ifEmpty as E) : this.remove(this.last);
  }

  /** Removes the value at the front, or returns `ifEmpty`. */
  shift<E = undefined>(ifEmpty?: E): T | E {
    return this.first === undefined ? (ifEmpty as E) : this.remove(this.first);
  }

  /** Adds a value just before `anchor`. */
  insertBefore(value: T, anchor: ListElement<T>): ListElement<T> {
    return ListNode.attach(this.#head, new ListNode(value), this.#own('anchor', anchor));
  }

  /** Adds a value just after `anchor`. */
  insertAfter(value: T, anchor: ListElement<T>): ListElement<T> {
    return ListNode.attach(this.#head, new ListNode(value), this.#own('anchor', anchor).next);
  }

  /** Removes an element for good, and returns its value. */
  remove(element: ListElement<T>): T {
    return ListNode.detach(this.#head, this.#own('element', element)).value;
  }

  /** Moves an element to just before `anchor`. */
  moveBefore(element: ListElement<T>, anchor: ListElement<T>): void {
    this.#move(element, this.#own('anchor', anchor));
  }

  /** Moves an element to just after `anchor`. */
  moveAfter(element: ListElement<T>, anchor: ListElement<T>): void {
    this.#move(element, this.#own('anchor', anchor).next);
  }

  /** Makes an element the first. */
  moveToFront(element: ListElement<T>): void {
    this.#move(element, this.#head.first);
  }

  /** Makes an element the last. */
  moveToBack(element: ListElement<T>): void {
    this.#move(element, undefined);
  }

  /** Removes every element. */
  clear(): void {
    while (this.#head.first) ListNode.detach(this.#head, this.#head.first);
  }

  /**
   * The elements that are in the list when the walk starts, in their order then, each once, less
   * those removed before their turn. No change can derail it. Starting a walk takes O(n).
   */
  *elements(): IterableIterator<ListElement<T>> {
    const nodes: ListNode<T>[] = [];
    for (let node = this.#head.first; node; node = node.next) nodes.push(node);
    for (const node of nodes) if (ListNode.headOf(node) !== undefined) yield node;
  }

  /** The values of `elements()`. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (const element of this.elements()) yield element.value;
  }

  /** The values from front to back, as `fromJSON` takes them. */
  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SafeList';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`SafeList(${this.size})`, [...this], args);
  }

  #move(element: ListElement<T>, next: ListNode<T> | undefined): void {
    const node = this.#own('element', element);
    if (node !== next) ListNode.attach(this.#head, ListNode.detach(this.#head, node), next);
  }

  #own(name: string, element: ListElement<T>): ListNode<T> {
    if (!ListNode.is(element))
      throw new TypeError(mismatch(name, 'an element of a SafeList', element));
    const head = ListNode.headOf(element);
    if (head === this.#head) return element;
    const found = head === undefined ? 'one that has been removed' : 'one of another list';
    throw new HandleError(`${name} must be an element of this list, got ${found}`);
  }
}
