import { OWN_TAG, summarizeError } from '@syncraft/core/internal';
import type { CloseReason } from '../shared/close-reason.js';
import { type ChannelFutexes, WAIT_FOR_LOCK } from '../shared/futexes.js';
import type { Cursor } from './cursor.js';
import { REDO_LOG } from './layout.js';

/*
 * A change to both ends cannot be one atomic step. Its maker takes both locks, tail first, writes
 * down the end state, and puts its tag in AUTHOR: from that step on, the change has happened.
 * Applying it can be repeated, so if the author dies, `recover` takes over the record and applies it
 * again. Both locks stay held while AUTHOR is set.
 */
const AUTHOR = REDO_LOG;
const NEW_HEAD = REDO_LOG + 1;
const NEW_TAIL = REDO_LOG + 2;
const NEW_STATUS = REDO_LOG + 3;
/** Two 64-bit counts start here. */
const COUNTS = REDO_LOG + 4;
const DROPPED = 0;
const NEW_DROPPED = 1;

/** A status that leaves the channel open or closed as it is. */
export const UNCHANGED = 0;
/** A status that opens the channel. A positive one closes it, with a reason of that length. */
export const OPEN = -1;

/** Changes both ends of a ring as one, and recovers the ring from a dead thread. */
export class RedoLog {
  readonly #words: Int32Array;
  readonly #counts: BigInt64Array;
  readonly #head: Cursor;
  readonly #tail: Cursor;
  readonly #reason: CloseReason;
  readonly #futexes: ChannelFutexes;

  constructor(head: Cursor, tail: Cursor, reason: CloseReason, futexes: ChannelFutexes) {
    this.#words = futexes.words;
    this.#counts = new BigInt64Array(futexes.words.buffer, 4 * COUNTS, 2);
    this.#head = head;
    this.#tail = tail;
    this.#reason = reason;
    this.#futexes = futexes;
  }

  get dropped(): number {
    return Number(Atomics.load(this.#counts, DROPPED));
  }

  /** For the holder of the tail. */
  countDrop(): void {
    Atomics.add(this.#counts, DROPPED, 1n);
  }

  withBothLocks(action: () => void): void {
    this.#head.checkNotHeldHere();
    this.#tail.withLock(WAIT_FOR_LOCK, () => this.#head.withLock(WAIT_FOR_LOCK, action));
  }

  /** For the holder of both locks. A change of status must have passed `checkStack`. */
  commit(head: number, tail: number, dropped: number, status: number): void {
    const words = this.#words;
    words[NEW_HEAD] = head;
    words[NEW_TAIL] = tail;
    words[NEW_STATUS] = status;
    this.#counts[NEW_DROPPED] = BigInt(dropped);
    Atomics.store(words, AUTHOR, OWN_TAG);
    try {
      this.#apply();
    } catch (error) {
      // If the stack overflows, it does so on the first call, when nothing has been applied.
      words[AUTHOR] = 0;
      throw error;
    }
  }

  /** Without a reason it takes no lock, and so works while a dead thread holds one. */
  close(reason: unknown): void {
    if (reason === undefined) {
      this.#tail.close();
      this.#futexes.wake();
    } else if (!this.#tail.isClosed) {
      const text = summarizeError(reason);
      this.withBothLocks(() => {
        if (this.#tail.isClosed) return;
        this.#reason.write(text, reason);
        this.#commitStatus(text.length);
      });
    }
  }

  reopen(): void {
    this.withBothLocks(() => this.#commitStatus(OPEN));
  }

  /** Says whether the thread with that tag held anything. */
  recover(tag: number): boolean {
    const author = Atomics.compareExchange(this.#words, AUTHOR, tag, OWN_TAG);
    // Another author holds both locks, or is recovering them.
    if (author !== tag && author !== 0) return false;
    // If the dead thread was itself recovering, the locks name an earlier one.
    const holder = author === tag ? this.#tail.holder : tag;
    if (author === tag) this.#apply();
    const heldHead = this.#head.recover(holder);
    return this.#tail.recover(holder) || heldHead;
  }

  #commitStatus(status: number): void {
    this.commit(this.#head.position, this.#tail.position, this.dropped, status);
  }

  #apply(): void {
    const words = this.#words;
    const status = words[NEW_STATUS];
    this.#tail.force(words[NEW_TAIL], words[NEW_HEAD]);
    this.#head.force(words[NEW_HEAD], words[NEW_TAIL]);
    Atomics.store(this.#counts, DROPPED, this.#counts[NEW_DROPPED]);
    if (status === OPEN) {
      this.#reason.clear();
      this.#tail.reopen();
    } else if (status !== UNCHANGED) {
      this.#reason.publish(status);
      this.#tail.close();
    }
    Atomics.store(words, AUTHOR, 0);
  }
}
