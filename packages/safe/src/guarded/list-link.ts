import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';

/** A handle to one place in a `SafeList`. It stays valid as the list changes, until it is removed. */
export interface ListElement<T> {
  /** Still readable after the element has been removed. */
  value: T;
  /** `undefined` at the end of the list, and once removed. */
  readonly next: ListElement<T> | undefined;
  /** `undefined` at the start of the list, and once removed. */
  readonly previous: ListElement<T> | undefined;
}

/** The ends of one list. A link belongs to the list whose chain it points to. */
export interface Chain<T> {
  first: Link<T> | undefined;
  last: Link<T> | undefined;
  size: number;
}

/** The changes are static, so that a holder of an element has no way to break the links. */
export class Link<T> implements ListElement<T> {
  value: T;
  #chain: Chain<T> | undefined;
  #next: Link<T> | undefined;
  #previous: Link<T> | undefined;

  constructor(value: T) {
    this.value = value;
  }

  static is<T>(value: ListElement<T>): value is Link<T> {
    return typeof value === 'object' && value !== null && #chain in value;
  }

  static chainOf<T>(link: Link<T>): Chain<T> | undefined {
    return link.#chain;
  }

  /** Puts a detached link before `next`, or at the end. */
  static attach<T>(chain: Chain<T>, link: Link<T>, next: Link<T> | undefined): Link<T> {
    Link.#connect(chain, next === undefined ? chain.last : next.#previous, link);
    Link.#connect(chain, link, next);
    link.#chain = chain;
    chain.size++;
    return link;
  }

  static detach<T>(chain: Chain<T>, link: Link<T>): Link<T> {
    Link.#connect(chain, link.#previous, link.#next);
    link.#chain = link.#previous = link.#next = undefined;
    chain.size--;
    return link;
  }

  static #connect<T>(chain: Chain<T>, left: Link<T> | undefined, right: Link<T> | undefined): void {
    if (left === undefined) chain.first = right;
    else left.#next = right;
    if (right === undefined) chain.last = left;
    else right.#previous = left;
  }

  get next(): Link<T> | undefined {
    return this.#next;
  }

  get previous(): Link<T> | undefined {
    return this.#previous;
  }

  [INSPECT](...args: InspectArguments): string {
    return show('ListElement', { value: this.value }, args);
  }
}
