import { CapacityError, type Handle, HandleError } from '@syncraft/core';
import { createRegion, HEADER_WORDS, type Layout, LINE_WORDS } from '@syncraft/core/internal';
import { OVERFLOWS, type Overflow } from '../options.js';
import { REASON_WORDS } from '../shared/close-reason.js';

/*
 * The region of a SharedChannel, in Int32 words:
 *
 *   SETTINGS     what the constructor was given; never written again
 *   FUTEXES      where senders and receivers sleep
 *   TAIL         the senders' lock and position (cursor.ts)
 *   HEAD         the receivers' lock and position
 *   REDO_LOG     the count of drops, and a change to both ends that is under way (redo-log.ts)
 *   RENDEZVOUS   two words for a channel of capacity 0 (rendezvous.ts)
 *   REASON       the error given to `close`
 *   INITIAL      where each initial item ends, and then their bytes
 *   slots        a power of two of them: an item each, or the offset and length of one in the arena
 *   arena        for items that vary in size (arena.ts); the region grows as it is used
 */
export const LAYOUT: Layout<'SharedChannel'> = { kind: 'SharedChannel', version: 2 };

const SETTINGS = HEADER_WORDS;
export const FUTEXES = LINE_WORDS;
export const TAIL = 2 * LINE_WORDS;
export const HEAD = 3 * LINE_WORDS;
export const REDO_LOG = 4 * LINE_WORDS;
export const RENDEZVOUS = REDO_LOG + LINE_WORDS / 2;
export const REASON = 5 * LINE_WORDS;
export const INITIAL = REASON + REASON_WORDS;

/** The largest region, in bytes. It keeps every offset an int32. */
const MAX_REGION_BYTES = 2 ** 31 - 1;
/** Bytes in the slot of an item that varies in size. */
const DESCRIPTOR_BYTES = 8;
/** Bytes that an item may take beyond twice its compact size: a mark for raw text, and padding. */
const PADDING_BYTES = 16;
/** Bytes in the arena's small circle: enough for a thousand documents, and within any L3 cache. */
const SMALL_CIRCLE_BYTES = 2 ** 21;
/** An arena of up to this many bytes is allocated whole, and a larger one starts with a page. */
const MAX_FIXED_ARENA_BYTES = 2 ** 18;
const FIRST_ARENA_BYTES = 4096;

export interface Settings {
  readonly capacity: number;
  readonly overflow: Overflow;
  /** The most bytes in one item. */
  readonly maxBytes: number;
  /**
   * The most bytes in all held items. Where it is above `maxBytes`, the ring spends the difference
   * on speed: items are aligned, and text is kept as the engine holds it.
   */
  readonly heldBytes: number;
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
  readonly smallCircleBytes: number;
  /** An item may run on past the end of the main circle, by up to `maxBytes`. */
  readonly mainCircleBytes: number;
  readonly byteLength: number;
}

function toLine(bytes: number): number {
  return Math.ceil(bytes / (4 * LINE_WORDS)) * 4 * LINE_WORDS;
}

export function measure(settings: Settings): Geometry {
  const { capacity, overflow, maxBytes, heldBytes, itemBytes, initialCount } = settings;
  // A change to both ends writes the new items while the ones that they replace are still there.
  const spareSlots = Math.max(initialCount, overflow === 'drop-oldest' ? 1 : 0);
  const slotCount = 2 ** (32 - Math.clz32(Math.max(capacity + spareSlots, 1) - 1));
  const slotsStart = toLine(4 * (INITIAL + initialCount) + settings.initialBytes);
  const slotBytes = itemBytes < 0 ? DESCRIPTOR_BYTES : itemBytes;
  const arenaStart = toLine(slotsStart + slotCount * slotBytes);
  const isPadded = heldBytes > maxBytes;
  const spareBytes = spareSlots > 0 ? maxBytes + (isPadded ? PADDING_BYTES * spareSlots : 0) : 0;
  const smallCircleBytes = isPadded && slotCount > 1 ? SMALL_CIRCLE_BYTES : 0;
  const mainCircleBytes = heldBytes + spareBytes;
  // A lone item always starts at the beginning.
  const arenaBytes = slotCount === 1 ? maxBytes : smallCircleBytes + mainCircleBytes + maxBytes;
  const byteLength = itemBytes < 0 ? toLine(arenaStart + arenaBytes) : arenaStart;
  return {
    slotCount,
    slotBytes,
    slotsStart,
    arenaStart,
    smallCircleBytes,
    mainCircleBytes,
    byteLength,
  };
}

let isGrowable: boolean | undefined;

function canGrow(): boolean {
  if (typeof SharedArrayBuffer !== 'function') return false;
  isGrowable ??= new SharedArrayBuffer(0, { maxByteLength: 8 }).growable === true;
  return isGrowable;
}

/**
 * Settings under which all that fits `maxBytes` in compact form also fits in the fast form, which
 * is up to `growth` times as long. Returns them unchanged where that would cost real memory.
 */
export function withRoomForSpeed(settings: Settings, growth: number): Settings {
  const heldBytes = growth * settings.maxBytes + PADDING_BYTES * Math.max(settings.capacity, 1);
  const roomy = { ...settings, heldBytes };
  return canGrow() && measure(roomy).byteLength <= MAX_REGION_BYTES ? roomy : settings;
}

export function createRing(settings: Settings): Handle<'SharedChannel'> {
  const { arenaStart, byteLength } = measure(settings);
  if (byteLength > MAX_REGION_BYTES) {
    throw new CapacityError(
      `capacity and maxBytes must need under 2 GiB of shared memory, got ${byteLength} bytes`,
    );
  }
  const handle =
    byteLength - arenaStart > MAX_FIXED_ARENA_BYTES && canGrow()
      ? createRegion(LAYOUT, arenaStart + FIRST_ARENA_BYTES, byteLength)
      : createRegion(LAYOUT, byteLength);
  const { capacity, maxBytes, heldBytes, itemBytes, initialCount, initialBytes } = settings;
  const overflow = OVERFLOWS.indexOf(settings.overflow);
  new Int32Array(handle.buffer).set(
    [capacity, overflow, maxBytes, heldBytes, itemBytes, initialCount, initialBytes],
    SETTINGS,
  );
  return handle;
}

/** `codecBytes` is the item size of the codec that the handle names, which must be the ring's. */
export function readSettings(buffer: SharedArrayBuffer, codecBytes: number): Settings {
  const [capacity, policy, maxBytes, heldBytes, itemBytes, initialCount, initialBytes] =
    new Int32Array(buffer, 4 * SETTINGS, FUTEXES - SETTINGS);
  if (itemBytes !== codecBytes) {
    throw new HandleError('handle.value must be the codec that the channel was made with');
  }
  const overflow = OVERFLOWS[policy];
  return { capacity, overflow, maxBytes, heldBytes, itemBytes, initialCount, initialBytes };
}
