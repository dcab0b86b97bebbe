import { LockStateError } from '@syncraft/core';
import {
  BatchingBackoff,
  type Futex,
  lockTimedOut,
  lockWithin,
  OWN_TAG,
  PENDING,
} from '@syncraft/core/internal';
import { RESOLVED } from '../../stack-overflow.js';
import { type ChannelFutexes, type Mode, PARKING, WAIT_FOR_LOCK } from '../shared/futexes.js';
import { FUTEXES } from './layout.js';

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
 * position is abandoned in two cases. If CLOSED stops the commit, PHASE cannot flip until a reopening,
 * which holds both locks and so excludes the reader. If the stack overflows at the commit, the move
 * was by one, as a batch has just made deeper calls, and the next commit goes at least as far.
 *
 * No wake-up is lost: a waiter sets WANTED (for a new position) or CONTENDED (for the lock) and
 * looks again before it sleeps, and the step that clears a mark is followed by a wake, from the
 * holder or from `recover`.
 */
const STATE = 0;
const POSITIONS = 1;
const PEER = 3;

const PHASE = 1;
const WANTED = 2;
const CONTENDED = 4;
const CLOSED = 8;
const TAG_SHIFT = 4;
const FLAGS = (1 << TAG_SHIFT) - 1;
const HELD_HERE = OWN_TAG << TAG_SHIFT;

/** A lock and a position. */
export class Cursor {
  /** Whether the last `read` found the cursor closed, which makes that position final. */
  wasClosed = false;
  /** Whether this object holds the lock. */
  isHeld = false;
  /** Whether an operation has ended with the lock still held, because the stack overflowed. */
  isAbandoned = false;
  /** The marks that this object has cleared, and that `release` has yet to answer with a wake. */
  owedMarks = 0;
  /** For the holder, before it reads the other end's cursor. */
  readonly backoff: BatchingBackoff;
  readonly #words: Int32Array;
  readonly #at: number;
  readonly #futexes: ChannelFutexes;
  /** Woken when the position moves. */
  readonly #followers: Futex;
  /** The state that this object found on taking the lock. */
  #flags = 0;

