import { type Handle, HandleError } from '@syncraft/core';
import {
  Attachment,
  createRegion,
  isSharedBuffer,
  type Layout,
  mismatch,
} from '@syncraft/core/internal';

/** What a shared lock can guard: a typed array or `DataView` on a `SharedArrayBuffer`, or nothing. */
export type SharedValue = ArrayBufferView | undefined;

const EXPECTED = 'a typed array or DataView on a SharedArrayBuffer';

/** Any other array would be copied with the handle, and each thread would guard its own. */
function isSharedValue(value: unknown): boolean {
  return value === undefined || (ArrayBuffer.isView(value) && isSharedBuffer(value.buffer));
}

/** The handle of a lock that guards an array, from its constructor's argument or from `from`'s. */
export function openGuarded<Kind extends string, T>(
  layout: Layout<Kind>,
  wordCount: number,
  value: T | undefined,
): Handle<Kind> & { readonly value: T } {
  if (value instanceof Attachment) {
    const { handle } = value;
    if (isSharedValue(handle.value)) return handle;
    throw new HandleError(mismatch('handle.value', EXPECTED, handle.value));
  }
  if (!isSharedValue(value)) throw new TypeError(mismatch('value', EXPECTED, value));
  return { ...createRegion(layout, 4 * wordCount), value: value as T };
}
