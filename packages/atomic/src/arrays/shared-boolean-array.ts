import { checkJSON } from '@syncraft/core/internal';
import { BitArray } from '../cells/cell-array.js';
import { BOOLEAN } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedBooleanArray', version: 1, type: BOOLEAN } as const;

export interface SharedBooleanArrayHandle extends CellHandle<'SharedBooleanArray'> {}

/** Booleans that threads share, each as atomic as a `SharedBoolean`. */
export class SharedBooleanArray extends BitArray<boolean, 'SharedBooleanArray', boolean> {
  /** @param source - A length, for items that start at `false`, or the values to copy. */
  constructor(source: number | Iterable<boolean>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedBooleanArrayHandle): SharedBooleanArray {
    return new SharedBooleanArray(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on bytes of 0 or 1 from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedBooleanArray {
    return new SharedBooleanArray(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly boolean[]): SharedBooleanArray {
    return new SharedBooleanArray(checkJSON(json) as boolean[]);
  }
}
