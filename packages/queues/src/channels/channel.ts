import { checkLimit, checkObject, warnUnknownOptions } from '@syncraft/core/internal';
import { Deque } from '../containers/deque.js';
import { ChannelCore } from './local/channel-core.js';
import { LocalChannel } from './local/local-channel.js';
import { type ChannelOptions, checkInitialItems, checkOverflow } from './options.js';
import { checkSource } from './streams.js';

/** A first-in-first-out channel between the async tasks of one thread. It holds any value. */
export class Channel<T = unknown> extends LocalChannel<T> {
  readonly #core: ChannelCore<T>;
  readonly #initialItems: readonly T[];

  /** `capacity` may be 0, any integer above it, or `Infinity`. */
  constructor(options: ChannelOptions<T>) {
    const capacity = checkLimit('capacity', checkObject('options', options).capacity, 0);
    warnUnknownOptions('Channel', options, ['capacity', 'overflow', 'items']);
    const overflow = checkOverflow(options.overflow, capacity);
    const items = checkInitialItems(options.items, capacity);
    const core = new ChannelCore<T>(new Deque(items), capacity, overflow);
    super(core);
    this.#core = core;
    this.#initialItems = items;
  }

  /**
   * A channel that fills from an async iterable, such as a `ReadableStream`, and closes when that
   * ends, with its error if it fails. Closing the channel ends the source.
   */
  static from<T>(source: AsyncIterable<T> | Iterable<T>, options: ChannelOptions<T>): Channel<T> {
    checkSource(source);
    const channel = new Channel(options);
    channel.sendAll(source).then(
      () => channel.close(),
      (error: unknown) => channel.close(error),
    );
    return channel;
  }

  /** How many items the overflow policy has discarded. */
  get dropped(): number {
    return this.#core.dropped;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Channel';
  }

  reset(): void {
    this.#core.reset(new Deque(this.#initialItems));
  }
}
