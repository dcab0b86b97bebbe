import { checkJSON } from '@syncraft/core/internal';
import { wrapped } from './position.js';
import { FixedSequence } from './sequence.js';

/** A fixed-size array in which an index wraps both ways: -1 is the last item, and `size` the first. */
export class CircularArray<T> extends FixedSequence<T> {
  /** Rebuilds what `toJSON` gave. */
  static fromJSON<T>(json: readonly T[]): CircularArray<T> {
    return new CircularArray(checkJSON(json));
  }

  /** @internal */
  protected position(index: number, size: number): number {
    return wrapped(index, size);
  }
}
