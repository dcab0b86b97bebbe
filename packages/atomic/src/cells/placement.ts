import { type Handle, HandleError } from '@syncraft/core';
import {
  attachRegion,
  checkInteger,
  createRegion,
  isSharedBuffer,
  type Layout,
  LINE_WORDS,
  mismatch,
} from '@syncraft/core/internal';
import type { CellType } from './cell-type.js';

/** Where a region's own cells start, a cache line away from the words that waiters write. */
export const CELLS_OFFSET = 4 * LINE_WORDS;
/** The most cells in one array, so that every index is a small integer. */
const MAX_LENGTH = 2 ** 30 - 1;

export interface CellLayout<T, Kind extends string> extends Layout<Kind> {
  readonly type: CellType<T>;
}

export interface CellHandle<Kind extends string> extends Handle<Kind> {
  readonly length: number;
  /** Where the values are, when that is a buffer of the user's own. */
  readonly external?: { readonly buffer: SharedArrayBuffer; readonly byteOffset: number };
}

/** A new region of zeroed cells. */
export function allocate<Kind extends string>(
  layout: CellLayout<unknown, Kind>,
  length: number,
): CellHandle<Kind> {
  const bytes = checkInteger('length', length, 0, MAX_LENGTH) * layout.type.View.BYTES_PER_ELEMENT;
  return { ...createRegion(layout, CELLS_OFFSET + bytes), length };
}

/** A new region for the waiters of cells that lie in `buffer`. With no `length`, they fill it. */
export function overlay<Kind extends string>(
  layout: CellLayout<unknown, Kind>,
  buffer: SharedArrayBuffer,
  byteOffset: number,
  length: number | undefined,
): CellHandle<Kind> {
  const fitted = fit(layout.type, buffer, byteOffset, length);
  return {
    ...createRegion(layout, CELLS_OFFSET),
    length: fitted,
    external: { buffer, byteOffset },
  };
}

export function attach<Kind extends string>(
  layout: CellLayout<unknown, Kind>,
  handle: CellHandle<Kind>,
): CellHandle<Kind> {
  const { buffer, byteOffset = CELLS_OFFSET } = {
    ...attachRegion(layout, handle),
    ...handle.external,
  };
  try {
    fit(layout.type, buffer, byteOffset, checkInteger('length', handle.length, 0));
  } catch (cause) {
    throw new HandleError(`handle is malformed: ${(cause as Error).message}`, { cause });
  }
  return handle;
}

function fit(
  type: CellType<unknown>,
  buffer: unknown,
  byteOffset: number,
  length?: number,
): number {
  if (!isSharedBuffer(buffer))
    throw new TypeError(mismatch('buffer', 'a SharedArrayBuffer', buffer));
  const size = type.View.BYTES_PER_ELEMENT;
  if (checkInteger('byteOffset', byteOffset, 0, buffer.byteLength) % size !== 0) {
    throw new RangeError(mismatch('byteOffset', `a multiple of ${size}`, byteOffset));
  }
  const room = Math.floor((buffer.byteLength - byteOffset) / size);
  const count = checkInteger('length', length === undefined ? room : length, 0, MAX_LENGTH);
  if (count <= room) return count;
  const expected = `followed by ${count * size} bytes in this buffer of ${buffer.byteLength}`;
  throw new RangeError(mismatch('byteOffset', expected, byteOffset));
}
