import {
  checkLimit,
  checkObject,
  INSPECT,
  type InspectArguments,
  show,
} from '@syncraft/core/internal';
import { Deque } from '../../containers/deque.js';
import { label } from '../base-channel.js';
import { type ChannelOptions, checkInitialItems, checkOverflow } from '../options.js';
import { checkSource } from '../streams.js';
import { Exchange } from './exchange.js';
import { LocalChannel } from './local-channel.js';

/** A first-in-first-out channel between the async tasks of one thread. It holds any value. */
export class Channel<T = unknown> extends LocalChannel<T> {
  readonly #exchange: Exchange<T>;
  readonly #initialItems: readonly T[];

  /** `capacity` may be 0, any integer above it, or `Infinity`. */
  constructor(options: ChannelOptions<T>) {
    const capacity = checkLimit('capacity', checkObject('options', options).capacity, 0);
    const overflow = checkOverflow(options.overflow, capacity);
    const items = checkInitialItems(options.items, capacity);
    const exchange = new Exchange<T>(new Deque(items), capacity, overflow);
    super(exchange);
    this.#exchange = exchange;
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
    return this.#exchange.dropped;
  }

  /** Makes the channel as it was when new: open, with its initial items and none dropped. */
  reset(): void {
    this.#exchange.reopen();
    this.#exchange.dropped = 0;
    this.#exchange.replace(this.#initialItems);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(label('Channel', this), this.toArray(), args);
  }
}
