import { BIGUINT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { BitScalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedBigUint64', version: 1, type: BIGUINT64 } as const;

export interface SharedBigUint64Handle extends CellHandle<'SharedBigUint64'> {}

/** An unsigned 64-bit integer that threads share. */
export class SharedBigUint64 extends BitScalar<bigint, 'SharedBigUint64'> {
  constructor(initial = 0n) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedBigUint64Handle): SharedBigUint64 {
    return new SharedBigUint64(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the 8 bytes at `byteOffset`, a multiple of 8. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedBigUint64 {
    return new SharedBigUint64(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }

  /** Adds `delta` and returns the new value, which wraps around modulo 2^64. */
  add(delta: bigint): bigint {
    return BigInt.asUintN(64, this.cells.addBigInt(0, delta) + delta);
  }
}
