import { checkFunction, warnUnknownOptions } from '@syncraft/core/internal';
import { ChannelCore } from '../local/channel-core.js';
import { LocalChannel } from '../local/local-channel.js';
import { checkInitialItems } from '../options.js';
import { checkCapacity, type PriorityChannelOptions, toRanking } from './ranking.js';
import { type EntryOrder, type RankedEntry, SortedBuffer } from './sorted-buffer.js';

/** Two equal infinities differ by NaN, which counts as a tie. */
function byPriority<T>(a: RankedEntry<T>, b: RankedEntry<T>): number {
  return a.priority - b.priority;
}

function toOrder<T>({ compare, priority }: PriorityChannelOptions<T>): EntryOrder<T> {
  if (compare === undefined) return byPriority;
  checkFunction('compare', compare);
  if (priority === undefined) return (a, b) => compare(a.item, b.item);
  throw new TypeError('options must have either priority or compare, got both');
}

/**
 * A channel between the async tasks of one thread that gives the lowest priority first, and ties in
 * arrival order. When it is full, senders get in by arrival and not by priority.
 */
export class PriorityChannel<T = number> extends LocalChannel<T> {
  readonly #core: ChannelCore<T>;
  readonly #createBuffer: () => SortedBuffer<T>;

  constructor(options: PriorityChannelOptions<T> = {}) {
    const capacity = checkCapacity(options);
    warnUnknownOptions('PriorityChannel', options, ['capacity', 'priority', 'compare', 'items']);
    const order = toOrder(options);
    const rank = order === byPriority ? toRanking(options.priority) : () => 0;
    const toEntry = (item: T): RankedEntry<T> => ({ item, priority: rank(item) });
    const entries = checkInitialItems(options.items, capacity).map(toEntry);
    const createBuffer = (): SortedBuffer<T> => new SortedBuffer(order, entries);
    const core = new ChannelCore(createBuffer(), capacity, 'wait', toEntry);
    super(core);
    this.#core = core;
    this.#createBuffer = createBuffer;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'PriorityChannel';
  }

  reset(): void {
    this.#core.reset(this.#createBuffer());
  }
}
