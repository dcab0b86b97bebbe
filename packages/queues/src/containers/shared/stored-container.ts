import { StoredCollection, type ValueStore } from '@syncraft/codec/internal';
import { checkIterable, INSPECT, type InspectArguments } from '@syncraft/core/internal';
import { contains, type Equality } from '../queue.js';

/** What `SharedStack` and `SharedRingBuffer` have in common. */
export abstract class StoredContainer<T> extends StoredCollection<T> {
  readonly #store: ValueStore<T>;

  /** @internal */
  constructor(store: ValueStore<T>) {
    super(store);
    this.#store = store;
  }

  /**
   * Adds the newest item.
   * @throws `CapacityError` if it would pass `maxBytes`.
   */
  push(item: T): void {
    this.#store.push(item);
  }

  /**
   * Pushes items in order under one lock: all of them, or none.
   * @throws `CapacityError` if they would pass `maxBytes`.
   */
  pushMany(items: Iterable<T>): void {
    this.#store.pushMany([...checkIterable('items', items)]);
  }

  /** Whether an item matches. Items come back as copies, so objects need `equals`. */
  includes(item: T, equals?: Equality<T>): boolean {
    return contains(this, item, equals);
  }

  /** The items, oldest first. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return this.#store.show(() => this.toArray(), args);
  }
}
