import { checkFunction, checkLimit, checkNumber, checkObject } from '@syncraft/core/internal';

export interface PriorityChannelOptions<T = unknown> {
  /** The most items held at once: at least 1, and by default `Infinity`. */
  capacity?: number | undefined;
  /**
   * Gives an item's priority, once, when it is sent. The lowest number is received first. Without
   * it the items must be numbers, and are their own priorities.
   */
  priority?: ((item: T) => number) | undefined;
}

export function checkCapacity(options: PriorityChannelOptions<never>): number {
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
