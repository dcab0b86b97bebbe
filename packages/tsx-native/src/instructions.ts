import type { CellArray } from './backend/backend.js';
import { selected } from './backend/select.js';
import { checkCell, type ElementOf } from './elements.js';

/** PAUSE: tells the CPU that this thread is spinning. */
export function pause(): void {
  selected().backend.pause();
}

/** MFENCE: every earlier load and store is visible before any later one. */
export function mfence(): void {
  selected().backend.mfence();
}

/** XCHG on an 8-, 32- or 64-bit element. Returns the old value. */
export function exchange<A extends CellArray>(
  array: A,
  index: number,
  value: ElementOf<A>,
): ElementOf<A> {
  checkCell(array, index, value);
  return selected().backend.exchange(array, index, value);
}

/** A store to an 8-, 32- or 64-bit element, then MFENCE. */
export function storeFence<A extends CellArray>(
  array: A,
  index: number,
  value: ElementOf<A>,
): void {
  checkCell(array, index, value);
  selected().backend.storeFence(array, index, value);
}
