import { LockStateError } from '@syncraft/core';
import {
  type Futex,
  LINE_WORDS,
  lockTimedOut,
  lockWithin,
  OWN_TAG,
  PENDING,
  pause,
} from '@syncraft/core/internal';
import type { Signals } from '../shared/signals.js';
import { EXACT, type Mode, PARKING } from '../shared/store.js';

/*
 * One end of a ring, on a cache line of its own: a lock and a position that are released and
 * published by one atomic step, so that an operation costs two in all.
 *
 *   STATE        holder's tag << 4 | CLOSED | CONTENDED | WANTED | PHASE
 *   POSITIONS    two counts of items, modulo 2^32; PHASE says which is current
 *   PEER         a position that the other end is known to have reached
 *
 * The holder does its work, stages the new position in the spare word, and commits by a
 * compare-and-swap that flips PHASE and drops its tag. A holder that dies before staging has
 * changed nothing. One that dies after it has done all the work, and `recover` commits for it.
 *
 * The other end reads STATE, the current position, and STATE again, and keeps the position if PHASE
 * is the same. A staged position is only ever written to the spare word, after its writer's locking
 * step, so a reader that saw one and then finds that word current has seen its commit too. The three
 * reads are atomic and stay in order on arm64, and the last acquires the holder's writes. A staged
 * position is abandoned only when CLOSED stops the commit, and then PHASE cannot flip until a
 * reopening, which holds both locks and so excludes the reader.
 *
 * No wake-up is lost: a waiter sets WANTED (for a new position) or CONTENDED (for the lock) and
 * looks again before it sleeps, and the step that clears a mark is followed by a wake, from the
 * holder or from `recover`.
 */
const STATE = 0;
const POSITIONS = 1;
const PEER = 3;

/** Int32 words that a `Cursor` takes. */
export const CURSOR_WORDS = LINE_WORDS;

const PHASE = 1;
const WANTED = 2;
const CONTENDED = 4;
const CLOSED = 8;
const TAG_SHIFT = 4;
const FLAGS = (1 << TAG_SHIFT) - 1;
const HELD_HERE = OWN_TAG << TAG_SHIFT;

/** Pauses after meeting a holder, about 1 µs: it then gets many turns for one cache miss. */
const BACKOFF_PAUSES = 48;

/** A lock and a position. */
export class Cursor {
  /** Whether the last `read` found the cursor closed, which makes that position final. */
  wasClosed = false;
  /** Whether the last `read` met a holder at work. */
  wasBusy = false;
  readonly #words: Int32Array;
  readonly #at: number;
  readonly #signals: Signals;
  /** Woken when the position moves. */
  readonly #followers: Futex;
  /** The flags that this thread found on taking the lock. */
  #flags = 0;

  constructor(words: Int32Array, index: number, signals: Signals, followers: Futex) {
    this.#words = words;
    this.#at = index;
    this.#signals = signals;
    this.#followers = followers;
  }

  /** For the holder. */
  get position(): number {
    return this.#words[this.#at + POSITIONS + (this.#flags & PHASE)];
  }

  /** For the holder. */
  get peer(): number {
    return this.#words[this.#at + PEER];
  }

  set peer(position: number) {
    this.#words[this.#at + PEER] = position;
  }

