import { CapacityError, type Handle, HandleError } from '@syncraft/core';
import { createRegion, HEADER_WORDS, type Layout, LINE_WORDS } from '@syncraft/core/internal';
import { OVERFLOWS, type Overflow } from '../options.js';
import { REASON_WORDS } from '../shared/close-reason.js';
import { SIGNAL_WORDS } from '../shared/signals.js';
import { CURSOR_WORDS } from './cursor.js';

/*
 * The region of a SharedChannel, in Int32 words:
 *
 *   SETTINGS   what the constructor was given; never written again
 *   SIGNALS    the senders' and the receivers' futex
 *   TAIL       the senders' cursor
 *   HEAD       the receivers' cursor
 *   JOURNAL    the count of drops, and a change to both ends that is under way
 *   MEETING    two words for a channel of capacity 0
 *   REASON     the error given to `close`
 *   INITIAL    where each initial item ends, and then their bytes
 *   slots      a power of two of them: an item each, or the offset and length of one in the arena
 *   arena      for items that vary in size
 */
export const LAYOUT: Layout<'SharedChannel'> = { kind: 'SharedChannel', version: 1 };

const SETTINGS = HEADER_WORDS;
export const SIGNALS = LINE_WORDS;
export const TAIL = SIGNALS + SIGNAL_WORDS;
export const HEAD = TAIL + CURSOR_WORDS;
export const JOURNAL = HEAD + CURSOR_WORDS;
export const MEETING = JOURNAL + LINE_WORDS / 2;
export const REASON = JOURNAL + LINE_WORDS;
export const INITIAL = REASON + REASON_WORDS;

/** The largest region, in bytes. It keeps every offset an int32. */
const MAX_REGION_BYTES = 2 ** 31 - 1;
/** Bytes in the slot of an item that varies in size. */
const DESCRIPTOR_BYTES = 8;

export interface Settings {
  readonly capacity: number;
  readonly overflow: Overflow;
  readonly maxBytes: number;
  /** Bytes in every item, or -1 if they vary. */
  readonly itemBytes: number;
  readonly initialCount: number;
  readonly initialBytes: number;
}

/** Where the parts that vary in size are, in bytes. */
export interface Geometry {
  readonly slotCount: number;
  readonly slotBytes: number;
  readonly slotsStart: number;
  readonly arenaStart: number;
  /** The length of the arena's circle. An item may run on past it, by up to `maxBytes`. */
  readonly arenaBytes: number;
  readonly byteLength: number;
}

function toLine(bytes: number): number {
  return Math.ceil(bytes / (4 * LINE_WORDS)) * 4 * LINE_WORDS;
}

export function measure(settings: Settings): Geometry {
  const { capacity, overflow, maxBytes, itemBytes, initialCount, initialBytes } = settings;
  // A journalled change writes the new items while the ones that they replace are still there.
  const spareSlots = Math.max(initialCount, overflow === 'drop-oldest' ? 1 : 0);
  const slotCount = 2 ** (32 - Math.clz32(Math.max(capacity + spareSlots, 1) - 1));
  const slotsStart = toLine(4 * (INITIAL + initialCount) + initialBytes);
  const varies = itemBytes < 0;
  const slotBytes = varies ? DESCRIPTOR_BYTES : itemBytes;
  const arenaStart = toLine(slotsStart + slotCount * slotBytes);
  const arenaBytes = spareSlots > 0 ? 2 * maxBytes : maxBytes;
  const byteLength = varies ? toLine(arenaStart + arenaBytes + maxBytes) : arenaStart;
  return { slotCount, slotBytes, slotsStart, arenaStart, arenaBytes, byteLength };
}

export function createRing(settings: Settings): Handle<'SharedChannel'> {
  const { byteLength } = measure(settings);
  if (byteLength > MAX_REGION_BYTES) {
    throw new CapacityError(
      `capacity and maxBytes must need under 2 GiB of shared memory, got ${byteLength} bytes`,
    );
  }
  const handle = createRegion(LAYOUT, byteLength);
  const { capacity, overflow, maxBytes, itemBytes, initialCount, initialBytes } = settings;
  new Int32Array(handle.buffer).set(
    [capacity, OVERFLOWS.indexOf(overflow), maxBytes, itemBytes, initialCount, initialBytes],
    SETTINGS,
  );
  return handle;
}

/** `codecBytes` is the item size of the codec that the handle names, which must be the ring's. */
export function readSettings(words: Int32Array, codecBytes: number): Settings {
  const [capacity, policy, maxBytes, itemBytes, initialCount, initialBytes] =
    words.subarray(SETTINGS);
  if (itemBytes !== codecBytes) {
    throw new HandleError('handle.value must be the codec that the channel was made with');
  }
  return { capacity, overflow: OVERFLOWS[policy], maxBytes, itemBytes, initialCount, initialBytes };
}
