import { BitArray } from '../cells/cell-array.js';
import { BIGINT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import { parseBigInts } from '../cells/json.js';
import type { CellHandle } from '../cells/placement.js';

const LAYOUT = { kind: 'SharedBigInt64Array', version: 1, type: BIGINT64 } as const;

export interface SharedBigInt64ArrayHandle extends CellHandle<'SharedBigInt64Array'> {}

/** Signed 64-bit integers that threads share, each as atomic as a `SharedBigInt64`. */
export class SharedBigInt64Array extends BitArray<bigint, 'SharedBigInt64Array', string> {
  /** @param source - A length, for items that start at `0n`, or the values to copy. */
  constructor(source: number | Iterable<bigint>) {
    super(LAYOUT, source);
  }

  /** Attaches to the array that `handle` came from. */
  static from(handle: SharedBigInt64ArrayHandle): SharedBigInt64Array {
    return new SharedBigInt64Array(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on 8-byte items from `byteOffset`, by default to the buffer's end. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0, length?: number): SharedBigInt64Array {
    return new SharedBigInt64Array(Cells.at(LAYOUT, buffer, byteOffset, length) as never);
  }

  /** A new array from what `toJSON` gave. */
  static fromJSON(json: readonly string[]): SharedBigInt64Array {
    return new SharedBigInt64Array(parseBigInts(json));
  }

  /** Adds `delta` and returns the item's new value, which wraps around as two's complement does. */
  add(index: number, delta: bigint): bigint {
    return BigInt.asIntN(64, this.cells.addBigInt(this.checkIndex(index), delta) + delta);
  }
}
