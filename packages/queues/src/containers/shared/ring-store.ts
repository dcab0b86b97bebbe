import {
  ARENA_END,
  createStore,
  OWNER_WORDS,
  SHAPE_WORDS,
  type StoreHandle,
  ValueStore,
} from '@syncraft/codec/internal';
import { checkInteger, checkObject, type Layout } from '@syncraft/core/internal';

/*
 * A `ValueStore` whose shape is `capacity` words at ARENA_END, each naming an item's block, with the oldest
 * at HEAD. A new item is written before the oldest is freed, and both are one transaction, so a
 * push that is cut short has overwritten nothing.
 */
const CAPACITY = OWNER_WORDS;
const DROPPED = SHAPE_WORDS;
const HEAD = SHAPE_WORDS + 2;

/** The first of the four shape words that a subclass may use. */
export const RING_WORDS_END: number = SHAPE_WORDS + 4;

/** The most items in a ring. Their slots and smallest blocks fill a third of the largest store. */
const MAX_CAPACITY = 2 ** 24;

export function createRingStore<Kind extends string>(
  layout: Layout<Kind>,
  options: { capacity: number; value?: unknown; maxBytes?: number | undefined },
): StoreHandle<Kind> {
  const { capacity } = checkObject('options', options);
  const handle = createStore(layout, options, checkInteger('capacity', capacity, 1, MAX_CAPACITY));
  new Int32Array(handle.buffer, 0, ARENA_END)[CAPACITY] = capacity;
  return handle;
}

export class RingStore<T> extends ValueStore<T> {
  readonly capacity: number = this.header[CAPACITY];

  /** How many items have been overwritten. Read it under the lock. */
  get dropped(): number {
    return this.arena.floats[DROPPED >> 1];
  }

  /** The item `offset` places after the oldest. Call it under the lock. */
  at(offset: number): T {
    return this.read(this.blockAt(offset));
  }

  protected blockAt(offset: number): number {
    return this.arena.words[ARENA_END + this.#slot(offset)];
  }

  protected link(block: number): void {
    if (this.count === this.capacity) {
      this.arena.free(this.first());
      this.unlinkFirst();
      this.skip(1);
    }
    this.arena.set(ARENA_END + this.#slot(this.count++), block);
  }

  protected first(): number {
    return this.blockAt(0);
  }

  protected unlinkFirst(): void {
    this.arena.set(HEAD, this.#slot(1));
    this.count--;
  }

  protected blocks(): number[] {
    return Array.from({ length: this.count }, (_, offset) => this.blockAt(offset));
  }

  protected reset(): void {
    this.arena.set(HEAD, 0);
  }

  protected override reserve(count: number): number {
    return Math.min(count, this.capacity);
  }

  protected override skip(count: number): void {
    this.arena.setFloat(DROPPED, this.dropped + count);
  }

  #slot(offset: number): number {
    const slot = this.header[HEAD] + offset;
    return slot < this.capacity ? slot : slot - this.capacity;
  }
}
