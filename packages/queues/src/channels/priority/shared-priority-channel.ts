import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import type { CodecForm } from '@syncraft/codec/internal';
import { createStore } from '@syncraft/codec/internal';
import { type Handle, HandleError } from '@syncraft/core';
import {
  Attachment,
  attachRegion,
  checkObject,
  createRegion,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  type Layout,
  mismatch,
} from '@syncraft/core/internal';
import { BlockingChannel } from '../shared/blocking-channel.js';
import { CloseReason, REASON_WORDS } from '../shared/close-reason.js';
import { PriorityStore } from './priority-store.js';
import { checkCapacity, type PriorityChannelOptions, toRanking } from './ranking.js';

const LAYOUT: Layout<'SharedPriorityChannel'> = { kind: 'SharedPriorityChannel', version: 1 };
const REASON_LAYOUT: Layout = { kind: 'SharedPriorityChannel reason', version: 1 };

export interface SharedPriorityChannelOptions<T = unknown, S = CodecFor<T>>
  extends PriorityChannelOptions<T> {
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /**
   * The most memory that the channel grows to: 256 MiB by default, and at most 1 GiB. A channel
   * that has reached it is full, and an item that does not fit an empty one is a `CapacityError`.
   */
  maxBytes?: number | undefined;
}

/** Plain data that names a `SharedPriorityChannel` of `T`. */
export interface SharedPriorityChannelHandle<T = unknown> extends Handle<'SharedPriorityChannel'> {
  readonly value: CodecForm;
  readonly capacity: number;
  /** Whether senders need a `priority` function. */
  readonly hasPriority: boolean;
  /** The memory for the error given to `close`. */
  readonly reason: Handle;
  /** Carries the item type for TypeScript, and is never set. */
  readonly item?: T;
}

/** What a handle cannot carry. */
interface Functions<T> {
  value?: unknown;
  priority?: ((item: T) => number) | undefined;
}

function create<T>(
  options: SharedPriorityChannelOptions<T, unknown>,
): SharedPriorityChannelHandle<T> {
  const capacity = checkCapacity(options);
  const reason = createRegion(REASON_LAYOUT, 4 * (HEADER_WORDS + REASON_WORDS));
  const hasPriority = options.priority !== undefined;
  return { ...createStore(LAYOUT, options), capacity, hasPriority, reason };
}

function refuseToRank(): never {
  throw new HandleError(mismatch('priority', 'passed again to from() in order to send', undefined));
}

class SharedPriorityChannel<T = number> extends BlockingChannel<T> {
  /** Send this to another thread, and pass it to `SharedPriorityChannel.from` there. */
  readonly handle: SharedPriorityChannelHandle<T>;

  constructor(options: SharedPriorityChannelOptions<T, unknown> = {}) {
    const handle: SharedPriorityChannelHandle<T> =
      options instanceof Attachment ? options.handle : create(options);
    const { priority, value } = options;
    const rank = handle.hasPriority && priority === undefined ? refuseToRank : toRanking(priority);
    const reasonWords = new Int32Array(attachRegion(REASON_LAYOUT, handle.reason).buffer);
    const reason = new CloseReason(reasonWords, HEADER_WORDS);
    super(new PriorityStore(handle, value, reason, checkCapacity(handle), rank));
    this.handle = handle;
  }

  static from<T>(handle: SharedPriorityChannelHandle<T>, options: Functions<T> = {}) {
    const { value, priority } = checkObject('options', options);
    const attachment = Object.assign(new Attachment(LAYOUT, handle), { value, priority });
    return new SharedPriorityChannel<T>(attachment);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.print('SharedPriorityChannel', args);
  }
}

interface SharedPriorityChannelConstructor {
  new <const S extends CodecSpec>(
    options: SharedPriorityChannelOptions<CodecValue<S>, S> & { value: S },
  ): SharedPriorityChannel<CodecValue<S>>;
  new <T = number>(options?: SharedPriorityChannelOptions<T>): SharedPriorityChannel<T>;
  /**
   * Attaches to the channel of that handle. Functions do not travel, so pass a custom codec again,
   * and also `priority` if this thread sends.
   */
  from<T>(
    handle: SharedPriorityChannelHandle<T>,
    options?: { value?: CodecFor<T>; priority?: (item: T) => number },
  ): SharedPriorityChannel<T>;
  readonly prototype: SharedPriorityChannel<unknown>;
}

/**
 * A channel between threads that gives the lowest priority first, and ties in arrival order. An
 * item is copied when it is sent. When it is full, senders get in whatever their priority.
 *
 * @class
 */
const Typed = SharedPriorityChannel as SharedPriorityChannelConstructor;
type Typed<T = number> = SharedPriorityChannel<T>;

export { Typed as SharedPriorityChannel };
