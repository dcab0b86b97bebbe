import { HandleError } from '@syncraft/core';
import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import { type Chain, Link, type ListElement } from './list-link.js';

/**
 * A doubly linked list with O(1) changes at any element. A method that is given a removed element,
 * or one of another list, throws `HandleError` and changes nothing.
 */
export class SafeList<T> implements Iterable<T> {
  readonly #chain: Chain<T> = { first: undefined, last: undefined, size: 0 };

  constructor(items: Iterable<T> = []) {
    for (const item of checkIterable('items', items)) this.push(item);
  }

  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[]): SafeList<T> {
    return new SafeList(checkJSON(json));
  }

  /** How many elements there are. */
  get size(): number {
    return this.#chain.size;
  }

  /** The element at the front. */
  get first(): ListElement<T> | undefined {
    return this.#chain.first;
  }

  /** The element at the back. */
  get last(): ListElement<T> | undefined {
    return this.#chain.last;
  }

  /** Whether the element is in this list. */
  has(element: ListElement<T>): boolean {
    return Link.is(element) && Link.chainOf(element) === this.#chain;
  }

  /** Adds a value at the back. */
  push(value: T): ListElement<T> {
    return Link.attach(this.#chain, new Link(value), undefined);
  }

  /** Adds a value at the front. */
  unshift(value: T): ListElement<T> {
    return Link.attach(this.#chain, new Link(value), this.#chain.first);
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
    return Link.attach(this.#chain, new Link(value), this.#own('anchor', anchor));
  }

  /** Adds a value just after `anchor`. */
  insertAfter(value: T, anchor: ListElement<T>): ListElement<T> {
    return Link.attach(this.#chain, new Link(value), this.#own('anchor', anchor).next);
  }

  /** Removes an element for good, and returns its value. */
  remove(element: ListElement<T>): T {
    return Link.detach(this.#chain, this.#own('element', element)).value;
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
    this.#move(element, this.#chain.first);
  }

  /** Makes an element the last. */
  moveToBack(element: ListElement<T>): void {
    this.#move(element, undefined);
  }

  /** Removes every element. */
  clear(): void {
    while (this.#chain.first) Link.detach(this.#chain, this.#chain.first);
  }

  /**
   * The elements that are in the list when the walk starts, in their order then, each once, less
   * those removed before their turn. No change can derail it. Starting a walk takes O(n).
   */
  *elements(): IterableIterator<ListElement<T>> {
    const links: Link<T>[] = [];
    for (let link = this.#chain.first; link; link = link.next) links.push(link);
    for (const link of links) if (Link.chainOf(link) !== undefined) yield link;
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
  [INSPECT](...args: InspectArguments): string {
    return show(`SafeList(${this.size})`, [...this], args);
  }

  #move(element: ListElement<T>, next: Link<T> | undefined): void {
    const link = this.#own('element', element);
    if (link !== next) Link.attach(this.#chain, Link.detach(this.#chain, link), next);
  }

  #own(name: string, element: ListElement<T>): Link<T> {
    if (!Link.is(element)) throw new TypeError(mismatch(name, 'an element of a SafeList', element));
    const chain = Link.chainOf(element);
    if (chain === this.#chain) return element;
    const found = chain === undefined ? 'one that has been removed' : 'one of another list';
    throw new HandleError(`${name} must be an element of this list, got ${found}`);
  }
}
