import { FLOAT64 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { Scalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedFloat64', version: 1, type: FLOAT64 } as const;

export interface SharedFloat64Handle extends CellHandle<'SharedFloat64'> {}

/** A 64-bit float that threads share. In a comparison NaN equals NaN, and -0 differs from 0. */
export class SharedFloat64 extends Scalar<number, 'SharedFloat64'> {
  constructor(initial = 0) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedFloat64Handle): SharedFloat64 {
    return new SharedFloat64(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the 8 bytes at `byteOffset`, a multiple of 8. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedFloat64 {
    return new SharedFloat64(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }

  /** Adds `delta` and returns the new value, which is rounded as by `+`. */
  add(delta: number): number {
    return this.cells.addFloat64(0, delta);
  }
}
