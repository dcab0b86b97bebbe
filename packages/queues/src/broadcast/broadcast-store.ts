import { CONTENTS, LENGTH, OWNER_WORDS, Scratch } from '@syncraft/codec/internal';
import { Futex } from '@syncraft/core/internal';
import { RING_WORDS_END, RingStore } from '../containers/shared/ring-store.js';
import type { History } from './history.js';

/*
 * A ring store (ring-store.ts) from which items leave only by eviction, so the oldest position is
 * START plus the number dropped. Beside it:
 *
 *   START, IS_CLOSED   under the lock
 *   NEWS               the low bits of the next position << 1 | IS_CLOSED, for reading without it
 *   FUTEX              where subscribers sleep
 *
 * No wake-up is lost: a subscriber sleeps only on a NEWS that shows nothing for it, and whoever
 * releases the lock brings NEWS up to date and, if that changed it, wakes. After a death the next
 * holder does the first and `recover` covers the second.
 */
const START = RING_WORDS_END;
const IS_CLOSED = RING_WORDS_END + 2;
const NEWS = OWNER_WORDS + 1;
const FUTEX = OWNER_WORDS + 2;

/** Its members of `History` are valid only under the lock. */
export class BroadcastStore<T> extends RingStore<T> implements History<T> {
  readonly #futex = this.createFutex();

  get start(): number {
    return this.arena.floats[START >> 1];
  }

  get firstPosition(): number {
    return this.start + this.dropped;
  }

  get nextPosition(): number {
    return this.firstPosition + this.count;
  }

  get isClosed(): boolean {
    return this.header[IS_CLOSED] !== 0;
  }

  /** Whether the closing has been published. It takes no lock. */
  get isSeenClosed(): boolean {
    return (Atomics.load(this.header, NEWS) & 1) !== 0;
  }

  itemAt(position: number): T {
    return this.at(position - this.firstPosition);
  }

  /** Each subscription queues its async calls apart from the others'. */
  createFutex(): Futex {
    return new Futex(this.header, FUTEX);
  }

  /** For new memory, before its handle is given out. */
  begin(start: number): void {
    this.arena.floats[START >> 1] = start;
    this.header[NEWS] = start << 1;
  }

  /** Whether the broadcast is open, with nothing at `position` yet. It takes no lock. */
  isQuietAt(position: number): boolean {
    return Atomics.load(this.header, NEWS) === position << 1;
  }

  /** The oldest item's bytes, to decode once the lock is released. */
  copyOldest(): Scratch {
    const bytes = Scratch.take();
    const block = this.first();
    bytes.append(this.arena.memory, 4 * (block + CONTENTS), this.arena.words[block + LENGTH]);
    return bytes;
  }

  close(): void {
    this.locked(() => {
      this.header[IS_CLOSED] = 1;
    });
  }

  override recover(threadId: number): boolean {
    const held = super.recover(threadId);
    this.#futex.forceWake();
    return held;
  }

  protected override unlock(): void {
    const news = (this.nextPosition << 1) | this.header[IS_CLOSED];
    const hasChanged = news !== this.header[NEWS];
    if (hasChanged) Atomics.store(this.header, NEWS, news);
    super.unlock();
    if (hasChanged) this.#futex.wake();
  }
}