  constructor(index: number, futexes: ChannelFutexes, followers: Futex, capacity: number) {
    this.#words = futexes.words;
    this.#at = index;
    this.#futexes = futexes;
    this.#followers = followers;
    this.backoff = new BatchingBackoff(capacity);
    // Compiles it now, as there may be no stack for that when it is first needed.
    this.release();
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

  /** For the holder. */
  get wasClosedOnLocking(): boolean {
    return (this.#flags & CLOSED) !== 0;
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, this.#at) >>> TAG_SHIFT;
  }

  /** The fast path, for a caller that ends as `withLock` does. It also fails on a closed cursor. */
  tryLock(): boolean {
    // The plain read is only a guess, for the compare-and-swap to check.
    const flags = this.#words[this.#at + STATE] & (PHASE | WANTED);
    if (Atomics.compareExchange(this.#words, this.#at, flags, flags | HELD_HERE) !== flags) {
      return false;
    }
    this.#flags = flags;
    this.isHeld = true;
    return true;
  }

  /** For when `tryLock` has failed. Always true in the mode `WAIT_FOR_LOCK`, unless it throws. */
  lockSlowly(mode: Mode, check?: () => void): boolean {
    if (this.isAbandoned) this.release();
    check?.();
    if (this.#attempt(false)) return true;
    if (mode === WAIT_FOR_LOCK) return this.#waitForLock();
    this.backoff.yieldToHolder();
    return this.#attempt(mode === PARKING);
  }

  /**
   * Runs `action` under the lock, or gives `PENDING` if `mode` does not let it wait for that. The
   * lock ends with the action or with its `commit`, whatever is thrown.
   *
   * `check` may refuse the call by throwing. It is skipped only if the cursor is free and open.
   */
  withLock<R>(mode: Mode, action: () => R, check?: () => void): R | typeof PENDING {
    const isFree = this.tryLock();
    if (!isFree && !this.lockSlowly(mode, check)) return PENDING;
    try {
      if (!isFree) check?.();
      return action();
    } finally {
      try {
        if (this.isHeld || this.owedMarks !== 0) this.release();
      } catch {
        this.isAbandoned = this.isHeld;
        RESOLVED.then(this.release);
        // The stack has overflowed. This is `forceWake` on both futexes, without the calls.
        Atomics.add(this.#words, FUTEXES, 2);
        Atomics.notify(this.#words, FUTEXES);
        Atomics.add(this.#words, FUTEXES + 1, 2);
        Atomics.notify(this.#words, FUTEXES + 1);
      }
    }
  }

  /** Releases the lock and moves to `position`. False, and no move, if the cursor has been closed. */
  commit(position: number): boolean {
    return this.#finish((this.#flags & PHASE) | HELD_HERE, position);
  }

  /** The position, without the lock. `known` is one read earlier, and saves work if it still holds. */
  read(known?: number): number {
    const words = this.#words;
    const at = this.#at;
    for (let state = Atomics.load(words, at); ; ) {
      this.wasClosed = (state & CLOSED) !== 0;
      const current = at + POSITIONS + (state & PHASE);
      if (words[current] === known) return known;
      const position = Atomics.load(words, current);
      const again = Atomics.load(words, at);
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

  /** For the holder: moves without unlocking, even if closed. It can be repeated. */
  force(position: number, peer: number): void {
    const next = ~Atomics.load(this.#words, this.#at) & PHASE;
    this.#words[this.#at + POSITIONS + next] = position;
    this.#flags = Atomics.xor(this.#words, this.#at, PHASE) ^ PHASE;
    this.#words[this.#at + PEER] = peer;
    this.owedMarks |= CONTENDED;
  }

  /** Frees the lock if that dead thread held it, and says whether it did. The caller wakes. */
  recover(tag: number): boolean {
    const state = Atomics.load(this.#words, this.#at);
    if (state >>> TAG_SHIFT !== tag) return false;
    this.#finish(state, undefined);
    return true;
  }

  /** Call before waiting for anything that this lock could hold up. */
  checkNotHeldHere(): void {
    if (this.isAbandoned || (!this.isHeld && this.owedMarks !== 0)) this.release();
    // A plain read will do: only this thread can put its tag there, or take it away.
    if (this.#words[this.#at + STATE] >>> TAG_SHIFT !== OWN_TAG) return;
    throw new LockStateError(
      'A codec or a priority function must not wait on, or receive from, the channel whose item it was given',
    );
  }

  /**
   * Stages `position`, if there is one. Then it frees the lock of the holder in `guess`, commits
   * what is staged unless the cursor is closed, and says whether it committed.
   */
  #finish(guess: number, position: number | undefined): boolean {
    const words = this.#words;
    const at = this.#at;
    let state = guess;
    if (position !== undefined) {
      words[at + POSITIONS + (~guess & PHASE)] = position;
      state = Atomics.compareExchange(words, at, guess, ~guess & PHASE);
      this.isHeld = false;
      if (state === guess) return true;
    }
    while (state >>> TAG_SHIFT === guess >>> TAG_SHIFT) {
      const phase = state & PHASE;
      const staged = (words[at + POSITIONS + (phase ^ 1)] - words[at + POSITIONS + phase]) | 0;
      const commits = staged > 0 && (state & CLOSED) === 0;
      const next = commits ? phase ^ 1 : state & FLAGS & ~CONTENDED;
      const found = Atomics.compareExchange(words, at, state, next);
      if (found === state) {
        this.owedMarks |= state & (CONTENDED | WANTED);
        return commits;
      }
      state = found;
    }
    return false;
  }

  /** Frees the lock if it is still held, leaving the position, and wakes those who left a mark. */
  readonly release = (): void => {
    if (this.isHeld) {
      // A commit that overflowed the stack has left a position staged, which `recover` would commit.
      const current = this.#at + POSITIONS + (this.#flags & PHASE);
      this.#words[this.#at + POSITIONS + (~this.#flags & PHASE)] = this.#words[current];
      this.owedMarks |= Atomics.and(this.#words, this.#at, FLAGS & ~CONTENDED) & CONTENDED;
      this.isHeld = this.isAbandoned = false;
    }
    if (this.owedMarks & CONTENDED) this.#futexes.wake();
    else if (this.owedMarks !== 0) this.#followers.wake();
    this.owedMarks = 0;
  };

  #attempt(parking: boolean): boolean {
    for (let state = Atomics.load(this.#words, this.#at); ; ) {
      const isFree = state >>> TAG_SHIFT === 0;
      if (!isFree && !parking) return false;
      const next = state | (isFree ? HELD_HERE : CONTENDED);
      const found = Atomics.compareExchange(this.#words, this.#at, state, next);
      if (found === state) {
        if (!isFree) return false;
        this.#flags = state;
        this.isHeld = true;
        return true;
      }
      state = found;
    }
  }

  #waitForLock(): true {
    this.checkNotHeldHere();
    // A release that finds CONTENDED wakes both words, so either will do.
    const { arrivals, method } = this.#futexes;
    const isLocked = lockWithin({
      tryLock: () => this.#attempt(false),
      lockSync: (options) =>
        arrivals.waitSync((parking) => this.#attempt(parking) || PENDING, options),
    });
    if (isLocked) return true;
    throw lockTimedOut(undefined, { call: `SharedChannel.${method}`, holder: () => this.holder });
  }
}
