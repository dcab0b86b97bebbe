import type { Handle } from '@syncraft/core';
import {
  checkInteger,
  checkObject,
  createRegion,
  type Layout,
  mismatch,
} from '@syncraft/core/internal';
import { createCoder } from '../resolve.js';
import type { CodecForm } from '../spec.js';
import { ARENA_END, Arena, blockWords } from './arena.js';

/** Words of an item's block: the arena's own, the length in bytes, a link, then the encoding. */
export const LENGTH = 1;
export const LINK = 2;
export const CONTENTS = 3;

/** Bytes that a growing store starts with: one page. */
const INITIAL_BYTES = 4096;
/** Bytes of address space that a store reserves unless told otherwise. Only used pages cost memory. */
const DEFAULT_MAX_BYTES = 2 ** 28;
/** The most bytes in a store, which keeps every offset a small integer. */
const MAX_BYTES = 2 ** 30;

export interface StoreHandle<Kind extends string = string> extends Handle<Kind> {
  readonly value: CodecForm;
}

interface StoreOptions {
  value?: unknown;
  maxBytes?: number | undefined;
}

/**
 * Allocates a store's memory. A store with a fixed number of `slots` gets that many words at
 * `ARENA_END`; if its values are of one size too, it never grows and reserves no address space.
 */
export function createStore<Kind extends string>(
  layout: Layout<Kind>,
  options: StoreOptions,
  slots = 0,
): StoreHandle<Kind> {
  const { value, maxBytes } = checkObject('options', options);
  const { form, fixedSize } = createCoder('value', value);
  const base = ARENA_END + ((slots + 1) & ~1);
  const least = Math.max(INITIAL_BYTES, 4 * base);
  const limit = checkInteger(
    'maxBytes',
    maxBytes === undefined ? DEFAULT_MAX_BYTES : maxBytes,
    least,
    MAX_BYTES,
  );
  const itemBytes = fixedSize < 0 ? 0 : 4 * blockWords(CONTENTS + Math.ceil(fixedSize / 4));
  const full = 4 * base + (slots + 1) * itemBytes;
  if (slots > 0 && full > limit) {
    throw new RangeError(mismatch('maxBytes', `at least ${full} for this capacity`, limit));
  }
  // A batch is written in full before it pushes out as many items.
  const region =
    slots > 0 && fixedSize >= 0
      ? createRegion(layout, Math.min(4 * base + 2 * slots * itemBytes, limit))
      : createRegion(layout, least, limit);
  Arena.format(region.buffer, base);
  return { ...region, value: form };
}
