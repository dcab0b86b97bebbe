import { badNumber, checkFunction, checkLimit } from '@syncraft/core/internal';

/** Says whether a held item matches the one that is sought. */
export type Equality<T> = (held: T, sought: T) => boolean;

/** A first-in-first-out container that never waits for an item or for room. */
export interface Queue<T> extends Iterable<T> {
  /** The number of items. */
  readonly size: number;
  /** Adds an item at the back. When full, a ring buffer overwrites; others throw `CapacityError`. */
  push(item: T): void;
  /** Removes and returns the front item, or returns `ifEmpty`. */
  shift(): T | undefined;
  shift<E>(ifEmpty: E): T | E;
  /** Removes and returns up to `max` items from the front; by default, all. */
  shiftMany(max?: number): T[];
  /** The front item, or `ifEmpty`. */
  peek(): T | undefined;
  peek<E>(ifEmpty: E): T | E;
  /** Whether an item matches, by `equals` or else as in `Array.prototype.includes`. */
  includes(item: T, equals?: Equality<T>): boolean;
  /** Removes every item. */
  clear(): void;
  /** The items, front first. */
  toArray(): T[];
  /** The items, front first. */
  toJSON(): T[];
}

/** `Queue.includes` over any sequence. */
export function contains<T>(items: Iterable<T>, item: T, equals: Equality<T> | undefined): boolean {
  if (equals !== undefined) checkFunction('equals', equals);
  for (const held of items) {
    if (equals ? equals(held, item) : held === item || Object.is(held, item)) return true;
  }
  return false;
}

/** Checks the `max` of a call that takes many items, and gives how many of `size` it takes. */
export function countToTake(max: number, size: number): number {
  return Math.min(checkLimit('max', max, 0), size);
}

/** Checks the argument of `at`, and gives its distance from the front, or -1 if out of range. */
export function offsetOf(index: number, size: number): number {
  if (!Number.isInteger(index)) throw badNumber('index', 'an integer', index);
  if (index >= size || index < -size) return -1;
  return index < 0 ? index + size : index;
}
