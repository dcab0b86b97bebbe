import { CellArray } from '../cells/cell-array.js';
import { FLOAT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import { parseFloats } from '../cells/json.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedFloat64Array', version: 1, type: FLOAT64 } as const;

export interface SharedFloat64ArrayHandle extends CellHandle<'SharedFloat64Array'> {}

/** 64-bit floats that threads share, each as atomic as a `SharedFloat64`. */
export class SharedFloat64Array extends CellArray<number, 'SharedFloat64Array', number | string> {
  /** @param source - A length, for items that start at `0`, or the values to copy. */
  constructor(source: number | Iterable<number>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedFloat64ArrayHandle): SharedFloat64Array {
    return new SharedFloat64Array(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on 8-byte items from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedFloat64Array {
    return new SharedFloat64Array(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly (number | string)[]): SharedFloat64Array {
    return new SharedFloat64Array(parseFloats(json));
  }

  /** Adds `delta` and returns the item's new value, which is rounded as by `+`. */
  add(index: number, delta: number): number {
    return this.cells.addFloat64(this.checkIndex(index), delta);
  }
}
