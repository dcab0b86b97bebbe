import { BitArray } from '../cells/cell-array.js';
import { BIGUINT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import { parseBigInts } from '../cells/json.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedBigUint64Array', version: 1, type: BIGUINT64 } as const;

export interface SharedBigUint64ArrayHandle extends CellHandle<'SharedBigUint64Array'> {}

/** Unsigned 64-bit integers that threads share, each as atomic as a `SharedBigUint64`. */
export class SharedBigUint64Array extends BitArray<bigint, 'SharedBigUint64Array', string> {
  /** @param source - A length, for items that start at `0n`, or the values to copy. */
  constructor(source: number | Iterable<bigint>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedBigUint64ArrayHandle): SharedBigUint64Array {
    return new SharedBigUint64Array(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on 8-byte items from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedBigUint64Array {
    return new SharedBigUint64Array(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly string[]): SharedBigUint64Array {
    return new SharedBigUint64Array(parseBigInts(json));
  }

  /** Adds `delta` and returns the item's new value, which wraps around modulo 2^64. */
  add(index: number, delta: bigint): bigint {
    return BigInt.asUintN(64, this.cells.addBigInt(this.checkIndex(index), delta) + delta);
  }
}
