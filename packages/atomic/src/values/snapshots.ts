import { Memory, Scratch } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  Futex,
  HEADER_WORDS,
  LINE_WORDS,
  lockTimedOut,
  lockWithin,
  OWN_TAG,
  POLL,
  tagOf,
} from '@syncraft/core/internal';

/*
 * The first cache line has STATE, a futex, and words for the type built on this. The second has an
 * OWNER word for each slot. Seven slots follow, each a length and that many bytes.
 *
 *   STATE   bits 0..2    the slot with the current value, or 0 for none
 *           bits 3..31   how many writes there have been, which wraps
 *
 * A writer puts its tag in the OWNER of a slot that is not current, fills the slot, publishes it with
 * one compare-and-swap of STATE, and clears OWNER. Only its owner can make a slot current, so one
 * that is not current after the claim stays so. A writer that dies or stalls costs one slot and holds
 * up nobody, until six have. The next then looks each millisecond, so there is no wake-up to lose.
 *
 * A reader loads STATE, copies the slot, and reads STATE again with a read-modify-write. A mere load
 * would not do, since arm64 may move the copy's plain loads after it. If STATE is unchanged, the write
 * that next changes it synchronizes with the reader's, and the slot is reused only after that write.
 * So the copy happens before any overwriting, and after the filling, which the first load acquired.
 */
const STATE = HEADER_WORDS;
const FUTEX = STATE + 1;
/** The first of the words, up to the end of the line, that the type built on this may use. */
export const SPARE_WORDS = FUTEX + 1;
const OWNERS = LINE_WORDS;
const SLOTS_OFFSET = 8 * LINE_WORDS;
const SLOTS = 7;

/** The size of a region whose slots each hold `bytes`. */
export function regionBytes(bytes: number): number {
  return SLOTS_OFFSET + SLOTS * ((4 + bytes + 7) & ~7);
}

/** Whether there is a value in this state. */
export function hasValue(state: number): boolean {
  return (state & SLOTS) !== 0;
}

/** Runs of bytes that threads publish whole. Readers take no lock and hold up no writer. */
export class Snapshots {
  declare readonly words: Int32Array;
  /** The state that the last `read` saw. */
  readState = 0;
  readonly #kind: string;
  readonly #memory: Memory;
  readonly #slotBytes: number;

  constructor({ kind, buffer }: Handle) {
    this.#kind = kind;
    this.#memory = new Memory(buffer);
    this.words = this.#memory.words;
    this.#slotBytes = (buffer.byteLength - SLOTS_OFFSET) / SLOTS;
  }

  /** A number that every write changes. */
  get state(): number {
    return Atomics.load(this.words, STATE);
  }

  /** A private copy of the current bytes, if any, for the caller to release. */
  read(): Scratch | undefined {
    const copy = Scratch.take();
    let state = this.state;
    while (hasValue(state)) {
      const offset = this.#offsetOf(state & SLOTS);
      copy.length = 0;
      copy.append(this.#memory, offset + 4, Atomics.load(this.words, offset / 4));
      this.readState = state;
      state = Atomics.or(this.words, STATE, 0);
      if (state === this.readState) return copy;
    }
    this.readState = state;
    copy.release();
    return undefined;
  }

  /** Publishes bytes that fit a slot, and says whether it did: only if the state is `expected`, if given. */
  write(bytes: Scratch, expected?: number): boolean {
    let slot = 0;
    try {
      slot = this.#tryClaim() || this.#awaitSlot();
      const offset = this.#offsetOf(slot);
      Atomics.store(this.words, offset / 4, bytes.length);
      bytes.copyTo(this.#memory, offset + 4);
      let isWritten = this.#advance(expected ?? this.state, slot);
      while (!isWritten && expected === undefined) isWritten = this.#advance(this.state, slot);
      return isWritten;
    } finally {
      if (slot !== 0) Atomics.store(this.words, OWNERS + slot, 0);
      // A stack overflow can come between a claim and its return. A thread has one write at a time.
      else
        for (let i = 1; i <= SLOTS; i++)
          Atomics.compareExchange(this.words, OWNERS + i, OWN_TAG, 0);
    }
  }

  /** Removes the value, and says whether there was one. */
  clear(): boolean {
    for (let state = this.state; hasValue(state); state = this.state) {
      if (this.#advance(state, 0)) return true;
    }
    return false;
  }

  /** Frees the slot that a dead writer had claimed, and says whether there was one. */
  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    for (let slot = 1; slot <= SLOTS; slot++) {
      if (Atomics.compareExchange(this.words, OWNERS + slot, tag, 0) === tag) return true;
    }
    return false;
  }

  #offsetOf(slot: number): number {
    return SLOTS_OFFSET + (slot - 1) * this.#slotBytes;
  }

  #advance(state: number, slot: number): boolean {
    const next = ((state | SLOTS) + 1) | slot;
    return Atomics.compareExchange(this.words, STATE, state, next) === state;
  }

  /** Takes the lowest free slot, so that a lone writer touches only two. It gives 0 if none is. */
  #tryClaim(): number {
    for (let slot = 1; slot <= SLOTS; slot++) {
      // A plain load, as a hint that saves claiming the current slot. The atomic one below decides.
      if ((this.words[STATE] & SLOTS) === slot) continue;
      if (Atomics.compareExchange(this.words, OWNERS + slot, 0, OWN_TAG) !== 0) continue;
      if ((this.state & SLOTS) !== slot) return slot;
      Atomics.store(this.words, OWNERS + slot, 0);
    }
    return 0;
  }

  #awaitSlot(): number {
    const futex = new Futex(this.words, FUTEX);
    let slot = 0;
    const tryLock = (): boolean => {
      slot = this.#tryClaim();
      return slot !== 0;
    };
    const attempt = () => tryLock() || POLL;
    if (lockWithin({ tryLock, lockSync: (options) => futex.waitSync(attempt, options) })) {
      return slot;
    }
    throw lockTimedOut(undefined, { call: `A write to a ${this.#kind}` });
  }
}
