import { checkJSON } from '@syncraft/core/internal';
import { BitArray } from '../cells/cell-array.js';
import { INT32 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedInt32Array', version: 1, type: INT32 } as const;

export interface SharedInt32ArrayHandle extends CellHandle<'SharedInt32Array'> {}

/** Signed 32-bit integers that threads share, each as atomic as a `SharedInt32`. */
export class SharedInt32Array extends BitArray<number, 'SharedInt32Array', number> {
  /** @param source - A length, for items that start at `0`, or the values to copy. */
  constructor(source: number | Iterable<number>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedInt32ArrayHandle): SharedInt32Array {
    return new SharedInt32Array(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on 4-byte items from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedInt32Array {
    return new SharedInt32Array(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly number[]): SharedInt32Array {
    return new SharedInt32Array(checkJSON(json) as number[]);
  }

  /** Adds `delta` and returns the item's new value, which wraps around as two's complement does. */
  add(index: number, delta: number): number {
    return this.cells.addInt32(this.checkIndex(index), delta);
  }
}
