import { INT32 } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { BitScalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedInt32', version: 1, type: INT32 } as const;

export interface SharedInt32Handle extends CellHandle<'SharedInt32'> {}

/** A signed 32-bit integer that threads share. */
export class SharedInt32 extends BitScalar<number, 'SharedInt32'> {
  constructor(initial = 0) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedInt32Handle): SharedInt32 {
    return new SharedInt32(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the 4 bytes at `byteOffset`, a multiple of 4. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedInt32 {
    return new SharedInt32(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }

  /** Adds `delta` and returns the new value, which wraps around as two's complement does. */
  add(delta: number): number {
    return this.cells.addInt32(0, delta);
  }
}
