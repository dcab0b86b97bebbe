import { checkBoolean, checkInteger, checkObject } from '@syncraft/core/internal';
import type { BroadcastJSON, RetainedItems } from './history.js';

export interface SubscribeOptions {
  /**
   * The first position to receive, up to `nextPosition`, which is the default. If it has been
   * evicted, the first message says how many were missed.
   */
  from?: number | undefined;
}

export interface HistoryOptions {
  /** The position to start at; by default the oldest, or with `reverse` the newest. */
  from?: number | undefined;
  /** Walks towards older items. */
  reverse?: boolean | undefined;
}

/** How both kinds of broadcast show their history. */
export abstract class HistoryReader<T> implements Iterable<T> {
  /**
   * Runs `look` while the history cannot change.
   *
   * @internal
   */
  protected abstract view<R>(look: (history: RetainedItems<T>) => R): R;

  /** The position of the oldest retained item, or `nextPosition` if there is none. */
  get firstPosition(): number {
    return this.view((history) => history.firstPosition);
  }

  /** The position that the next item will get. */
  get nextPosition(): number {
    return this.view((history) => history.nextPosition);
  }

  /** Whether the item at a position is retained. */
  has(position: number): boolean {
    checkInteger('position', position, 0);
    return this.view(
      ({ firstPosition: first, nextPosition: next }) => position >= first && position < next,
    );
  }

  /** The item at a position, or `undefined` if it is evicted or not yet sent. */
  get(position: number): T | undefined {
    return this.view((history) => (this.has(position) ? history.itemAt(position) : undefined));
  }

  /** Walks `[position, item]` pairs. It sees later sends, and passes over what is evicted meanwhile. */
  entries(options: HistoryOptions = {}): IterableIterator<[position: number, item: T]> {
    const { from, reverse = false } = checkObject('options', options);
    if (from !== undefined) checkInteger('from', from, 0);
    return checkBoolean('reverse', reverse)
      ? this.#walk(from ?? Infinity, -1)
      : this.#walk(from ?? 0, 1);
  }

  /** The retained items, oldest first. */
  toArray(): T[] {
    return this.toJSON().items;
  }

  /** The retained items, and the position of the first. */
  toJSON(): BroadcastJSON<T> {
    return this.view((history) => {
      const { firstPosition: first, nextPosition: next } = history;
      const items = Array.from({ length: next - first }, (_, i) => history.itemAt(first + i));
      return { start: first, items };
    });
  }

  /** Walks a copy of the retained items, oldest first. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  /**
   * The position that a new subscription starts at.
   *
   * @internal
   */
  protected startOf(options: SubscribeOptions = {}): number {
    const { from } = checkObject('options', options);
    return this.view(({ start, nextPosition: next }) =>
      from === undefined ? next : checkInteger('from', from, start, next),
    );
  }

  *#walk(from: number, step: 1 | -1): IterableIterator<[number, T]> {
    for (let wanted = from; ; ) {
      const entry = this.view((history): [number, T] | undefined => {
        const { firstPosition: first, nextPosition: next } = history;
        const position = step > 0 ? Math.max(wanted, first) : Math.min(wanted, next - 1);
        return position >= first && position < next
          ? [position, history.itemAt(position)]
          : undefined;
      });
      if (entry === undefined) return;
      wanted = entry[0] + step;
      yield entry;
    }
  }
}
