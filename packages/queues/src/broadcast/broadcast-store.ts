import { CONTENTS, LENGTH, OWNER_WORDS, Scratch } from '@syncraft/codec/internal';
import { Futex } from '@syncraft/core/internal';
import { RING_WORDS_END, RingStore } from '../containers/shared/ring-store.js';
import type { RetainedItems } from './history.js';

/*
 * A ring store (ring-store.ts) from which items leave only by eviction, so the oldest position is
 * START plus the number dropped. Beside it:
 *
 *   START, IS_CLOSED   under the lock
 *   NEWS               the low bits of the next position << 1 | IS_CLOSED, for reading without it
 *   FUTEX              where subscribers sleep
 *
 * A send encodes its item, takes the lock, pushes, and then unlocks as follows.
 *
 * No wake-up is lost: a subscriber sleeps only on a NEWS that shows nothing for it, and whoever
 * releases the lock brings NEWS up to date and, if that changed it, wakes. After a death the next
 * holder does the first and `recover` covers the second.
 */
const START = RING_WORDS_END;
const IS_CLOSED = RING_WORDS_END + 2;
const NEWS = OWNER_WORDS + 1;
const FUTEX = OWNER_WORDS + 2;

/** Its members of `RetainedItems` are valid only under the lock. */
export class BroadcastStore<T> extends RingStore<T> implements RetainedItems<T> {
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
    return new Futex(this.header, FUTEX, 'fifo');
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
    }, 'close');
  }

  override recover(threadId: number): boolean {
    const held = super.recover(threadId);
    this.#futex.forceWake();
    return held;
  }

  protected override unlock(): void {
    const news = (this.nextPosition << 1) | this.header[IS_CLOSED];
    if (news === this.header[NEWS]) {
      super.unlock();
      return;
    }
    Atomics.store(this.header, NEWS, news);
    try {
      super.unlock();
    } finally {
      try {
        this.#futex.wake();
      } catch {
        // The stack has overflowed, but the news is out. This is `forceWake`, without the call.
        Atomics.add(this.header, FUTEX, 2);
        Atomics.notify(this.header, FUTEX);
      }
    }
  }
}
