import { LockStateError } from '../errors.js';
import type { SyncWaitOptions, WaitOptions } from '../waiting/options.js';
import { type Attempt, PENDING, POLL } from './attempt.js';
import { Futex } from './futex.js';
import { OWN_TAG, tagOf } from './thread.js';

/*
 * Four zeroed Int32 words: STATE, the futex, HEIR and TICKETS.
 *
 *   STATE                        meaning
 *   0                            free
 *   tag << 3                     held by that thread
 *   tag << 3 | CONTENDED         held, and the release must wake the futex
 *   RESERVED                     free, but kept for the waiter whose ticket is in HEIR
 *   DIED, DIED | RESERVED        as 0 and RESERVED, after the holder died
 *
 * No wake-up is lost: a waiter sleeps without a time limit only after it has seen CONTENDED, and
 * the one step that clears CONTENDED is followed by a wake, from the holder or from `recover`.
 *
 * Newcomers barge. A waiter that has waited STARVATION_MS puts its ticket in HEIR, unless an older
 * one is there, and the next release reserves the lock for it. The idea is that of Go's sync.Mutex.
 * A reservation lapses, because its heir's thread may be busy, blocked or dead. So HEIR affects only
 * who goes next, never exclusion.
 */
const STATE = 0;
const FUTEX = 1;
const HEIR = 2;
const TICKETS = 3;

/** Int32 words that a `LockWord` takes. */
export const LOCK_WORDS = 4;

const CONTENDED = 1;
const RESERVED = 2;
const DIED = 4;
const TAG_SHIFT = 3;
const HELD_HERE = OWN_TAG << TAG_SHIFT;

/** Milliseconds that a waiter lets others barge. Handing over costs a wake-up, so it stays rare. */
const STARVATION_MS = 1;
/** Milliseconds that a free lock is kept for its heir: a few scheduler time slices. */
const RESERVATION_MS = 20;

/** Tickets are odd, so that none is 0, and compare across wrap-around. */
function isOlder(ticket: number, other: number): boolean {
  return ticket !== 0 && ((ticket - other) | 0) < 0;
}

/** One waiting call's standing. It draws its ticket when it first parks. */
interface Claim {
  readonly since: number;
  ticket: number;
}

/** The bare cross-thread lock under every shared type that needs one. It has no guard or handle. */
export class LockWord {
  /** Whether the last acquisition through this object followed a holder's death. */
  ownerDied = false;
  readonly #words: Int32Array;
  readonly #at: number;
  readonly #futex: Futex;
  #watchedHeir = 0;
  #watchedSince = 0;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#at = index;
    this.#futex = new Futex(words, index + FUTEX);
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, this.#at + STATE) >>> TAG_SHIFT;
  }

  tryLock(): boolean {
    const state = Atomics.compareExchange(this.#words, this.#at + STATE, 0, HELD_HERE);
    if (state !== 0) return state >>> TAG_SHIFT === 0 && this.#attempt(undefined, false) === true;
    this.ownerDied = false;
    return true;
  }

  /** Blocks; the options must have passed `checkSync`. Throws if this thread is the holder. */
  lockSync(options?: SyncWaitOptions): void {
    if (!this.tryLock()) this.#lockSyncSlowly(options);
  }

  /** Resolves with `ownerDied`. Call it once `tryLock` has failed and `checkWait` has passed. */
  lock(options?: WaitOptions): Promise<boolean> {
    const claim: Claim = { since: performance.now(), ticket: 0 };
    const attempt: Attempt<boolean> = (parking) => {
      const result = this.#attempt(claim, parking);
      return result === true ? this.ownerDied : result;
    };
    const locked = this.#futex.wait(attempt, options);
    if (options === undefined) return locked;
    return locked.catch((reason: unknown) => {
      this.#withdraw(claim);
      throw reason;
    });
  }

  unlock(): void {
    const state = Atomics.compareExchange(this.#words, this.#at + STATE, HELD_HERE, 0);
    if (state !== HELD_HERE) this.#unlockSlowly(state);
  }

  /** Frees the lock if that thread held it, and says whether it did. The next holder is told. */
  recover(threadId: number): boolean {
    const freed = this.#replaceHolder(tagOf(threadId), DIED);
    this.#futex.forceWake();
    return freed;
  }

  #lockSyncSlowly(options: SyncWaitOptions | undefined): void {
    if (this.holder === OWN_TAG) {
      throw new LockStateError('This thread already holds the lock, so blocking would never end');
    }
    const claim: Claim = { since: performance.now(), ticket: 0 };
    try {
      this.#futex.waitSync((parking) => this.#attempt(claim, parking), options);
    } catch (error) {
      this.#withdraw(claim);
      throw error;
    }
  }

  #attempt(claim: Claim | undefined, parking: boolean): true | typeof PENDING | typeof POLL {
    const words = this.#words;
    const at = this.#at + STATE;
    for (;;) {
      const state = Atomics.load(words, at);
      if (state >>> TAG_SHIFT === 0) {
        const ticket = claim?.ticket ?? 0;
        if (state & RESERVED && !this.#mayTakeReserved(ticket)) return POLL;
        // Those who wait out a reservation have set no mark, so it is set for them.
        const held = state & RESERVED ? HELD_HERE | CONTENDED : HELD_HERE;
        if (Atomics.compareExchange(words, at, state, held) !== state) continue;
        this.#dropHeir(ticket);
        this.ownerDied = (state & DIED) !== 0;
        return true;
      }
      if (!parking || claim === undefined) return PENDING;
      this.#standInLine(claim);
      if (Atomics.compareExchange(words, at, state, state | CONTENDED) === state) return PENDING;
    }
  }

  #standInLine(claim: Claim): void {
    claim.ticket ||= Atomics.add(this.#words, this.#at + TICKETS, 2) | 1;
    if (performance.now() - claim.since < STARVATION_MS) return;
    for (let heir = 0; heir === 0 || isOlder(claim.ticket, heir); ) {
      const found = Atomics.compareExchange(this.#words, this.#at + HEIR, heir, claim.ticket);
      if (found === heir) return;
      heir = found;
    }
  }

  #mayTakeReserved(ticket: number): boolean {
    const heir = Atomics.load(this.#words, this.#at + HEIR);
    if (heir === 0 || heir === ticket || isOlder(ticket, heir)) return true;
    const now = performance.now();
    if (heir !== this.#watchedHeir) {
      this.#watchedHeir = heir;
      this.#watchedSince = now;
    }
    if (now - this.#watchedSince < RESERVATION_MS) return false;
    this.#watchedHeir = 0;
    this.#dropHeir(heir);
    return true;
  }

  #dropHeir(ticket: number): boolean {
    return (
      ticket !== 0 && Atomics.compareExchange(this.#words, this.#at + HEIR, ticket, 0) === ticket
    );
  }

  #withdraw(claim: Claim): void {
    if (this.#dropHeir(claim.ticket)) this.#futex.wake();
  }

  #unlockSlowly(state: number): void {
    if (state >>> TAG_SHIFT !== OWN_TAG) {
      throw new LockStateError('This thread does not hold the lock');
    }
    this.#replaceHolder(OWN_TAG, 0);
    this.#futex.wake();
  }

  #replaceHolder(tag: number, flags: number): boolean {
    const at = this.#at + STATE;
    for (;;) {
      const state = Atomics.load(this.#words, at);
      if (state >>> TAG_SHIFT !== tag) return false;
      const free = Atomics.load(this.#words, this.#at + HEIR) === 0 ? flags : flags | RESERVED;
      if (Atomics.compareExchange(this.#words, at, state, free) === state) return true;
    }
  }
}
