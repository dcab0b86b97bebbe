import { CapacityError } from '@syncraft/core';
import { checkIterable, checkOneOf, describe, mismatch } from '@syncraft/core/internal';

/** What a send does when the channel is full. */
export type Overflow = 'wait' | 'drop-oldest' | 'drop-newest';

/** A shared channel stores the index. */
export const OVERFLOWS: readonly Overflow[] = ['wait', 'drop-oldest', 'drop-newest'];

export interface ChannelOptions<T = unknown> {
  /** The most items held at once. With 0, each send waits for its receiver. */
  capacity: number;
  /** `'wait'` by default. The other two never wait, and count each lost item in `dropped`. */
  overflow?: Overflow | undefined;
  /** What the channel holds at first, and again after `reset`. */
  items?: Iterable<T> | undefined;
}

export function checkOverflow(overflow: unknown, capacity: number): Overflow {
  const checked = overflow === undefined ? 'wait' : checkOneOf('overflow', overflow, OVERFLOWS);
  if (checked === 'wait' || capacity > 0) return checked;
  throw new RangeError(mismatch('capacity', `at least 1 with overflow ${describe(checked)}`, 0));
}

/** Copies the `items` option, which must fit. */
export function checkInitialItems<T>(items: Iterable<T> | undefined, capacity: number): T[] {
  const copy = items === undefined ? [] : [...checkIterable('items', items)];
  if (copy.length <= capacity) return copy;
  throw new CapacityError(mismatch('the number of items', `at most ${capacity}`, copy.length));
}
