import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import { attachCoder, type CodecForm, type Coder, createCoder } from '@syncraft/codec/internal';
import { CapacityError, type Handle, type SyncWaitOptions, type WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkObject,
  INSPECT,
  type InspectArguments,
  mismatch,
} from '@syncraft/core/internal';
import { type ChannelOptions, checkInitialItems, checkOverflow } from '../options.js';
import { storeInitialItems } from '../ring/initial-items.js';
import { createRing, LAYOUT, readSettings } from '../ring/layout.js';
import type { NumberArray } from '../ring/numbers.js';
import { Packer } from '../ring/packer.js';
import { Rendezvous } from '../ring/rendezvous.js';
import { Ring } from '../ring/ring.js';
import { BlockingChannel } from './blocking-channel.js';
import type { Step } from './waiting.js';

/** The largest capacity, in items. */
const MAX_CAPACITY = 2 ** 26;
/** The largest `maxBytes`. The region takes up to three times as much, and must stay under 2 GiB. */
const MAX_BYTES = 2 ** 29;
/** The least default for `maxBytes`. It is address space: a page costs memory only once it is used. */
const DEFAULT_BYTES = 2 ** 24;
/** Bytes for each item of capacity, where that gives a larger default. */
const DEFAULT_ITEM_BYTES = 256;

export interface SharedChannelOptions<T = unknown, S = CodecFor<T>> extends ChannelOptions<T> {
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /**
   * The most bytes that the held items may encode to, up to 512 MiB. A channel that has reached it
   * is full, and one item above it is a `CapacityError`. The default is 16 MiB, or 256 bytes for
   * each item of capacity if that is more. Items of a fixed size need no limit.
   */
  maxBytes?: number | undefined;
}

/** Plain data that names a `SharedChannel` of `T`. */
export interface SharedChannelHandle<T = unknown> extends Handle<'SharedChannel'> {
  readonly value: CodecForm;
  /** Carries the item type for TypeScript, and is never set. */
  readonly item?: T;
}

interface Parts<T> {
  readonly handle: SharedChannelHandle<T>;
  readonly coder: Coder<T>;
}

class ChannelAttachment<T> extends Attachment<SharedChannelHandle<T>> {
  readonly coder: Coder<T>;

  constructor(handle: SharedChannelHandle<T>, value: unknown) {
    super(LAYOUT, handle);
    this.coder = attachCoder('value', handle.value, value);
  }
}

function chooseMaxBytes(given: number | undefined, capacity: number, itemBytes: number): number {
  if (given !== undefined) {
    const least = Math.max(Math.max(capacity, 1) * itemBytes, 1);
    return checkInteger('maxBytes', given, least, Math.max(least, MAX_BYTES));
  }
  if (itemBytes >= 0) return MAX_BYTES;
  return Math.min(Math.max(DEFAULT_BYTES, capacity * DEFAULT_ITEM_BYTES), MAX_BYTES);
}

function create<T>(options: SharedChannelOptions<T, unknown>): Parts<T> {
  checkObject('options', options);
  const capacity = checkInteger('capacity', options.capacity, 0, MAX_CAPACITY);
  const overflow = checkOverflow(options.overflow, capacity);
  const coder = createCoder<T>('value', options.value);
  const itemBytes = coder.fixedSize;
  const maxBytes = chooseMaxBytes(options.maxBytes, capacity, itemBytes);
  const initial = new Packer(coder, maxBytes).packMany(checkInitialItems(options.items, capacity));
  let used = 0;
  for (let i = 0; i < initial.count; i++) used += initial.start(i + 1) - initial.start(i) || 1;
  if (itemBytes < 0 && used > maxBytes) {
    throw new CapacityError(mismatch('the bytes of items', `at most maxBytes (${maxBytes})`, used));
  }
  const region = createRing({
    capacity,
    overflow,
    maxBytes,
    itemBytes,
    initialCount: initial.count,
    initialBytes: initial.scratch.length,
  });
  storeInitialItems(region.buffer, initial);
  initial.release();
  return { handle: { ...region, value: coder.form }, coder };
}

class SharedChannel<T = unknown> extends BlockingChannel<T> {
  /** Send this to another thread, and pass it to `SharedChannel.from` there. */
  readonly handle: SharedChannelHandle<T>;
  readonly #ring: Ring<T>;

  constructor(options: SharedChannelOptions<T, unknown>) {
    const { handle, coder }: Parts<T> =
      options instanceof ChannelAttachment ? options : create(options);
    const settings = readSettings(new Int32Array(handle.buffer), coder.fixedSize);
    const ring = new (settings.capacity === 0 ? Rendezvous : Ring)(handle.buffer, coder, settings);
    super(ring);
    this.handle = handle;
    this.#ring = ring;
    if (settings.initialCount > 0 && !(options instanceof ChannelAttachment)) ring.reset();
  }

  static from<T>(handle: SharedChannelHandle<T>, options: { value?: unknown } = {}) {
    const attachment = new ChannelAttachment(handle, checkObject('options', options).value);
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
    return this.receiving.run(this.#takeInto(target), options);
  }

  /** `receiveInto`, blocking the thread. */
  receiveIntoSync(target: NumberArray, options?: SyncWaitOptions): number {
    return this.receiving.runSync(this.#takeInto(target), options);
  }

  /** `receiveInto` without waiting. It returns 0 if the channel is empty. */
  tryReceiveInto(target: NumberArray): number {
    return this.receiving.tryRun(this.#takeInto(target), 0);
  }

  /** Makes the channel as it was when new: open, with its initial items and none dropped. */
  reset(): void {
    this.#ring.reset();
    this.#ring.signals.serve();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.print('SharedChannel', args);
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
 * @class
 */
const Typed = SharedChannel as SharedChannelConstructor;
type Typed<T = unknown> = SharedChannel<T>;

export { Typed as SharedChannel };
