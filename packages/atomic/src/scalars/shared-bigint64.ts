import { BIGINT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { BitScalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedBigInt64', version: 1, type: BIGINT64 } as const;

export interface SharedBigInt64Handle extends CellHandle<'SharedBigInt64'> {}

/** A signed 64-bit integer that threads share. */
export class SharedBigInt64 extends BitScalar<bigint, 'SharedBigInt64'> {
  constructor(initial = 0n) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedBigInt64Handle): SharedBigInt64 {
    return new SharedBigInt64(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the 8 bytes at `byteOffset`, a multiple of 8. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedBigInt64 {
    return new SharedBigInt64(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }

  /** Adds `delta` and returns the new value, which wraps around as two's complement does. */
  add(delta: bigint): bigint {
    return BigInt.asIntN(64, this.cells.addBigInt(0, delta) + delta);
  }
}
