import { checkJSON } from '@syncraft/core/internal';
import { clamped } from './position.js';
import { FixedSequence } from './sequence.js';

/** A fixed-size array in which an index below 0 is the first item, and one past the end is the last. */
export class ClampedArray<T> extends FixedSequence<T> {
  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[]): ClampedArray<T> {
    return new ClampedArray(checkJSON(json));
  }

  /** @internal */
  protected position(index: number, size: number): number {
    return clamped(index, size);
  }
}