  get isClosed(): boolean {
    return (Atomics.load(this.#words, this.#at) & CLOSED) !== 0;
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, this.#at) >>> TAG_SHIFT;
  }

  /** The fast path. It also fails on a closed cursor. */
  tryLock(): boolean {
    // The plain read is only a guess, for the compare-and-swap to check.
    const flags = this.#words[this.#at + STATE] & (PHASE | WANTED);
    if (Atomics.compareExchange(this.#words, this.#at, flags, flags | HELD_HERE) !== flags) {
      return false;
    }
    this.#flags = flags;
    return true;
  }

  /** Always true in `EXACT` mode, unless it throws. */
  lock(mode: Mode): boolean {
    if (this.#attempt(false)) return true;
    if (mode === EXACT) return this.#waitOutHolder();
    pause(BACKOFF_PAUSES);
    return this.#attempt(mode === PARKING);
  }

  /** Releases the lock and leaves the position. */
  unlock(): void {
    const state = Atomics.and(this.#words, this.#at, FLAGS & ~CONTENDED);
    if (state & CONTENDED) this.#signals.wake();
  }

  /** Releases the lock and moves to `position`. False, and no move, if the cursor has been closed. */
  commit(position: number): boolean {
    const flags = this.#flags;
    const next = ~flags & PHASE;
    this.#words[this.#at + POSITIONS + next] = position;
    const held = next ^ PHASE ^ HELD_HERE;
    const state = Atomics.compareExchange(this.#words, this.#at, held, next);
    return state === held || this.#finish(state, OWN_TAG);
  }

  /** The position, without the lock. `known` is one read earlier, and saves work if it still holds. */
  read(known?: number): number {
    const words = this.#words;
    const at = this.#at;
    this.wasBusy = false;
    for (let state = Atomics.load(words, at); ; ) {
      this.wasClosed = (state & CLOSED) !== 0;
      const current = at + POSITIONS + (state & PHASE);
      if (words[current] === known) return known;
      const position = Atomics.load(words, current);
      const again = Atomics.load(words, at);
      if (state !== again || state >>> TAG_SHIFT !== 0) this.wasBusy = true;
      if (((state ^ again) & PHASE) === 0) return position;
      state = again;
    }
  }

  /** Makes the next commit wake the followers. Read the position after this, and before sleeping. */
  want(): void {
    Atomics.or(this.#words, this.#at, WANTED);
  }

  /** Takes no lock, so it works while a dead thread holds it. */
  close(): void {
    Atomics.or(this.#words, this.#at, CLOSED);
  }

  /** For the holder of both ends. */
  reopen(): void {
    Atomics.and(this.#words, this.#at, ~CLOSED);
  }

  /** For the holder of both ends: moves without unlocking. It can be repeated. */
  force(position: number, peer: number): void {
    const next = ~Atomics.load(this.#words, this.#at) & PHASE;
    this.#words[this.#at + POSITIONS + next] = position;
    this.peer = peer;
    Atomics.xor(this.#words, this.#at, PHASE);
  }

  /** Frees the lock if that dead thread held it, and says whether it did. */
  recover(tag: number): boolean {
    const state = Atomics.load(this.#words, this.#at);
    if (state >>> TAG_SHIFT !== tag) return false;
    this.#finish(state, tag);
    return true;
  }

  checkNotHeldHere(): void {
    if (this.holder !== OWN_TAG) return;
    throw new LockStateError('A codec must not call into the channel whose item it is decoding');
  }

  /** Releases `tag`'s lock, commits what it staged unless closed, and says whether it committed. */
  #finish(seen: number, tag: number): boolean {
    const words = this.#words;
    const at = this.#at;
    for (let state = seen; state >>> TAG_SHIFT === tag; ) {
      const phase = state & PHASE;
      const staged = (words[at + POSITIONS + (phase ^ 1)] - words[at + POSITIONS + phase]) | 0;
      const commits = staged > 0 && (state & CLOSED) === 0;
      const next = commits ? phase ^ 1 : state & FLAGS & ~CONTENDED;
      const found = Atomics.compareExchange(words, at, state, next);
      if (found === state) {
        if (state & CONTENDED) this.#signals.wake();
        else if (state & WANTED) this.#followers.wake();
        return commits;
      }
      state = found;
    }
    return false;
  }

  #attempt(parking: boolean): boolean {
    for (let state = Atomics.load(this.#words, this.#at); ; ) {
      const isFree = state >>> TAG_SHIFT === 0;
      if (!isFree && !parking) return false;
      const next = state | (isFree ? HELD_HERE : CONTENDED);
      const found = Atomics.compareExchange(this.#words, this.#at, state, next);
      if (found === state) {
        if (isFree) this.#flags = state;
        return isFree;
      }
      state = found;
    }
  }

  #waitOutHolder(): true {
    this.checkNotHeldHere();
    const isLocked = lockWithin({
      tryLock: () => this.#attempt(false),
      // A release that finds CONTENDED wakes both futexes, so either will do.
      lockSync: (options) =>
        this.#followers.waitSync((parking) => this.#attempt(parking) || PENDING, options),
    });
    if (isLocked) return true;
    throw lockTimedOut();
  }
}
