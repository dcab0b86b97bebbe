import { BOOLEAN } from '../cells/cell-type.js';
import { Cells } from '../cells/cells.js';
import type { CellHandle } from '../cells/placement.js';
import { BitScalar } from '../cells/scalar.js';

const LAYOUT = { kind: 'SharedBoolean', version: 1, type: BOOLEAN } as const;

export interface SharedBooleanHandle extends CellHandle<'SharedBoolean'> {}

/** A boolean that threads share. */
export class SharedBoolean extends BitScalar<boolean, 'SharedBoolean'> {
  constructor(initial = false) {
    super(LAYOUT, initial);
  }

  /** Attaches to the value that `handle` came from. */
  static from(handle: SharedBooleanHandle): SharedBoolean {
    return new SharedBoolean(Cells.from(LAYOUT, handle) as never);
  }

  /** Works in place on the byte at `byteOffset`, which holds 0 or 1. */
  static at(buffer: SharedArrayBuffer, byteOffset = 0): SharedBoolean {
    return new SharedBoolean(Cells.at(LAYOUT, buffer, byteOffset, 1) as never);
  }
}
