import {
  checkIterable,
  checkJSON,
  INSPECT,
  type InspectArguments,
  show,
} from '@syncraft/core/internal';

/**
 * A stack that never changes, so it is safe to hold across `await`. `push` and `pop` take O(1) and
 * return a stack that shares the rest with this one.
 */
export class ImmutableStack<T> implements Iterable<T> {
  #top: T | undefined;
  #rest: ImmutableStack<T> | undefined;
  #size = 0;

  /** The first item is the top, as in iteration. */
  constructor(items?: Iterable<T>) {
    if (items === undefined) return;
    const stack = [...checkIterable('items', items)].reduceRight(
      (below, item) => below.push(item),
      new ImmutableStack<T>(),
    );
    this.#top = stack.#top;
    this.#rest = stack.#rest;
    this.#size = stack.#size;
  }

  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[]): ImmutableStack<T> {
    return new ImmutableStack(checkJSON(json));
  }

  /** How many items there are. */
  get size(): number {
    return this.#size;
  }

  /** The top item, or `ifEmpty`. */
  peek<E = undefined>(ifEmpty?: E): T | E {
    return (this.#size === 0 ? ifEmpty : this.#top) as T | E;
  }

  /** A stack with `item` on top of these. */
  push(item: T): ImmutableStack<T> {
    const stack = new ImmutableStack<T>();
    stack.#top = item;
    stack.#rest = this;
    stack.#size = this.#size + 1;
    return stack;
  }

  /** The stack below the top item. An empty stack gives itself. */
  pop(): ImmutableStack<T> {
    return this.#rest ?? this;
  }

  /** From the top down. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let stack: ImmutableStack<T> = this; stack.#rest; stack = stack.#rest) {
      yield stack.#top as T;
    }
  }

  /** The items from the top down, as `fromJSON` takes them. */
  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'ImmutableStack';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`ImmutableStack(${this.#size})`, [...this], args);
  }
}
