import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import { attachCoder, type Coder, createCoder } from '@syncraft/codec/internal';
import { CapacityError, type Handle, type SyncWaitOptions, type WaitOptions } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkInteger,
  checkObject,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { type ChannelOptions, checkInitialItems, checkOverflow } from './options.js';
import { type NumberArray, RingEncoder } from './ring/encoder.js';
import { createRing, LAYOUT, readSettings, withRoomForSpeed } from './ring/layout.js';
import { Rendezvous } from './ring/rendezvous.js';
import { Ring } from './ring/ring.js';
import { BlockingChannel } from './shared/blocking-channel.js';
import type { Step } from './shared/futexes.js';

/*
 * A ring of slots between two cursors: senders lock the tail, and receivers the head. ring/layout.ts
 * maps the memory.
 *
 * A `send` encodes its item, locks the tail, writes the slot, and then unlocks and publishes the new
 * tail in one compare-and-swap. If the ring is full, it marks the head's cursor as wanted and sleeps
 * on the senders' futex. A receive is the mirror image. So an item is visible only once it is whole,
 * and the step that moves a marked cursor is always followed by a wake: ring/cursor.ts has the
 * argument.
 */

/** The largest capacity, in items. */
const MAX_CAPACITY = 2 ** 26;
/** The largest `maxBytes`. The region takes up to three times as much, and must stay under 2 GiB. */
const MAX_BYTES = 2 ** 29;
/** The least default for `maxBytes`. It is only address space until items need it. */
const DEFAULT_BYTES = 2 ** 24;
/** Bytes for each item of capacity, where that gives a larger default. */
const DEFAULT_ITEM_BYTES = 256;

export interface SharedChannelOptions<T = unknown, S = CodecFor<T>> extends ChannelOptions<T> {
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /**
   * The most bytes that the held items may encode to, up to 512 MiB. A channel that has reached it
   * is full, and one item above it is a `CapacityError`. Items of a fixed size need no limit.
   *
   * The default is 16 MiB, or 256 bytes for each item of capacity if that is more. Text is then
   * copied as the engine holds it, which is faster than UTF-8 and up to twice as long. So the held
   * items may take up to twice the default and 2 MiB more.
   *
   * Memory is taken as items need it, and kept. The channel reserves address space for what it may
   * hold and `maxBytes` more, and for another `maxBytes` with `items` or `'drop-oldest'`. Without
   * those, a capacity of 0 or 1 reserves `maxBytes` alone. All of it must be under 2 GiB.
   */
  maxBytes?: number | undefined;
}

/** Plain data that names a `SharedChannel` of `T`. */
export interface SharedChannelHandle<T = unknown> extends Handle<'SharedChannel'> {
  readonly value: CodecForm;
  /** Carries the item type for TypeScript, and is never set. */
  readonly item?: T;
}

function chooseMaxBytes(given: number | undefined, capacity: number, itemBytes: number): number {
  if (given !== undefined) {
    const least = Math.max(Math.max(capacity, 1) * itemBytes, 1);
    return checkInteger('maxBytes', given, least, Math.max(least, MAX_BYTES));
  }
  if (itemBytes >= 0) return MAX_BYTES;
  return Math.min(Math.max(DEFAULT_BYTES, capacity * DEFAULT_ITEM_BYTES), MAX_BYTES);
}

function create<T>(options: SharedChannelOptions<T, unknown>): SharedChannelHandle<T> {
  checkObject('options', options);
  warnUnknownOptions('SharedChannel', options, [
    'capacity',
    'overflow',
    'items',
    'value',
    'maxBytes',
  ]);
  const capacity = checkInteger('capacity', options.capacity, 0, MAX_CAPACITY);
  const overflow = checkOverflow(options.overflow, capacity);
  const coder = createCoder<T>('value', options.value);
  const itemBytes = coder.fixedSize;
  const maxBytes = chooseMaxBytes(options.maxBytes, capacity, itemBytes);
  const items = checkInitialItems(options.items, capacity);
  const initial = new RingEncoder(coder, coder, maxBytes).encodeMany(items);
  let used = 0;
  for (let i = 0; i < initial.count; i++) used += initial.start(i + 1) - initial.start(i) || 1;
  if (itemBytes < 0 && used > maxBytes) {
    throw new CapacityError(mismatch('the bytes of items', `at most maxBytes (${maxBytes})`, used));
  }
  const settings = {
    capacity,
    overflow,
    maxBytes,
    heldBytes: maxBytes,
    itemBytes,
    initialCount: initial.count,
    initialBytes: initial.scratch.length,
  };
  const isExact = options.maxBytes !== undefined || itemBytes >= 0;
  const growth = mayCopyRawText(coder) ? 2 : 1;
  const region = createRing(isExact ? settings : withRoomForSpeed(settings, growth));
  initial.saveAsInitial(region.buffer);
  initial.release();
  return { ...region, value: coder.form };
}

