import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { Heap } from '@syncraft/heap';
import { label } from '../base-channel.js';
import { Exchange, type ItemBuffer } from '../local/exchange.js';
import { LocalChannel } from '../local/local-channel.js';
import { checkCapacity, type PriorityChannelOptions, toRanking } from './ranking.js';

interface Ranked<T> {
  readonly item: T;
  readonly priority: number;
}

class RankedBuffer<T> implements ItemBuffer<T> {
  // Two equal infinities differ by NaN, which a stable heap takes for a tie.
  readonly #heap = new Heap<Ranked<T>>((a, b) => a.priority - b.priority, { stable: true });

  get size(): number {
    return this.#heap.size;
  }

  push(entry: Ranked<T>): void {
    this.#heap.push(entry);
  }

  shift(): T | undefined {
    return this.#heap.pop()?.item;
  }

  peek(): T | undefined {
    return this.#heap.peek()?.item;
  }

  toArray(): T[] {
    return this.#heap.toArray().map(({ item }) => item);
  }

  clear(): void {
    this.#heap.clear();
  }
}

/**
 * A channel between the async tasks of one thread that gives the lowest priority first, and ties in
 * arrival order. When it is full, senders get in by arrival and not by priority.
 */
export class PriorityChannel<T = number> extends LocalChannel<T> {
  constructor(options: PriorityChannelOptions<T> = {}) {
    const capacity = checkCapacity(options);
    const rank = toRanking(options.priority);
    const toEntry = (item: T): Ranked<T> => ({ item, priority: rank(item) });
    super(new Exchange(new RankedBuffer<T>(), capacity, 'wait', toEntry));
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(label('PriorityChannel', this), this.toArray(), args);
  }
}
