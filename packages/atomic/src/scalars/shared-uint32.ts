import { UINT32 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { BitScalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedUint32', version: 1, type: UINT32 } as const;

export interface SharedUint32Handle extends CellHandle<'SharedUint32'> {}

/** An unsigned 32-bit integer that threads share. */
export class SharedUint32 extends BitScalar<number, 'SharedUint32'> {
  constructor(initial = 0) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedUint32Handle): SharedUint32 {
    return new SharedUint32(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the 4 bytes at `byteOffset`, a multiple of 4. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedUint32 {
    return new SharedUint32(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }

  /** Adds `delta` and returns the new value, which wraps around modulo 2^32. */
  add(delta: number): number {
    return this.cells.addUint32(0, delta);
  }
}
