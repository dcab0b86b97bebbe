import { checkJSON } from '@syncraft/core/internal';
import { BitArray } from '../cells/cell-array.js';
import { UINT32 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedUint32Array', version: 1, type: UINT32 } as const;

export interface SharedUint32ArrayHandle extends CellHandle<'SharedUint32Array'> {}

/** Unsigned 32-bit integers that threads share, each as atomic as a `SharedUint32`. */
export class SharedUint32Array extends BitArray<number, 'SharedUint32Array', number> {
  /** @param source - A length, for items that start at `0`, or the values to copy. */
  constructor(source: number | Iterable<number>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedUint32ArrayHandle): SharedUint32Array {
    return new SharedUint32Array(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on 4-byte items from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedUint32Array {
    return new SharedUint32Array(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly number[]): SharedUint32Array {
    return new SharedUint32Array(checkJSON(json) as number[]);
  }

  /** Adds `delta` and returns the item's new value, which wraps around modulo 2^32. */
  add(index: number, delta: number): number {
    return this.cells.addUint32(this.checkIndex(index), delta);
  }
}
