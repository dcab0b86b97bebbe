import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import { createCoder, createStore } from '@syncraft/codec/internal';
import { type Handle, HandleError } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkObject,
  type Layout,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { checkInitialItems } from '../options.js';
import { BlockingChannel } from '../shared/blocking-channel.js';
import { HeapStorage } from './heap-storage.js';
import { checkCapacity, type PriorityChannelOptions, toRanking } from './ranking.js';
import { createSideRegion, RankedItem, SideRegion } from './side-region.js';

// heap-storage.ts has the memory layout, the path of a send, and the reason why no wake-up is lost.
const LAYOUT: Layout<'SharedPriorityChannel'> = { kind: 'SharedPriorityChannel', version: 2 };
const OPTIONS = ['capacity', 'priority', 'items', 'value', 'maxBytes'];

export interface SharedPriorityChannelOptions<T = unknown, S = CodecFor<T>>
  extends Omit<PriorityChannelOptions<T>, 'compare'> {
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
  /** The memory for the error given to `close`, and for the initial items. */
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
  warnUnknownOptions('SharedPriorityChannel', options, OPTIONS);
  const rank = toRanking(options.priority);
  const coder = createCoder<T>('value', options.value);
  const items = checkInitialItems(options.items, capacity);
  const reason = createSideRegion(
    items.map((item) => new RankedItem(coder.encode(item), rank(item))),
  );
  const hasPriority = options.priority !== undefined;
  return { ...createStore(LAYOUT, options), capacity, hasPriority, reason };
}

function refuseToRank(): never {
  throw new HandleError(mismatch('priority', 'passed again to from() in order to send', undefined));
}

class SharedPriorityChannel<T = number> extends BlockingChannel<T> {
  /** Send this to another thread, and pass it to `SharedPriorityChannel.from` there. */
  readonly handle: SharedPriorityChannelHandle<T>;
  readonly #functions: Functions<T>;

  constructor(options: SharedPriorityChannelOptions<T, unknown> = {}) {
    const handle: SharedPriorityChannelHandle<T> =
      options instanceof Attachment ? options.handle : create(options);
    const { priority, value } = options;
    const rank = handle.hasPriority && priority === undefined ? refuseToRank : toRanking(priority);
    super(
      new HeapStorage(handle, value, new SideRegion(handle.reason), checkCapacity(handle), rank),
    );
    this.handle = handle;
    this.#functions = { value, priority };
    if (options.items !== undefined) this.reset();
  }

  static from<T>(handle: SharedPriorityChannelHandle<T>, options: Functions<T> = {}) {
    const { value, priority } = checkObject('options', options);
    warnUnknownOptions('SharedPriorityChannel.from', options, ['value', 'priority']);
    const attachment = Object.assign(new Attachment(LAYOUT, handle), { value, priority });
    return new SharedPriorityChannel<T>(attachment);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedPriorityChannel';
  }

  /** @internal */
  [ATTACH](handle: SharedPriorityChannelHandle<T>): SharedPriorityChannel<T> {
    return SharedPriorityChannel.from(handle, this.#functions);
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
