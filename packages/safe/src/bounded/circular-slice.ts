import { checkJSON } from '@syncraft/core/internal';
import { wrapped } from './position.js';
import { Slice, type SliceOptions } from './slice.js';

/** A growing array in which an index wraps both ways: -1 is the last item, and `size` the first. */
export class CircularSlice<T> extends Slice<T> {
  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[], options?: SliceOptions<NoInfer<T>>): CircularSlice<T> {
    return new CircularSlice(checkJSON(json), options);
  }

  /** @internal */
  protected position(index: number, size: number): number {
    return wrapped(index, size);
  }
}