/** An item that proves too large is encoded again from a copy, which no custom codec should see. */
function mayCopyRawText(coder: Coder): boolean {
  return !coder.hasCustom && coder.kind !== 'bytes';
}

function attach<T>({ buffer, value: form }: SharedChannelHandle<T>, value: unknown): Ring<T> {
  const compact = attachCoder<T>('value', form, value);
  const settings = readSettings(buffer, compact.fixedSize);
  const isFast = settings.heldBytes > settings.maxBytes && mayCopyRawText(compact as Coder);
  const coder = isFast ? attachCoder<T>('value', form, value, { prefer: 'speed' }) : compact;
  return new (settings.capacity === 0 ? Rendezvous : Ring)(buffer, coder, compact, settings);
}

class SharedChannel<T = unknown> extends BlockingChannel<T> {
  /** Send this to another thread, and pass it to `SharedChannel.from` there. */
  readonly handle: SharedChannelHandle<T>;
  readonly #ring: Ring<T>;
  readonly #value: unknown;

  constructor(options: SharedChannelOptions<T, unknown>) {
    const isAttached = options instanceof Attachment;
    const handle: SharedChannelHandle<T> = isAttached ? options.handle : create(options);
    const ring = attach(handle, options.value);
    super(ring);
    this.handle = handle;
    this.#ring = ring;
    this.#value = options.value;
    if (!isAttached && ring.capacity > 0 && options.items !== undefined) this.reset();
  }

  static from<T>(handle: SharedChannelHandle<T>, options: { value?: unknown } = {}) {
    warnUnknownOptions('SharedChannel.from', checkObject('options', options), ['value']);
    const attachment = Object.assign(new Attachment(LAYOUT, handle), { value: options.value });
    return new SharedChannel<T>(attachment as never);
  }

  /** How many items the overflow policy has discarded, in all threads. */
  get dropped(): number {
    return this.#ring.dropped;
  }

  /**
   * `receiveMany` with no allocation, for the codecs `'int32'`, `'uint32'` and `'float64'`. It fills
   * the start of a typed array of that type, and resolves with the number of items.
   */
  async receiveInto(target: NumberArray, options?: WaitOptions): Promise<number> {
    return this.receiveBy(this.#takeInto(target), options, 'receiveInto');
  }

  /** `receiveInto`, blocking the thread. */
  receiveIntoSync(target: NumberArray, options?: SyncWaitOptions): number {
    return this.receiveSyncBy(this.#takeInto(target), options, 'receiveIntoSync');
  }

  /** `receiveInto` without waiting. It returns 0 if the channel is empty. */
  tryReceiveInto(target: NumberArray): number {
    return this.tryReceiveBy(this.#takeInto(target), 0, 'tryReceiveInto');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedChannel';
  }

  /** @internal */
  [ATTACH](handle: SharedChannelHandle<T>): SharedChannel<T> {
    return SharedChannel.from(handle, { value: this.#value });
  }

  #takeInto(target: NumberArray): Step<number> {
    this.#ring.slots.checkTarget(target);
    return (mode) => this.#ring.takeInto(target, mode);
  }
}

interface SharedChannelConstructor {
  /** `capacity` runs from 0 to 2^26. `value` names the codec of the items. */
  new <const S extends CodecSpec>(
    options: SharedChannelOptions<CodecValue<S>, S> & { value: S },
  ): SharedChannel<CodecValue<S>>;
  /** `capacity` runs from 0 to 2^26. The codec is `'any'` unless `value` names another. */
  new <T = unknown>(options: SharedChannelOptions<T>): SharedChannel<T>;
  /** Attaches to the channel of that handle. A custom codec must be passed again as `value`. */
  from<T>(handle: SharedChannelHandle<T>, options?: { value?: CodecFor<T> }): SharedChannel<T>;
  readonly prototype: SharedChannel<unknown>;
}

/**
 * A bounded first-in-first-out channel between threads, for any number of senders and receivers.
 * An item is copied when it is sent, and one that its codec cannot carry is refused.
 *
 * An item is decoded under a lock, so keep a custom `decode` short. If it throws, the receiver gets
 * the error and the item is gone; `peek` and `turnout` get the error and leave the item. A `decode`
 * that receives from its own channel gets `LockStateError`.
 *
 * An end that has caught up with a busy other end may spin for a few microseconds, so that items
 * travel in groups. Polling an idle channel does not.
 *
 * @class
 */
const Typed = SharedChannel as SharedChannelConstructor;
type Typed<T = unknown> = SharedChannel<T>;

export { Typed as SharedChannel };
