import { checkFunction, checkLimit, checkNumber, checkObject } from '@syncraft/core/internal';

export interface PriorityChannelOptions<T = unknown> {
  /** The most items held at once: at least 1, and by default `Infinity`. */
  capacity?: number | undefined;
  /**
   * Gives an item's priority, once, when it is sent. The lowest number is received first. Without
   * it the items must be numbers, and are their own priorities.
   */
  priority?: ((item: T) => number) | undefined;
  /**
   * In place of `priority`, as for `Array.prototype.sort`: negative if `a` is received before `b`.
   * It runs only as an item gets in. If it throws, that send fails, or its batch stops short. It
   * must not send to or receive from the channel, which is a `TypeError`.
   */
  compare?: ((a: T, b: T) => number) | undefined;
  /** What the channel holds at first, and again after `reset`. */
  items?: Iterable<T> | undefined;
}

export function checkCapacity(options: { capacity?: number | undefined }): number {
  const { capacity = Infinity } = checkObject('options', options);
  return checkLimit('capacity', capacity, 1);
}

/** The `priority` option, with its results checked. */
export function toRanking<T>(priority: PriorityChannelOptions<T>['priority']): (item: T) => number {
  if (priority === undefined) {
    return (item) => checkNumber('an item of a channel with no priority function', item);
  }
  checkFunction('priority', priority);
  return (item) => checkNumber('the result of priority', priority(item));
}
