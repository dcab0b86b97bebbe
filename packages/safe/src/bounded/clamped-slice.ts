import { checkJSON } from '@syncraft/core/internal';
import { clamped } from './position.js';
import { Slice, type SliceOptions } from './slice.js';

/** A growing array in which an index below 0 is the first item, and one past the end is the last. */
export class ClampedSlice<T> extends Slice<T> {
  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[], options?: SliceOptions<NoInfer<T>>): ClampedSlice<T> {
    return new ClampedSlice(checkJSON(json), options);
  }

  /** @internal */
  protected position(index: number, size: number): number {
    return clamped(index, size);
  }
}
