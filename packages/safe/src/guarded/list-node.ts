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

/** The ends and the size of one list. A node belongs to the list whose head it points to. */
export interface ListHead<T> {
  first: ListNode<T> | undefined;
  last: ListNode<T> | undefined;
  size: number;
}

/** The changes are static, so that a holder of an element has no way to break the links. */
export class ListNode<T> implements ListElement<T> {
  value: T;
  #head: ListHead<T> | undefined;
  #next: ListNode<T> | undefined;
  #previous: ListNode<T> | undefined;

  constructor(value: T) {
    this.value = value;
  }

  static is<T>(value: ListElement<T>): value is ListNode<T> {
    return typeof value === 'object' && value !== null && #head in value;
  }

  static headOf<T>(node: ListNode<T>): ListHead<T> | undefined {
    return node.#head;
  }

  /** Puts a detached node before `next`, or at the end. */
  static attach<T>(
    head: ListHead<T>,
    node: ListNode<T>,
    next: ListNode<T> | undefined,
  ): ListNode<T> {
    ListNode.#connect(head, next === undefined ? head.last : next.#previous, node);
    ListNode.#connect(head, node, next);
    node.#head = head;
    head.size++;
    return node;
  }

  static detach<T>(head: ListHead<T>, node: ListNode<T>): ListNode<T> {
    ListNode.#connect(head, node.#previous, node.#next);
    node.#head = node.#previous = node.#next = undefined;
    head.size--;
    return node;
  }

  static #connect<T>(
    head: ListHead<T>,
    left: ListNode<T> | undefined,
    right: ListNode<T> | undefined,
  ): void {
    if (left === undefined) head.first = right;
    else left.#next = right;
    if (right === undefined) head.last = left;
    else right.#previous = left;
  }

  get next(): ListNode<T> | undefined {
    return this.#next;
  }

  get previous(): ListNode<T> | undefined {
    return this.#previous;
  }

  get [Symbol.toStringTag](): string {
    return 'ListElement';
  }

  [INSPECT](...args: InspectArguments): string {
    return show('ListElement', { value: this.value }, args);
  }
}
